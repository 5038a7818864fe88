// What is painted of a card's words. Two cards that differ in one word look the same if that word is cut off.
import { expect, vi } from 'vitest';
import { NOTICE_PORT } from '../../lib/shared/messages/ports.ts';
import { inEachBrowser } from '../harness/browsers.js';
import { inNotice, nextFrames, noticeLabels, openForNotice, waitForNotice } from '../harness/notice.js';
import { cardIn, LONG_NAMES } from '../harness/notice-words.js';

const LONG = { sites: LONG_NAMES.slice(0, 2), rpSite: LONG_NAMES[3] };

/** Shows `card` in front of the call's own, as the background would. */
async function show(t, s, card) {
  const send = async ({ tabs }, url, name, message) => {
    const { id } = (await tabs.query({})).find((tab) => tab.url === url);
    window.cardPort?.disconnect();
    window.cardPort = tabs.connect(id, { name, frameId: 0 });
    window.cardPort.postMessage(message);
  };
  await s.inExtension(send, t.page.url(), NOTICE_PORT, { card });
  await vi.waitUntil(async () => (await noticeLabels(t.page))?.[0].endsWith(card.spoken), { timeout: 20_000 });
}

const pixelsOf = (root) => root.querySelector('canvas').toDataURL();
const sizesOf = (root) =>
  [...root.host.getRootNode().querySelectorAll('[popover]'), ...root.querySelectorAll('*')].map((each) =>
    JSON.stringify([each.offsetWidth, each.offsetHeight, each.width, each.height]),
  );

inEachBrowser((it) => {
  it.slow('the action and the shortcut are painted beside long names, in a box of one size', async (t, _, s) => {
    await openForNotice(t);
    await t.get();
    await waitForNotice(t.page);
    // The second is the narrowest window at 200% zoom.
    for (const width of [800, 250]) {
      await t.page.setViewport({ width, height: 400 });
      await nextFrames(t.page);
      const [pictures, sizes] = [new Set(), new Set()];
      const cards = [
        cardIn('de', LONG),
        cardIn('de', { ...LONG, shortcut: 'Alt+Shift+K' }),
        cardIn('de', { ...LONG, action: 'signup' }),
        cardIn('de', { sites: ['a.example'], rpSite: 'b.example' }),
      ];
      for (const card of cards) {
        await show(t, s, card);
        pictures.add(await inNotice(t.page, pixelsOf));
        sizes.add(`${await inNotice(t.page, sizesOf)}`);
      }
      expect([pictures.size, sizes.size]).toEqual([cards.length, 1]);
    }
  });
});
