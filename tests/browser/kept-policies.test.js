// What is kept of documents' policies has a limit. A policy that was not kept denies.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser } from '../harness/browsers.js';
import { html, script } from '../harness/world.js';

const csp = (sources) => ({ 'Content-Security-Policy': `connect-src ${sources}` });
const FORBIDS = csp("'none'");
/** Allows the provider, and is like no other policy. */
const bulky = (id, length) => csp(`https: ${id}.test/${'x'.repeat(length)}`);

const addFrames = (t, urls) =>
  t.page.evaluate(async (sources) => {
    const load = (src) =>
      new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src, onload })));
    await Promise.all(sources.map(load));
  }, urls);

const numbered = (length, url) => Array.from({ length }, (_, index) => `${url}?${index}`);
const storedBytes = (s) => s.inExtension(async ({ storage }) => JSON.stringify(await storage.session.get(null)).length);

/** The provider is logged out, which a call learns only once its document's policies have let it through. */
const expectAllowed = async (t, frame) => (await t.get({}, frame)).fails('NetworkError', 'idp-logged-out');
const expectForbidden = async (t, frame) => (await t.get({}, frame)).fails('NetworkError', 'csp-connect-src');
const expectNotKept = async (t, frame) => (await t.get({}, frame)).fails('NetworkError', 'policy-not-kept');

async function openUnder(s, headers, world) {
  const t = await s.newTab(world);
  t.world.serve(t.rp, html('<body>', headers));
  await t.open({ status: 'logged-out' });
  return t;
}

/** Loads the page again, through a service worker that fetches all that it is asked for. */
async function reloadThroughWorker(t) {
  const body = 'onfetch = (event) => event.respondWith(fetch(event.request.url))';
  t.world.serve(`${t.rp}/worker.js`, { type: 'text/javascript', body });
  await t.page.goto(`${t.rp}/install`);
  await t.page.evaluate(
    "navigator.serviceWorker.register('/worker.js').then(() => navigator.serviceWorker.ready).then(() => {})",
  );
  await t.page.goto(t.rp);
}

