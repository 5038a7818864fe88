// The notice is a guest in pages that worked without it. tests/libraries has the same for pages made with frameworks.
import { PNG } from 'pngjs';
import { expect, vi } from 'vitest';
import { offerOf } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import {
  findHost,
  hasBox,
  inNotice,
  nextFrames,
  noticeLabels,
  openForNotice,
  placeOf,
  pointAtNotice,
  waitForBox,
  waitForNotice,
} from '../harness/notice.js';
import { html } from '../harness/world.js';

const listenOn = (target) => `<script>var heard = [];
  for (const type of 'pointerdown pointerup mousedown mouseup click'.split(' '))
    ${target}.addEventListener(type, () => heard.push(type), true);
  for (const type of 'dblclick touchstart touchend cancel close focusout'.split(' '))
    document.addEventListener(type, () => heard.push(type), true);</script>`;
const UNDER_CARD = 'position:fixed;top:0;right:0;width:400px;height:100px';
const BUTTON = `<button id=under style="${UNDER_CARD}"></button>`;
const VEIL = '<div id=veil popover=manual style="width:100%;height:100%;background:none"></div>';

async function showCard(t, markup) {
  t.world.serve(t.rp, html(listenOn('window') + markup));
  await openForNotice(t);
  const call = await t.get();
  await waitForNotice(t.page);
  return call;
}

const heard = (t) => t.page.evaluate('heard.splice(0)');
const parentOfBox = (t) => t.page.evaluate(`(${findHost})()?.parentNode.parentNode.id`);

/** Points at the card's close button until the pointer hits our box there. */
async function waitUntilOnTop(t, message) {
  const isHit = async () =>
    t.page.evaluate(`document.elementFromPoint(${await pointAtNotice(t.page, 'close')}) === (${findHost})()`);
  await expect.poll(isHit, { message }).toBe(true);
}

/** Clicks the card's close button, which must dismiss the prompt without the page hearing of it. */
async function expectQuietClose(t, call) {
  const point = await pointAtNotice(t.page, 'close');
  await heard(t);
  await t.page.mouse.click(...point);
  await call.fails('NetworkError', 'dismissed');
  expect(await heard(t)).toEqual([]);
}

/** The bounds of the card's surface in a screenshot of a grey page, and the contrast of its title. */
async function lookAtCard(t) {
  const { data, width } = PNG.sync.read(Buffer.from(await t.page.screenshot()));
  const at = (x, y) => data[(y * width + x) * 4 + 1];
  const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
  const surface = at(width - 60, 18);
  const [columns, rows] = [
    range(0, width).filter((x) => at(x, 42) === surface),
    range(0, 200).filter((y) => at(width - 60, y) === surface),
  ];
  const title = range(width - 290, width - 200).flatMap((x) => range(28, 40).map((y) => Math.abs(at(x, y) - surface)));
  return {
    bounds: [width - columns[0], width - 1 - columns.at(-1), rows[0], rows.at(-1) + 1],
    contrast: Math.max(...title),
  };
}
const GREY = '<style>html { background: #888 }</style>';
const IN_CORNER = [352, 12, 12, 84];

