import { startTestIdp } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished, test } from 'vitest';
import { FIREFOX_POLICY, inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';

inEachBrowser(
  (it) => {
    it("the API is there before the page's first script, under any CSP, and adds no other global", async (t, world) => {
      const page =
        '<script nonce="n">window.seen = typeof IdentityCredential + /^function get/.test(navigator.credentials.get)</script>';
      world.serve(t.rp, {
        type: 'text/html',
        body: page,
        headers: {
          'Content-Security-Policy': "default-src 'none'; script-src 'nonce-n'; require-trusted-types-for 'script'",
        },
      });
      await t.page.goto(t.rp);
      expect(await t.page.evaluate('seen')).toBe('functionfalse');
      expect(await t.page.evaluate("['page', 'bridge',  'result'].filter((name) => name in window)")).toEqual([]);
    });

    it('an insecure context gets nothing', async (t) => {
      const plain = await startTestIdp();
      onTestFinished(plain.close);
      await t.page.goto(plain.origin.replace('localhost', 'insecure.test'));
      expect(await t.page.evaluate("[isSecureContext, 'IdentityCredential' in window, 'login' in navigator]")).toEqual([
        false,
        false,
        false,
      ]);
    });

    it('a call without identity reaches the browser untouched', async (t) => {
      await t.open();
      const options = 'publicKey: { challenge: new Uint8Array(16) }';
      expect(
        await (await t.call(`navigator.credentials.get({ ${options}, signal: AbortSignal.abort() })`)).result(),
      ).toMatchObject({ name: 'AbortError' });
      await (await t.call('navigator.credentials.get({ publicKey: {} })')).fails('TypeError');
      await (await t.call('navigator.credentials.get({})')).fails('NotSupportedError');
      expect(await t.log()).toMatchObject([{ api: 'header' }]);
    });

    it('until the API is used, a page sends the background nothing', async (t, _, s) => {
      await t.page.goto(t.rp);
      await s.inExtension(({ runtime }) => {
        window.heard = [];
        runtime.onConnect.addListener(({ name }) => heard.push(name));
        runtime.onMessage.addListener((_, { url }) => void heard.push(url));
      });
      await t.page.goto(`${t.rp}/next`);
      await t.embed(`${t.idp}/frame`);
      await (await t.call('navigator.credentials.get({})')).fails('NotSupportedError');
      await t.page.evaluate("navigator.login.setStatus('logged-in')");
      await expect.poll(() => s.inExtension(() => heard)).toEqual(['page']);
      // Listening keeps ports open that the background has closed.
      await s.control.evaluate('void location.reload()');
      await expect.poll(() => s.inExtension(() => typeof heard).catch(() => '')).toBe('undefined');
    });

    it('a page load wakes the background, and only FedCM loads its core', async (t, world, s) => {
      await t.open();
      await s.background.sleep();
      world.serve(`${t.rp}/next`, html('<img src="/a.png">', { 'Content-Security-Policy': "connect-src 'none'" }));
      await t.page.goto(`${t.rp}/next`);
      await expect.poll(() => s.background.isRunning()).toBe(true);
      await expect
        .poll(() => s.inExtension(({ storage }) => storage.session.get(null).then(JSON.stringify)))
        .toContain(t.rp);
      expect(await s.hasLoadedCore()).toBe(false);
      await (await t.get()).fails('NetworkError', 'csp-connect-src');
      expect(await s.hasLoadedCore()).toBe(true);
    });

    it('XML and SVG documents are left as they are', async (t, world) => {
      const errors = [];
      t.page.on('pageerror', (error) => errors.push(error));
      const documents = {
        'image/svg+xml': '<svg xmlns="http://www.w3.org/2000/svg"><g/></svg>',
        'application/xml': '<a xmlns="http://www.w3.org/1999/xhtml"><b></b></a>',
      };
      for (const [type, body] of Object.entries(documents)) {
        world.serve(t.rp, { type, body });
        await t.page.goto(t.rp);
        expect(await t.page.evaluate('new XMLSerializer().serializeToString(document)')).toBe(body);
      }
      expect(errors).toEqual([]);
    });

    it.chromium('an about:blank frame and a rewritten document can sign in', async (t) => {
      await t.open();
      await t.page.evaluate(
        "window.blank = document.body.appendChild(document.createElement('iframe')).contentWindow; 0",
      );
      await expect.poll(() => t.page.evaluate("'IdentityCredential' in blank")).toBe(true);
      const call = await t.call(
        `blank.navigator.credentials.get(${JSON.stringify(t.options())}).then(({ token }) => token)`,
      );
      await t.select();
      expect(await call.result()).toEqual({ value: 'token of alice' });
      await t.page.evaluate((markup) => void document.write(markup), html().body);
      await t.signIn();
    });
  },
  { isolateSites: true, windowless: true },
);

test.runIf(BROWSERS.includes('firefox'))('firefox holds up requests for us only during a sign-in', FULL_ONLY, () =>
  withOwnBrowser('firefox', async (start) => {
    const s = await start();
    // Firefox's own add-ons listen too, so ours are picked from the object that serves them all.
    const hooks = () =>
      inFirefoxChrome(
        s.browser,
        `{
          const { listeners, dnrActive } = [...Services.obs.enumerateObservers('http-on-examine-response')]
            .map((observer) => observer.wrappedJSObject)
            .find((observer) => observer?.listeners?.onHeadersReceived);
          const holdsUp = ({ policy, blocking }) => policy === ${FIREFOX_POLICY} && blocking;
          const events = Object.keys(listeners).filter((event) => [...listeners[event].values()].some(holdsUp));
          [...events, ...(dnrActive ? ['header rules'] : [])].sort().join()
        }`,
      );
    const t = await s.newTab();
    await expect.poll(hooks).toBe('');
    const accounts = Promise.withResolvers();
    t.world.serve('/accounts', (request) => accounts.promise.then(() => t.world.standard(request)));
    await t.open();
    const signedIn = t.signIn();
    // Polled, since `flushEvents` adds a listener for a moment whenever the set of providers has changed.
    await expect.poll(hooks).toBe('onBeforeSendHeaders,onHeadersReceived');
    accounts.resolve();
    await signedIn;
    await expect.poll(hooks).toBe('');
  }),
);