inEachBrowser((it, name) => {
  it('a policy that is too long to keep denies its own page, and not the next', async (t, world) => {
    world.serve(t.rp, html('', bulky('long', 40_000)));
    await t.open({ status: 'logged-out' });
    await expectNotKept(t);
    expect(world.fedcmRequests).toEqual([]);
    await t.page.goto(`${t.rp}/next`);
    await expectAllowed(t);
  });

  it.chromium(
    'frames that overflow their room deny the earlier frames, but not their page or later ones',
    async (t, world, s) => {
      const [ads, widget] = [world.origin('ads'), world.origin('widget')];
      world.serve(t.rp, html('<body>', FORBIDS));
      world.serve(`${widget}/strict`, html('', FORBIDS));
      world.serve(ads, ({ url }) => html('', bulky(new URL(url).search.slice(1), 30_000)));
      await t.open({ status: 'logged-out' });
      const [plain, strict] = [await t.embed(`${widget}/`), await t.embed(`${widget}/strict`)];
      const before = await storedBytes(s);
      for (const url of numbered(8, `${ads}/`)) await addFrames(t, [url]);
      await expectNotKept(t, strict);
      expect((await storedBytes(s)) - before).toBeLessThan(130_000);
      await s.background.sleep();
      for (const frame of [strict, plain]) await expectNotKept(t, frame);
      await expectForbidden(t);
      await expectAllowed(t, await t.embed(`${widget}/later`));
    },
  );

  it.firefox('a policy that storage refused denies once the background has slept', async (t, world, s) => {
    await t.open({ status: 'logged-out' });
    await s.inExtension(async ({ storage }) => {
      for (let index = 0, length = 2 ** 23; length >= 1 && index < 100; index++) {
        await storage.session.set({ [`filler ${index}`]: 'x'.repeat(length) }).catch(() => {
          length /= 2;
        });
      }
    });
    try {
      world.serve(`${t.rp}/strict`, html('', csp(`${'x'.repeat(30_000)}.test`)));
      await t.page.goto(`${t.rp}/strict`);
      await expectForbidden(t);
      await s.background.sleep();
    } finally {
      await s.inExtension(async ({ storage: { session } }) =>
        session.remove(Object.keys(await session.get(null)).filter((key) => key.startsWith('filler'))),
      );
    }
    await expectNotKept(t);
    await t.page.goto(t.rp);
    await expectAllowed(t);
  });

  it.chromium(
    "one site's service worker can neither replace the policy that another's fetched, nor make it count for nothing",
    async (t, world, s) => {
      const strict = await openUnder(s, FORBIDS);
      await t.open();
      for (const tab of [strict, t]) await reloadThroughWorker(tab);
      // A new tab has had no response of its own for the page.
      const served = await s.newTab(strict.world);
      await served.page.goto(strict.rp);
      strict.world.serve(strict.rp, html());
      await t.page.evaluate((url) => fetch(url).then(() => 0), strict.rp);
      await expectForbidden(served);
      world.serve(`${t.rp}/flood`, ({ url }) => html('', bulky(new URL(url).search.slice(1), 15_000)));
      await t.page.evaluate((urls) => Promise.all(urls.map((url) => fetch(url).then(() => 0))), numbered(25, '/flood'));
      await expectNotKept(served);
      // A document that begins within 100 ms of a loss counts as older, since browsers round a page's clock.
      await delay(200);
      await served.page.reload();
      await expectAllowed(served);
    },
  );

  it.slow("a page whose policy its own service worker's later fetches pushed out is denied", async (t, world) => {
    await t.open({ status: 'logged-out' });
    await reloadThroughWorker(t);
    world.serve(`${t.rp}/flood`, ({ url }) => html('', bulky(new URL(url).search.slice(1), 15_000)));
    await t.page.goto(`${t.rp}/flood?page`);
    await t.page.evaluate((urls) => Promise.all(urls.map((url) => fetch(url).then(() => 0))), numbered(25, '/flood'));
    await expectNotKept(t);
  });

  it.slow(
    'after a long history of pages with policies, a new page and the last one each have their own',
    async (t, world) => {
      world.serve(`${t.rp}/strict`, html('', FORBIDS));
      await t.open({ status: 'logged-out' });
      for (const url of numbered(12, `${t.rp}/strict`)) await t.page.goto(url);
      await t.page.goto(world.origin('plain'));
      await expectAllowed(t);
      await t.page.evaluate('void setTimeout(() => history.back())');
      await expect.poll(() => t.page.evaluate('location.search').catch(String)).toBe('?11');
      await expectForbidden(t);
    },
  );

  it.slow("frames with very long URLs take little room, and leave another tab's policy alone", async (t, _, s) => {
    const server = createServer({ maxHeaderSize: 2 ** 21 }, (_request, response) =>
      response.writeHead(200, { 'Content-Type': 'text/html', ...FORBIDS }).end('<body>'),
    ).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, 'listening');
    const origin = `http://localhost:${server.address().port}`;
    await t.page.goto(origin);
    const before = await storedBytes(s);
    await addFrames(t, numbered(13, `${origin}/${'x'.repeat(900_000)}`));
    const other = await openUnder(s, FORBIDS);
    await expectForbidden(other);
    expect((await storedBytes(s)) - before).toBeLessThan(20_000);
    await s.background.sleep();
    await expectForbidden(other);
  });

  it.slow('a frame keeps its policy, and signs in, beside hundreds of frames that have one', async (t, world) => {
    const [ads, widget] = [world.origin('ads'), world.origin('widget')];
    world.serve(`${widget}/strict`, html('', FORBIDS));
    world.serve(widget, html('', csp(t.idp)));
    world.serve(ads, { type: 'text/html', body: '', headers: bulky('ads', 1000) });
    await t.open();
    const [frame, strict] = [await t.embed(`${widget}/`), await t.embed(`${widget}/strict`)];
    await addFrames(t, numbered(210, `${ads}/`));
    await expectForbidden(t, strict);
    await t.signIn({ frame });
  });

  it.slow('a popup keeps the policy of an opener that has since moved on', async (t, world, s) => {
    world.serve(t.rp, html('', FORBIDS));
    await t.open({ status: 'logged-out' });
    const opened = new Promise((resolve) => t.page.once('popup', resolve));
    await t.activate();
    await t.page.evaluate((page) => {
      const { document } = open('');
      document.write(page);
      document.close();
    }, html().body);
    const popup = await opened;
    onTestFinished(() => popup.close().catch(() => {}));
    await expectForbidden(t, popup);
    await t.page.goto(world.origin('elsewhere'));
    await s.background.sleep();
    await expectForbidden(t, popup);
  });

  it.slow('a popup that calls as it opens has its policy, though the background was asleep', async (t, world, s) => {
    const call = `track(navigator.credentials.get(${JSON.stringify(t.options())}))`;
    world.serve(t.rp, html('', FORBIDS));
    await t.open({ status: 'logged-out' });
    await t.activate();
    await s.background.sleep();
    await t.page.evaluate((page) => {
      window.popup = open('');
      popup.document.write(page);
    }, script(call).body);
    expect(await t.page.evaluate('popup.calls[0].then(({ name }) => name)')).toBe('NetworkError');
    await t.expectCause('csp-connect-src');
    await t.page.evaluate('popup.close()');
  });

  if (name === 'firefox') {
    it.slow('frames that call at once do not each make us look into all the others', async (t, _, s) => {
      await t.open();
      await addFrames(t, numbered(30, `${t.rp}/frame`));
      await s.patchBackground((background) => {
        const { scripting } = background.browser;
        const { executeScript } = scripting;
        let running = 0;
        background.mostAtOnce = 0;
        scripting.executeScript = (injection) => {
          background.mostAtOnce = Math.max(background.mostAtOnce, ++running);
          return executeScript(injection).finally(() => running--);
        };
      });
      await t.page.evaluate(() =>
        Promise.all(Array.from(frames, ({ navigator }) => navigator.credentials.preventSilentAccess())),
      );
      const mostAtOnce = await s.inBackground((background) => background.mostAtOnce);
      expect(mostAtOnce).toBeGreaterThan(0);
      expect(mostAtOnce).toBeLessThanOrEqual(4 * 30);
    });

    it('a policy outlasts pushState where navigation timing is off', async (t, world, s) => {
      const pref = "'dom.enable_performance_navigation_timing'";
      await inFirefoxChrome(s.browser, `Services.prefs.setBoolPref(${pref}, false)`);
      try {
        world.serve(t.rp, html('<script>history.pushState({}, "", "/elsewhere")</script>', FORBIDS));
        await t.open({ status: 'logged-out' });
        expect(await t.page.evaluate("performance.getEntriesByType('navigation').length")).toBe(0);
        await expectForbidden(t);
      } finally {
        await inFirefoxChrome(s.browser, `Services.prefs.clearUserPref(${pref})`);
      }
    });
  }
});