inEachBrowser(
  (it, name) => {
    it.chromium('a click on the card leaves a light-dismiss dialog open, and opens the chooser', async (t) => {
      const call = await showCard(
        t,
        '<dialog id=sheet closedby=any><input></dialog><script>sheet.showModal()</script>',
      );
      const point = await pointAtNotice(t.page);
      await t.page.mouse.click(...point);
      await t.select();
      await call.result();
      // The chooser's window may take the focus.
      expect((await heard(t)).filter((type) => type !== 'focusout')).toEqual([]);
      expect(await t.page.evaluate('[sheet.open, document.activeElement.localName]')).toEqual([true, 'input']);
      await t.page.mouse.click(20, 300);
      await expect.poll(() => t.page.evaluate('sheet.open')).toBe(false);
    });

    it.chromium('so does a click leave one that is not modal', async (t) => {
      await expectQuietClose(
        t,
        await showCard(t, '<dialog id=sheet closedby=any></dialog><script>sheet.show()</script>'),
      );
      expect(await t.page.evaluate('sheet.open')).toBe(true);
    });

    it('a click on the card does not press the button of a modal drawer beneath it', async (t) => {
      const drawer = `<dialog id=drawer style="margin:0 0 0 auto;height:100%;width:420px;translate:0">${BUTTON}</dialog>`;
      await expectQuietClose(t, await showCard(t, `${drawer}<script>drawer.showModal()</script>`));
    });

    it.chromium(
      'a double click on the card does not press the button beneath it, and a later click does',
      async (t) => {
        await t.fedcm.setSettings({ cooldowns: false });
        // The second click comes at the worst moment, when the card has just gone. A busy machine may need another try.
        async function doubleClick() {
          const call = await showCard(t, BUTTON);
          const point = await pointAtNotice(t.page, 'close');
          const start = performance.now();
          await t.page.mouse.click(...point);
          await call.result();
          await t.page.mouse.down();
          await t.page.mouse.up();
          return performance.now() - start < 590;
        }
        await vi.waitUntil(doubleClick, { timeout: 120_000 });
        expect(await heard(t)).toEqual([]);
        await expect.poll(() => hasBox(t.page)).toBe(false);
        await t.page.mouse.click(...(await placeOf(t.page)));
        expect(await heard(t)).toContain('click');
      },
    );

    it.firefox("a drag that ends on the card is the page's, and one that starts there is not", async (t, _, s) => {
      await showCard(t, '');
      const drag = async (from, to) => {
        await t.page.mouse.move(...from);
        await t.page.mouse.down();
        await t.page.mouse.move(...to, { steps: 3 });
        await t.page.mouse.up();
        return heard(t);
      };
      const point = await placeOf(t.page);
      expect(await drag([100, 300], point)).toEqual(['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']);
      expect(await drag(point, [100, 300])).toEqual([]);
      expect(await s.command('getDialogs')).toEqual([expect.not.objectContaining({ windowId: expect.anything() })]);
    });

    it.slow('a tap on the card is not heard, and closes no dialog', async (t) => {
      const call = await showCard(t, '<dialog id=sheet closedby=any></dialog><script>sheet.showModal()</script>');
      await t.page.touchscreen.tap(...(await placeOf(t.page, 'close')));
      await call.fails('NetworkError', 'dismissed');
      expect([await heard(t), await t.page.evaluate('sheet.open')]).toEqual([[], true]);
    });

    it.chromium("the card stays above a page's later popover, which keeps the clicks beside it", async (t) => {
      const call = await showCard(t, VEIL);
      await t.page.evaluate('veil.showPopover()');
      await t.page.mouse.click(20, 300);
      expect(await heard(t)).toEqual(['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click']);
      await waitUntilOnTop(t);
      await expectQuietClose(t, call);
      expect(await t.page.evaluate("veil.matches(':popover-open')")).toBe(true);
    });

    it.slow('the card takes a click, whatever the page has put over it or made inert', async (t) => {
      await t.fedcm.setSettings({ cooldowns: false });
      const overCloseButton = 'inset:30px 20px auto auto;width:30px;height:30px';
      for (const [markup, change] of [
        ['', 'document.body.inert = true'],
        ['', "document.body.style.interactivity = 'inert'"],
        [VEIL, 'document.body.inert = true; document.documentElement.append(veil); veil.showPopover()'],
        [`<div id=toast popover style="${overCloseButton}"></div>`, 'toast.showPopover()'],
        [`<p id=widget><template shadowrootmode=open>${VEIL}</template>`, 'widget.shadowRoot.firstChild.showPopover()'],
        [`<dialog id=sheet>${VEIL}</dialog><script>sheet.showModal()</script>`, 'veil.showPopover()'],
        ['<dialog id=sheet></dialog><script>sheet.showModal()</script>', 'sheet.close(); sheet.showModal()'],
      ]) {
        const call = await showCard(t, markup);
        await t.page.evaluate(`${change}; 0`);
        await waitUntilOnTop(t, change);
        await expectQuietClose(t, call);
        await t.page.mouse.move(10, 300);
      }
    });

    it.slow('a document that is inert as a whole shows no card until that ends', async (t) => {
      const call = await showCard(t, '');
      await t.page.evaluate('document.documentElement.inert = true');
      await expect.poll(() => noticeLabels(t.page)).toBeUndefined();
      await t.page.evaluate('document.documentElement.inert = false');
      await waitForNotice(t.page);
      await expectQuietClose(t, call);
    });

    it.firefox('the card follows dialogs that open and close, in any order and in shadow roots', async (t) => {
      const dialogs = '<body id=page><dialog id=upper><input></dialog><dialog id=lower><input></dialog><p id=widget>';
      const call = await showCard(t, dialogs);
      const steps = [
        ['lower.showModal()', 'lower'],
        ['upper.showModal()', 'upper'],
        ["upper.innerHTML = '<input>'", 'upper'],
        ['upper.close()', 'lower'],
        ['lower.remove()', 'page'],
        [
          `widget.attachShadow({ mode: 'open' }).innerHTML = '<dialog id=inner><input></dialog>';
          (window.inner = widget.shadowRoot.firstChild).showModal()`,
          'inner',
        ],
        ['inner.close()', 'page'],
        ['inner.showModal()', 'inner'],
      ];
      for (const [step, parent] of steps) {
        await t.page.evaluate(`${step}; 0`);
        await expect.poll(() => parentOfBox(t), { message: step }).toBe(parent);
        expect(await noticeLabels(t.page)).toHaveLength(2);
      }
      await expectQuietClose(t, call);
    });

    it.chromium('the card stays usable when a library makes all but its dialog inert', async (t) => {
      const call = await showCard(t, '');
      await t.page.evaluate(() => {
        document.body.style.pointerEvents = 'none';
        for (const child of document.body.children) Object.assign(child, { inert: true, ariaHidden: 'true' });
      });
      await expect.poll(() => t.page.evaluate(`(${findHost})().parentNode.getAttributeNames()`)).toEqual(['hidden']);
      await expectQuietClose(t, call);
    });

    it.chromium(
      'the box waits for the end of the document, and works in one that is written anew',
      async (t, world, s) => {
        const rest = Promise.withResolvers();
        const start = html(
          `<body id=page><script>track(navigator.credentials.get(${JSON.stringify(t.options())}))</script>`,
        );
        world.serve(`${t.rp}/slow`, (_, response) => {
          response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).write(start.body + ' '.repeat(2000));
          rest.promise.then(() => response.end('<p>The end'));
        });
        await openForNotice(t);
        await t.page.evaluate("location.assign('/slow')");
        await offerOf(s);
        expect(await hasBox(t.page)).toBe(false);
        rest.resolve();
        await waitForNotice(t.page);
        expect(await t.page.evaluate('[...page.children].map((child) => child.localName)')).toEqual([
          'script',
          'p',
          'fedcmnotice',
        ]);
        await t.page.evaluate(
          (markup) => {
            document.write(markup);
            document.close();
          },
          `${listenOn('document')}<body id=anew>`,
        );
        await expect.poll(() => parentOfBox(t)).toBe('anew');
        await expectQuietClose(t, t.tracked(0));
      },
    );

    it("the box takes no room, whatever the page's rules for its elements", async (t, world) => {
      const rules = `html, body, dialog { display: grid; gap: 30px } html { height: 100% }
        div, span, body > :nth-child(n + 3) { margin: 9px !important; padding: 9px !important; min-height: 40px; position: static !important }
        :is(div, span, body > :nth-child(n + 3))::before, :is(div, span, body > :nth-child(n + 3))::after { content: 'text'; display: block; width: 3000px; height: 3000px }`;
      world.serve(t.rp, html(`<style>${rules}</style><main>One</main><dialog id=sheet><p>Two</dialog>`));
      await openForNotice(t);
      const measure = () =>
        t.page.evaluate(() =>
          [...document.querySelectorAll('html, body, main, dialog, p')].map((each) => [
            JSON.stringify(each.getBoundingClientRect()),
            each.scrollWidth,
            each.scrollHeight,
          ]),
        );
      const plain = await measure();
      await t.page.evaluate('sheet.showModal()');
      const withDialog = await measure();
      await t.get();
      await waitForBox(t.page);
      expect(await measure()).toEqual(withDialog);
      await t.page.evaluate('sheet.close()');
      await expect.poll(() => parentOfBox(t)).toBe('');
      expect(await measure()).toEqual(plain);
    });

    it.chromium("the card keeps its size and its buttons under the page's zoom", async (t) => {
      await t.fedcm.setSettings({ cooldowns: false });
      for (const rule of ['html { zoom: .8 }', 'html { zoom: 1.25; direction: rtl } body { zoom: 2 }']) {
        const call = await showCard(t, `${GREY}<style>${rule}</style>`);
        await expect.poll(async () => (await lookAtCard(t)).bounds).toEqual(IN_CORNER);
        expect((await lookAtCard(t)).contrast).toBeGreaterThan(150);
        await expectQuietClose(t, call);
        await t.page.mouse.move(10, 300);
      }
    });

    it.slow('the card keeps its size when the zoom changes under it', async (t) => {
      const call = await showCard(t, GREY);
      await t.page.evaluate("document.documentElement.style.zoom = '1.25'");
      await expect.poll(async () => (await lookAtCard(t)).bounds).toEqual(IN_CORNER);
      await expectQuietClose(t, call);
    });

    // Firefox has no such mode.
    if (name === 'chromium') {
      it('the card can be read in forced dark mode', async (t) => {
        const cdp = await t.page.createCDPSession();
        await cdp.send('Emulation.setAutoDarkModeOverride', { enabled: true });
        await showCard(t, GREY);
        for (const value of ['light', 'dark']) {
          await t.page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
          await expect.poll(async () => (await lookAtCard(t)).bounds).toEqual(IN_CORNER);
          await nextFrames(t.page);
          expect((await lookAtCard(t)).contrast).toBeGreaterThan(150);
        }
      });
    }

    it.slow('the card is not printed', async (t) => {
      await showCard(t, '');
      // After our own listener, this one sees what will be printed.
      await inNotice(t.page, (root) => {
        addEventListener('beforeprint', () => {
          const canvas = root.querySelector('canvas');
          window.printed = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
        });
      });
      await t.page.pdf();
      expect(await t.page.evaluate('printed')).toBe(false);
      await waitForNotice(t.page);
    });

    it.firefox('we give way to a page that keeps removing the box', async (t, _, s) => {
      await showCard(t, '');
      await t.page.evaluate(() => {
        window.removals = 0;
        function remove() {
          for (const stranger of document.querySelectorAll('fedcmnotice')) {
            stranger.remove();
            removals++;
          }
        }
        new MutationObserver(remove).observe(document.body, { childList: true });
        remove();
      });
      const isOver = async () => {
        const before = await t.page.evaluate('removals');
        await nextFrames(t.page);
        await nextFrames(t.page);
        return before > 1 && before === (await t.page.evaluate('removals'));
      };
      await expect.poll(isOver).toBe(true);
      expect([await hasBox(t.page), await s.command('getDialogs')]).toEqual([false, [expect.anything()]]);
    });
  },
  { isolateSites: true },
);
