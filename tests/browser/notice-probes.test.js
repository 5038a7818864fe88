// A card means that the user may be logged in. These pages try to learn whether there is one.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import {
  findHost,
  nextFrames,
  noticeLabels,
  openForNotice,
  pointAtNotice,
  STRICT_POLICIES,
  waitForBox,
  waitForNotice,
} from '../harness/notice.js';
import { probeForNotice } from '../harness/notice-probe.js';
import { html } from '../harness/world.js';

/** What `look` finds while a card shows, and while the call has nothing to show. */
async function withAndWithout(t, look, page = html('<input><input>')) {
  t.world.serve(t.rp, page);
  await openForNotice(t);
  await t.get();
  await waitForNotice(t.page);
  const shown = await look();
  // The provider's status is now unknown, and it never answers the try to learn it.
  await t.fedcm.setLoginStatus(t.idp, 'unknown');
  t.world.serve('/config.json', () => undefined);
  await t.page.mouse.move(10, 300);
  await t.page.reload();
  await t.get();
  await waitForBox(t.page);
  await expect.poll(() => t.world.received('/config.json')).toHaveLength(1);
  expect(await noticeLabels(t.page)).toBeUndefined();
  return [shown, await look()];
}

const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

inEachBrowser(
  (it, name) => {
    it.chromium('a page under a strict policy finds the same with a card and without', async (t) => {
      const listen = `<script>var heard = [];
        for (const type of ['securitypolicyviolation', 'message', 'load', 'toggle', 'beforetoggle', 'blur', 'animationstart'])
          addEventListener(type, (event) => heard.push(event.effectiveDirective ?? type), true);
        new MutationObserver((records) => records.forEach(({ type }) => heard.push(type)))
          .observe(document, { subtree: true, attributes: true, characterData: true });</script>Text<input><input>`;
      const look = async () => {
        await expect
          .poll(() => t.page.evaluate(() => performance.getEntriesByName('first-contentful-paint').length))
          .toBe(1);
        await t.page.click('input');
        const seen = await t.page.evaluate(probeForNotice);
        // The page's own icon breaks its policy, at a time of the browser's choosing.
        const heard = await t.page.evaluate(() => heard.filter((type) => type !== 'img-src'));
        return { ...seen, heard };
      };
      const [shown, empty] = await withAndWithout(t, look, html(listen, STRICT_POLICIES));
      expect(shown).toEqual(empty);
      expect(shown).toMatchObject({
        heard: expect.not.arrayContaining(['style-src-attr', 'frame-src']),
        walked: [],
        animations: [0, 0],
        frames: [0, 'undefined'],
        found: Array(6).fill(false),
      });
    });

    it.firefox('a page finds the same in a notice as in a rejection that is being delayed', async (t, world, s) => {
      async function look() {
        await expect
          .poll(() => t.page.evaluate("performance.getEntriesByName('first-contentful-paint').length"))
          .toBe(1);
        await t.page.click('input');
        return t.page.evaluate(probeForNotice);
      }
      world.serve(t.rp, html('Text<input>'));
      await openForNotice(t);
      await t.get();
      await waitForNotice(t.page);
      const shown = await look();

      await t.fedcm.setDelayEnabled(true);
      await s.drawLongestDelays();
      await t.open({ status: 'logged-out' });
      const sent = world.fedcmRequests.length;
      await t.get();
      await expect.poll(async () => JSON.stringify((await t.log()).at(-1))).toContain('delayed by 60000 ms');
      await waitForBox(t.page);
      expect(await look()).toEqual(shown);
      expect([await noticeLabels(t.page), await s.command('getDialogs')]).toEqual([undefined, []]);
      expect(world.fedcmRequests).toHaveLength(sent);
    });

    it.firefox('the Tab key passes the box by, with a card and without', async (t) => {
      const [shown, empty] = await withAndWithout(t, async () => {
        await t.page.click('input');
        const order = [];
        for (const key of ['Tab', 'Tab', 'Tab']) {
          await t.page.keyboard.press(key);
          order.push(await t.page.evaluate(() => document.activeElement.localName));
        }
        return order;
      });
      expect([shown[0], empty[0]]).toEqual(['input', 'input']);
      expect([...shown, ...empty]).not.toContain('span');
    });

    it.firefox('a copy of the page is the same with a card and without', async (t) => {
      async function press(key, command) {
        await t.page.keyboard.down('Control');
        await t.page.keyboard.press(key, { commands: [command] });
        await t.page.keyboard.up('Control');
      }
      async function copy(select) {
        await t.page.evaluate(() => {
          window.pasted = undefined;
          document.onpaste = (event) => {
            event.preventDefault();
            pasted = event.clipboardData.getData('text/html');
          };
        });
        await t.page.mouse.click(100, 300);
        await select();
        await press('c', 'Copy');
        await t.page.click('input');
        await press('v', 'Paste');
        await expect.poll(() => t.page.evaluate('pasted')).toContain('The start');
        return t.page.evaluate('pasted');
      }
      const selectPastTheBox = () => {
        document.body.append('More');
        getSelection().selectAllChildren(document.body);
      };
      const look = async () => [
        await copy(() => press('a', 'SelectAll')),
        await copy(() => t.page.evaluate(selectPastTheBox)),
      ];
      const [shown, empty] = await withAndWithout(t, look, html('The start<input>The end'));
      expect(shown).toEqual(empty);
      expect(shown[0]).not.toContain('fedcmnotice');
      expect(shown[1]).toContain('More');
    });

    it.firefox('a page that blows the box up learns nothing from a pointer elsewhere', async (t) => {
      const [shown, empty] = await withAndWithout(t, async () => {
        await t.page.evaluate(() => document.documentElement.style.setProperty('zoom', '8'));
        await t.page.mouse.move(200, 300, { steps: 3 });
        await sleep(200);
        return t.page.evaluate(() => document.elementFromPoint(200, 300).localName);
      });
      expect(shown).toBe(empty);
    });

    it('once the user points at the card, the page still cannot reach into it, or click it', async (t, _, s) => {
      await openForNotice(t);
      await t.page.evaluate(() => {
        window.reached = [];
        for (const type of ['pointerover', 'pointermove', 'mouseover', 'mouseout'])
          addEventListener(type, (event) => {
            const caret = document.caretPositionFromPoint(event.x, event.y)?.offsetNode;
            const { originalTarget, explicitOriginalTarget, relatedTarget, rangeParent } = event;
            reached.push(
              ...event.composedPath(),
              originalTarget,
              explicitOriginalTarget,
              relatedTarget,
              rangeParent,
              caret,
            );
          });
      });
      await t.get();
      await waitForNotice(t.page);
      const point = await pointAtNotice(t.page);
      await t.page.mouse.move(point[0] + 2, point[1]);
      const found = await t.page.evaluate(([x, y]) => {
        const hit = document.elementFromPoint(x, y);
        hit.click();
        getSelection().selectAllChildren(hit);
        getSelection().modify('extend', 'forward', 'character');
        reached.push(hit, document.caretPositionFromPoint(x, y)?.offsetNode, getSelection().focusNode);
        const canvasesBeside = (node) => {
          try {
            return node instanceof Node ? node.getRootNode().querySelectorAll('canvas').length : 0;
          } catch {
            return 0;
          }
        };
        return { hit: hit.localName, canvases: reached.reduce((sum, node) => sum + canvasesBeside(node), 0) };
      }, point);
      expect(found).toEqual({ hit: 'span', canvases: 0 });
      await sleep(300);
      expect((await s.command('getDialogs'))[0].windowId).toBeUndefined();
    });

    it('a page that moves the box over its own button learns nothing, and opens no chooser', async (t, _, s) => {
      const page = html(`<div id=stage style="position:fixed;left:0;top:260px;width:400px;height:90px;scale:1">
        <button style="width:100%;height:100%" onclick="clicks++"></button></div><script>var clicks = 0</script>`);
      async function look() {
        // It does so at once each time that we put the box back, and blows up the element that it can reach.
        await t.page.evaluate(`{ const host = (${findHost})();
          const move = () => host.parentNode !== stage && stage.append(host);
          new MutationObserver(move).observe(stage, { childList: true });
          setInterval(() => host.style.cssText = 'position:absolute;inset:0;pointer-events:none', 10);
          move(); }`);
        await t.page.mouse.move(200, 300, { steps: 3 });
        await nextFrames(t.page);
        const hits = await t.page.evaluate(() => document.elementsFromPoint(200, 300).map((hit) => hit.localName));
        await t.page.mouse.click(200, 300);
        const windows = (await s.command('getDialogs')).filter(({ windowId }) => windowId !== undefined);
        return { hits, clicks: await t.page.evaluate('clicks'), windows };
      }
      const [shown, empty] = await withAndWithout(t, look, page);
      expect(shown).toEqual(empty);
      expect(shown).toMatchObject({ clicks: 1, windows: [] });
    });

    it.chromium('a page that widens its scroll bar does not bring the card under the pointer', async (t) => {
      const page = html('<style>html { overflow: scroll } ::-webkit-scrollbar { width: 400px }</style>');
      async function look() {
        await t.page.mouse.move(200, 42, { steps: 3 });
        return t.page.evaluate(() => document.elementFromPoint(200, 42).localName);
      }
      expect(await withAndWithout(t, look, page)).toEqual(['html', 'html']);
    });

    it.firefox('a pointer that has left the window by the corner tells nothing of a later card', async (t, world) => {
      const config = Promise.withResolvers();
      world.serve('/config.json', (request) => config.promise.then(() => world.standard(request)));
      await openForNotice(t, { status: '' });
      await t.get();
      await waitForBox(t.page);
      const point = await pointAtNotice(t.page);
      // Firefox takes no point outside the viewport.
      await t.page.mouse.move(point[0], name === 'firefox' ? 0 : -20);
      config.resolve();
      await waitForNotice(t.page);
      expect(await t.page.evaluate((at) => document.elementFromPoint(...at).localName, point)).toBe('html');
    });

    it('a service worker finds no frame of ours to navigate', async (t, world) => {
      world.serve(`${t.rp}/worker.js`, {
        type: 'text/javascript',
        body: `onactivate = (event) => event.waitUntil(clients.claim());
          onmessage = async ({ source }) => source.postMessage(
            (await clients.matchAll({ includeUncontrolled: true })).map(({ url }) => url));`,
      });
      const look = () =>
        t.page.evaluate(async () => {
          await navigator.serviceWorker.register('/worker.js');
          (await navigator.serviceWorker.ready).active.postMessage('');
          return new Promise((resolve) => {
            navigator.serviceWorker.onmessage = ({ data }) => resolve(data);
          });
        });
      expect(await withAndWithout(t, look)).toEqual([[`${t.rp}/`], [`${t.rp}/`]]);
      expect(t.page.frames()).toHaveLength(1);
    });

    it("the card is painted in none of a page's fonts, whose loading would tell its letters", async (t, world) => {
      const families = [
        'system-ui',
        'sans-serif',
        '-webkit-standard',
        'Sans',
        'Arial',
        'DejaVu Sans',
        'Liberation Sans',
      ];
      const faces = families.map((family) => `@font-face { font-family: "${family}"; src: url("/font?${family}") }`);
      const look = async () => {
        await nextFrames(t.page);
        return t.page.evaluate(() => [...document.fonts].map(({ status }) => status));
      };
      const unloaded = families.map(() => 'unloaded');
      expect(await withAndWithout(t, look, html(`<style>${faces.join('')}</style>`))).toEqual([unloaded, unloaded]);
      expect(world.received(`${t.rp}/font`)).toEqual([]);
    });

    it.chromium('an empty page gets the same paint timing and visibility with a card and without', async (t) => {
      async function look() {
        await nextFrames(t.page);
        await nextFrames(t.page);
        return t.page.evaluate(async () => {
          const observe = (target) =>
            new Promise((resolve) => {
              new IntersectionObserver(([{ isVisible }]) => resolve(isVisible), {
                trackVisibility: true,
                delay: 100,
              }).observe(target);
            });
          return {
            visible: await Promise.all([...document.querySelectorAll('p')].map(observe)),
            paints: performance.getEntriesByType('paint').map((entry) => entry.name),
          };
        });
      }
      const spots = [2, 30, 200, 356, 400].map(
        (right) => `<p style="position:fixed;top:20px;right:${right}px;width:4px;height:4px">`,
      );
      const [shown, empty] = await withAndWithout(t, look, html(spots.join('')));
      expect(shown).toEqual(empty);
      expect(shown.visible).toHaveLength(5);
    });

    it.slow('the box leaves an inert body and rises above a popover, with a card and without', async (t) => {
      async function look() {
        await t.page.evaluate(
          'document.body.inert = true; document.documentElement.append(toast); toast.showPopover()',
        );
        await expect.poll(() => t.page.evaluate("document.querySelector('html > fedcmnotice') !== null")).toBe(true);
        await nextFrames(t.page);
        await t.page.evaluate('toast.hidePopover(); toast.showPopover()');
        await nextFrames(t.page);
        await nextFrames(t.page);
        return t.page.evaluate(async () => ({
          markup: document.querySelector('fedcmnotice').outerHTML,
          hit: document.elementFromPoint(innerWidth - 100, 40).id,
          isVisible: await new Promise((resolve) => {
            const options = { trackVisibility: true, delay: 100 };
            new IntersectionObserver(([{ isVisible }]) => resolve(isVisible ?? false), options).observe(toast);
          }),
        }));
      }
      const page = html('<div id=toast popover=manual style="inset:20px 50px auto auto;width:99px;height:40px"></div>');
      const seen = { markup: '<fedcmnotice hidden=""><span></span></fedcmnotice>', hit: 'toast', isVisible: false };
      expect(await withAndWithout(t, look, page)).toEqual([seen, seen]);
    });

    it.slow("the browser's measure of a page's memory is the same with a card and without", async (t) => {
      const look = () =>
        t.page.evaluate(async () => {
          const { breakdown = [] } = (await performance.measureUserAgentSpecificMemory?.()) ?? {};
          const canvases = breakdown.filter(({ types }) => types.includes('Canvas'));
          return [crossOriginIsolated, canvases.map(({ bytes }) => bytes)];
        });
      const [shown, empty] = await withAndWithout(t, look, html('', ISOLATED));
      expect(shown).toEqual(empty);
      // Firefox has no such measure.
      expect(shown).toEqual([true, name === 'chromium' ? [expect.any(Number)] : []]);
    });
  },
  { isolateSites: true, args: ['--enable-blink-features=ForceEagerMeasureMemory'] },
);
