import { setTimeout as sleep } from 'node:timers/promises';
import { extensionOrigin } from 'fedcm-mediator/automation';
import { expect } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE, BOB, html, script } from '../harness/world.js';

/** Gives the page the line to the bridge, and all that crosses it. If the page script has opened none, the page does. */
const tapLine = (t) =>
  t.page.evaluateOnNewDocument(() => {
    const HELLO = 'fedcm-mediator:hello';
    let line;
    window.heard = [];
    function onHello({ relatedTarget }) {
      line ??= relatedTarget;
      relatedTarget.addEventListener('outcome', ({ detail }) => heard.push(JSON.parse(detail)));
    }
    visualViewport.addEventListener(HELLO, onHello, true);
    window.forge = (message) => {
      if (!line) visualViewport.dispatchEvent(new FocusEvent(HELLO, { relatedTarget: new EventTarget() }));
      const detail = typeof message === 'string' ? message : JSON.stringify(message);
      line.dispatchEvent(new CustomEvent('call', { detail }));
    };
  });

const forgedGet = (t, change) => ({
  method: 'get',
  providers: [t.provider()],
  context: 'signin',
  mode: 'passive',
  mediation: 'required',
  notes: [],
  ...change,
});

async function forge(t, message) {
  await t.page.evaluate((sent) => void forge(sent), message);
  await expect.poll(() => t.page.evaluate((id) => heard.some((answer) => answer.id === id), message.id)).toBe(true);
  return t.page.evaluate((id) => heard.findLast((answer) => answer.id === id).outcome, message.id);
}

