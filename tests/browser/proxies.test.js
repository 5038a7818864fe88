// A request leaves by its tab's proxy, or not at all.
import { expect, test } from 'vitest';
import { openAsPerson, pickFirst, takeOffer } from '../harness/as-person.js';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { textOf } from '../harness/pages.js';
import { installProxyRule, startProxy } from '../harness/proxy.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { html } from '../harness/world.js';

const inFirefox = test.runIf(BROWSERS.includes('firefox'));
const ofContainers = ({ cookieStoreId }) => cookieStoreId !== 'firefox-default';

const withProxy = (name, run, optionsFor = () => {}) =>
  withOwnBrowser(name, async (start, server) => {
    const proxy = await startProxy(server);
    await run(await start(optionsFor(proxy)), proxy);
  });

async function inContainer(s) {
  return new Tab(await (await s.browser.createBrowserContext()).newPage(), s.server.newWorld(), s.fedcm);
}

/** The rule's extension takes a moment to start. */
async function untilProxied(t, proxy, url = `${t.rp}/ping`) {
  await expect.poll(() => t.page.goto(url).then(() => proxy.carried(t.world.received(url).at(-1)))).toBe(true);
}

async function signIn(t, s) {
  await openAsPerson(t, s);
  const call = await t.get();
  await takeOffer(s);
  await pickFirst(s);
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
}

async function expectRefusal(t, s, options) {
  await s.hideAutomation(t);
  await (await t.get(options)).fails('NetworkError', 'proxy-out-of-reach');
  expect(t.world.fedcmRequests).toEqual([]);
}

inFirefox("firefox: nothing is sent for a container's proxy, and the popup says why", () =>
  withProxy('firefox', async (s, proxy) => {
    await installProxyRule(s.browser, proxy, ofContainers);
    const t = await inContainer(s);
    await untilProxied(t, proxy);
    await t.open({ status: '' });
    await expectRefusal(t, s);
    const popup = await s.openExtensionPage('/popup.html', { beside: t });
    await expect.poll(() => textOf(popup)).toContain('This tab uses a proxy of its own');
    await expectRefusal(t, s, { mode: 'active' });
    const { profile } = (await t.log()).at(-1);
    const check = { profile, configUrl: `${t.idp}/config.json`, rpOrigin: t.rp, clientId: 'client', assertion: false };
    await expect(s.command('checkProvider', check)).rejects.toThrow('proxy');
    await signIn(await s.newTab(), s);
  }),
);

inFirefox('firefox: nor for a page that is older than the proxy, or that a service worker has built', FULL_ONLY, () =>
  withProxy('firefox', async (s, proxy) => {
    const t = await inContainer(s);
    const { world } = t;
    const built = `new Response(${JSON.stringify(html().body)}, { headers: { 'Content-Type': 'text/html' } })`;
    world.serve(`${t.rp}/worker.js`, {
      type: 'text/javascript',
      body: `onfetch = (event) => event.request.url.endsWith('/built') && event.respondWith(${built})`,
    });
    world.serve(`${t.rp}/cached`, { json: {}, headers: { 'Cache-Control': 'max-age=600' } });
    await signIn(t, s);
    await installProxyRule(s.browser, proxy, ofContainers);
    const ping = () => t.page.evaluate("fetch('/ping').then(() => {})");
    await expect.poll(() => ping().then(() => proxy.carried(world.received(`${t.rp}/ping`).at(-1)))).toBe(true);
    // Firefox gives the second request no proxy.
    await t.page.evaluate(async () => {
      for (const cache of ['default', 'only-if-cached'])
        await (await fetch('/cached', { cache, mode: 'same-origin' })).text();
    });
    world.requests.length = 0;
    await expectRefusal(t, s, { mediation: 'silent' });
    await (await t.disconnect()).fails('NetworkError', 'proxy-out-of-reach');

    await t.page.evaluate(
      "navigator.serviceWorker.register('/worker.js').then(() => navigator.serviceWorker.ready).then(() => {})",
    );
    await t.page.goto(`${t.rp}/built`);
    expect(world.received(`${t.rp}/built`)).toEqual([]);
    await s.background.sleep();
    await expectRefusal(t, s, { mediation: 'silent' });
  }),
);

inFirefox.for([
  ['a tab with a proxy of its own', ({ tabId }) => tabId >= 0, (s) => s.newTab()],
  ['a container that alone has none', ({ cookieStoreId }) => cookieStoreId === 'firefox-default', inContainer],
])('firefox: nor for %s', FULL_ONLY, ([, rule, open]) =>
  withProxy('firefox', async (s, proxy) => {
    await installProxyRule(s.browser, proxy, rule);
    await untilProxied(await s.newTab(), proxy);
    const t = await open(s);
    await t.open();
    await expectRefusal(t, s);
  }),
);

const forWholeBrowser = {
  chromium: ({ port }) => ({ args: [`--proxy-server=socks5://127.0.0.1:${port}`] }),
  firefox: ({ port }) => ({
    prefs: { 'network.proxy.type': 1, 'network.proxy.socks': '127.0.0.1', 'network.proxy.socks_port': port },
  }),
};

test.for(BROWSERS)('%s: a proxy for the whole browser carries every request', FULL_ONLY, (name) =>
  withProxy(
    name,
    async (s, proxy) => {
      for (const t of [await s.newTab(), ...(name === 'firefox' ? [await inContainer(s)] : [])]) {
        await signIn(t, s);
        expect(t.world.fedcmRequests.map(proxy.carried)).toEqual(Array(5).fill(true));
      }
    },
    forWholeBrowser[name],
  ),
);

inFirefox('firefox: so does one that is chosen by host, with or without the site', FULL_ONLY, () =>
  withProxy('firefox', async (s, proxy) => {
    const [listed, unlisted] = [await s.newTab(), await inContainer(s)];
    await installProxyRule(s.browser, proxy, `({ url }) => /^https:..(idp-|rp-${listed.world.id})/.test(url)`);
    await untilProxied(listed, proxy);
    for (const t of [listed, unlisted]) {
      await signIn(t, s);
      expect(t.world.fedcmRequests.map(proxy.carried)).toEqual(Array(5).fill(true));
    }
  }),
);