inEachBrowser(
  (it, name) => {
    it("a forged origin gets neither another site's token nor its status", async (t, world, s) => {
      await tapLine(t);
      await t.open();
      await t.signIn();
      await t.page.goto(world.origin('evil'));
      const claims = {
        origin: t.rp,
        topOrigin: t.rp,
        document: { origin: t.rp, url: t.rp, activation: true, metaCsp: [] },
      };
      const outcome = await forge(t, { id: 1001, ...claims, call: forgedGet(t, { mediation: 'silent', ...claims }) });
      expect(outcome).toEqual({ error: { name: 'NetworkError' } });
      await forge(t, { id: 1002, origin: t.idp, call: { method: 'setStatus', status: 'logged-out', origin: t.idp } });
      const [{ logins }] = await s.command('getState');
      expect(logins.find(({ origin }) => origin === t.idp).status).toBe('logged-in');
      expect(world.received('/assertion')).toHaveLength(1);
    });

    it('user activation cannot be faked', async (t, world) => {
      await tapLine(t);
      const message = {
        id: 1001,
        activation: true,
        document: { activation: true },
        call: forgedGet(t, { mode: 'active', activation: true }),
      };
      world.serve(
        t.rp,
        script(
          `Object.defineProperty(UserActivation.prototype, 'isActive', { value: true }); forge(${JSON.stringify(message)});`,
        ),
      );
      await t.open();
      await t.expectCause('no-user-activation');
      expect(world.fedcmRequests).toEqual([]);
    });

    it('the page cannot choose, command, or see account data or the cause', async (t, world) => {
      await tapLine(t);
      world.accounts([{ ...ALICE, name: 'Secret Name' }, BOB]);
      await t.open();
      const printed = [];
      t.page.on('console', (message) => printed.push(message.text()));
      await t.page.evaluate(
        "for (const level of ['log', 'warn', 'error']) console[level] = (...args) => heard.push(args); addEventListener('message', (e) => heard.push(e.data));",
      );
      const call = await t.get();
      await t.dialog();
      const choice = { serial: 1, choice: { action: 'account', account: 0 } };
      for (const [index, forged] of [
        choice,
        { command: 'getState' },
        { method: 'resolve', token: '"forged"' },
        null,
      ].entries()) {
        expect(await forge(t, { id: 1001 + index, ...forged, call: forged })).toHaveProperty('error');
      }
      await t.expectCause('invalid-message');
      await t.page.evaluate("for (const junk of ['{', 'null', '[]', '{\"id\":\"x\"}']) forge(junk)");
      expect(await call.isPending()).toBe(true);
      await t.fedcm.cancelDialog();
      await call.fails('NetworkError');
      expect(world.received('/assertion')).toEqual([]);
      await expect.poll(() => printed.join()).toContain('[dismissed] The user closed the dialog.');
      expect(printed.join()).not.toMatch(/Secret Name|alice|lax/);
      expect(await t.page.evaluate('JSON.stringify(heard)')).not.toMatch(/Secret Name|alice|dismissed/);
    });

    it.chromium('a flood of calls opens one window, and other tabs go on working', async (t, _, s) => {
      await tapLine(t);
      await t.open();
      await t.page.evaluate((call) => {
        for (let id = 1000; id < 1500; id++) forge({ id, call });
      }, forgedGet(t));
      await expect.poll(() => t.page.evaluate('heard.length')).toBe(499);
      await t.dialog();
      expect(await s.command('getDialogs')).toHaveLength(1);
      await t.page.close();
      const other = await s.newTab();
      await other.open();
      await other.signIn();
    });

    it.slow("a page that hangs above its frames' calls and headers holds up no other tab", async (t, world, s) => {
      const [hung, released] = [Promise.withResolvers(), Promise.withResolvers()];
      const widget = world.origin('widget');
      world.serve(`${t.rp}/hang`, () => {
        hung.resolve();
        return released.promise;
      });
      world.serve(`${t.rp}/late`, () => hung.promise.then(() => html('', { 'Set-Login': 'logged-in' })));
      world.serve(`${widget}/go`, () => hung.promise.then(() => html()));
      const get = `navigator.credentials.get(${JSON.stringify(t.options({ mediation: 'silent' }))})`;
      world.serve(widget, script(`fetch('/go').then(() => { track(${get}); fetch('/called'); })`));
      const other = await s.newTab();
      await other.open();
      await t.open();
      await t.embed(`${widget}/`);
      await t.page.evaluate(() => {
        document.body.append(
          Object.assign(document.createElement('iframe'), { srcdoc: '<iframe src="/late"></iframe>' }),
        );
      });
      await expect.poll(() => world.received(`${t.rp}/late`)).toHaveLength(1);
      await t.page.evaluate(
        "setTimeout(() => { const x = new XMLHttpRequest(); x.open('GET', '/hang', false); x.send(); })",
      );
      await hung.promise;
      // Firefox runs the frames of one tab in one process here, so the widget waits with its page.
      if (name === 'chromium') await expect.poll(() => world.received(`${widget}/called`)).toHaveLength(1);
      await other.page.bringToFront();
      await other.signIn();
      released.resolve(html());
    });

    // Firefox runs the frames of one tab in one process here, so a frame hangs with its page.
    if (name === 'chromium')
      it.slow("a frame's abort is answered while the page above it hangs", async (t, world) => {
        const [hung, released, widget] = [Promise.withResolvers(), Promise.withResolvers(), world.origin('widget')];
        world.serve(`${t.rp}/hang`, () => {
          hung.resolve();
          return released.promise;
        });
        world.serve(`${widget}/go`, () => hung.promise.then(() => html()));
        const get = `navigator.credentials.get({ ...${JSON.stringify(t.options())}, signal: AbortSignal.timeout(200) })`;
        world.serve(widget, script(`fetch('/go').then(() => ${get}).catch(({ name }) => fetch('/' + name))`));
        await t.open();
        await t.embed(`${widget}/`);
        await t.page.evaluate(
          "setTimeout(() => { const x = new XMLHttpRequest(); x.open('GET', '/hang', false); x.send(); })",
        );
        await expect.poll(() => world.received(`${widget}/TimeoutError`)).toHaveLength(1);
        released.resolve(html());
      });

    it.slow('calling and aborting in a loop runs out of windows', async (t, _, s) => {
      await t.open();
      const start = `navigator.credentials.get({ ...${JSON.stringify(t.options())}, signal: (window.controller = new AbortController()).signal })`;
      for (let count = 0; count < 8; count++) {
        await t.call(start);
        await t.fedcm.waitForDialog();
        await t.page.evaluate('controller.abort()');
        await s.expectNothingLeft();
      }
      await (await t.get()).fails('NetworkError', 'too-many-windows');
    });

    it('no extension page can be fetched or framed', async (t, _, s) => {
      await t.open();
      const urls = ['dialog.html', 'options.html', 'popup.html', 'automation.html', 'page.js', 'icon/16.png'].map(
        (file) => `${extensionOrigin(name)}/${file}`,
      );
      const statuses = await t.page.evaluate((list) => {
        for (const src of list) document.body.append(Object.assign(document.createElement('iframe'), { src }));
        return Promise.all(
          list.map((url) =>
            fetch(url).then(
              ({ status }) => status,
              () => 'blocked',
            ),
          ),
        );
      }, urls);
      expect(new Set(statuses)).toEqual(new Set(['blocked']));
      await sleep(500);
      const contexts = await s.inExtension((api) => api.runtime.getContexts({ contextTypes: ['TAB'] }));
      expect(contexts.filter(({ frameId }) => frameId !== 0)).toEqual([]);
      expect(await t.page.evaluate('[typeof window.browser, typeof window.chrome?.runtime]')).toEqual([
        'undefined',
        'undefined',
      ]);
    });

    it("an about:blank frame of a third party does not pass for the page's own", async (t, world, s) => {
      await t.open({ url: `${t.idp}/` });
      world.serve('/inner', script('navigator.login.setStatus("logged-out").then(() => fetch("/done"))'));
      // The middle frame takes the origin of the third party that navigates it.
      world.serve(
        world.origin('evil'),
        script(`onload = () => { const middle = top[0]; middle.location = 'about:blank';
      const timer = setInterval(() => { try { if (middle.document.URL !== 'about:blank' || middle.document.readyState !== 'complete') return; middle.document.body.append(Object.assign(document.createElement('iframe'), { src: '${t.idp}/inner' })); clearInterval(timer); } catch {} }, 50); }`),
      );
      await t.embed(`${world.origin('evil')}/first`);
      await t.embed(`${world.origin('evil')}/`, {});
      await expect.poll(() => world.received('/done')).toHaveLength(1);
      const [{ logins }] = await s.command('getState');
      expect(logins).toMatchObject([{ status: 'logged-in' }]);
    });

    const ENDINGS = {
      navigation: (t, world) => t.page.goto(world.origin('next')),
      'a removed frame': (t) => t.page.evaluate("document.querySelector('iframe').remove()"),
      'a closed tab': (t) => t.page.close(),
    };
    for (const [ending, end] of Object.entries(ENDINGS)) {
      const declare = { navigation: it.firefox, 'a removed frame': it.chromium }[ending] ?? it.slow;
      declare(`${ending} ends the request and closes its windows`, async (t, world, s) => {
        world.serve('/assertion', { json: { continue_on: '/continue' } });
        for (const stage of ['chooser', 'continuation']) {
          const tab = stage === 'chooser' ? t : await s.newTab(world);
          await tab.open();
          await tab.get({}, await tab.embed(`${t.rp}/frame`));
          if (stage === 'chooser') await tab.dialog();
          else await tab.select().then(() => s.findPage('/continue'));
          await end(tab, world);
          await s.expectNothingLeft();
          await tab.expectCause('document-gone');
        }
      });
    }

    it('a token that arrives after the page has gone reaches nobody, also on going back', async (t, world, s) => {
      const held = Promise.withResolvers();
      world.serve('/assertion', () => held.promise);
      await tapLine(t);
      await t.open();
      await t.get();
      await t.select();
      await t.page.goto(`${t.rp}/next`);
      held.resolve({ json: { token: 'late' } });
      await s.expectNothingLeft();
      expect(await t.page.evaluate('heard')).toEqual([]);
      await t.page.evaluate('setTimeout(() => history.back())');
      await expect.poll(() => t.page.evaluate('location.pathname').catch(() => '')).toBe('/');
      // From the back/forward cache the call has failed; loaded anew, there is none.
      const outcomes = await t.page.evaluate('Promise.all(calls)');
      expect(outcomes.filter((outcome) => outcome.name !== 'NetworkError')).toEqual([]);
      expect(await s.command('getState')).toMatchObject([{ sites: [] }]);
    });

    if (name === 'firefox') {
      it('the permissions policy holds with each site in its own process, which Puppeteer turns off', async (t, world, s) => {
        const isolate = (strategy) =>
          inFirefoxChrome(s.browser, `Services.prefs.setIntPref('fission.webContentIsolationStrategy', ${strategy})`);
        await isolate(1);
        await t.open();
        await t.signIn({ frame: await t.embed(`${world.origin('widget')}/`) });
        await (await t.get({}, await t.embed(`${world.origin('other')}/`, {}))).fails(
          'NotAllowedError',
          'permissions-policy',
        );
        expect(
          await inFirefoxChrome(s.browser, 'ChromeUtils.getAllDOMProcesses().map((p) => p.remoteType).join()'),
        ).toContain(world.origin('widget'));
        // Not in `onTestFinished`, which runs after the pool may have closed this browser. A failed test's is not reused.
        await isolate(0);
      });
    }

    if (name === 'chromium') {
      it('a prerendered page waits until it is shown', async (t, world) => {
        const call = `navigator.credentials.get(${JSON.stringify(t.options())}).then(({ token }) => fetch('/got?' + token))`;
        world.serve(`${t.rp}/next`, script(`${call}; fetch('/prerendering?' + document.prerendering)`));
        world.serve(
          t.rp,
          html('<a href="/next">Next</a><script type="speculationrules">{"prerender": [{"urls": ["/next"]}]}</script>'),
        );
        await t.open();
        await expect.poll(() => world.received(`${t.rp}/prerendering`)[0]?.url).toMatch(/true$/);
        await sleep(500);
        expect(world.fedcmRequests).toEqual([]);
        await t.page.click('a');
        await t.select();
        await expect.poll(() => world.received(`${t.rp}/got`)).toHaveLength(1);
      });
    }
  },
  { isolateSites: true },
);
