// A page makes a call that changes state, and leaves without awaiting it.
import { expect, vi } from 'vitest';
import { holdBack } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { html, script } from '../harness/world.js';
import { ANY, register, turnOn } from '../proposals/steps.js';

const disconnectFrom = (t) => `IdentityCredential.disconnect(${JSON.stringify(t.provider({ accountHint: 'alice' }))})`;
const soon = (code) => `void setTimeout(() => { ${code} })`;

/** The page at `path` has a frame that runs `code` and removes itself. */
function serveInLeavingFrame(world, path, code) {
  world.serve(path, html('<iframe src="/inner"></iframe>'));
  world.serve('/inner', script(`${code}; frameElement.remove()`));
}

/** Each call is made on the origin `on`, and makes a silent sign-in there fail with `cause`. */
const CALLS = {
  disconnect: { on: 'rp', code: disconnectFrom, cause: 'silent-not-possible' },
  preventSilentAccess: {
    on: 'rp',
    code: () => 'navigator.credentials.preventSilentAccess()',
    cause: 'silent-not-possible',
  },
  setStatus: { on: 'idp', code: () => 'navigator.login.setStatus("logged-out")', cause: 'idp-logged-out' },
  unregister: {
    on: 'idp',
    code: (t) => `IdentityProvider.unregister('${t.provider().configURL}')`,
    cause: 'no-registered-provider',
    providers: [ANY],
  },
};

async function openPopup(t, s, url) {
  await t.activate();
  await t.page.evaluate(`void open('${url}')`);
  const popup = await s.findPage(url);
  await expect.poll(() => popup.evaluate('typeof track')).toBe('function');
  return popup;
}

/**
 * `enter` gives the document that will call. After `leave`, the page that is left in the tab runs `ask()` at once. With
 * `losesPolicies`, a request is dropped unless the document's policies were read before it went.
 */
const WAYS = {
  'a navigation': { enter: (t) => t.page, leave: "location = '/?next'" },
  'a reload': { enter: (t) => t.page, leave: 'location.reload()' },
  'the removal of its frame': {
    enter: (t, _, origin) => t.embed(`${origin}/frame`),
    leave: 'parent.removeAndAsk(frameElement)',
    losesPolicies: (browser) => browser === 'firefox',
  },
  'window.close()': {
    enter: (t, s, origin) => openPopup(t, s, `${origin}/popup`),
    leave: 'opener.askSoon(); close()',
    losesPolicies: () => true,
  },
};

const endedDisconnect = (t) =>
  vi.waitUntil(async () => (await t.log()).find(({ api, result }) => api === 'disconnect' && result), 30_000);

const connectionsOf = async (t, s) =>
  (await s.command('getStateOf', { profile: 'default', sites: [t.rp], providers: [] })).sites[0].connections;

async function callAndLeave(t, s, { on, code, cause, providers }, { enter, leave, losesPolicies }, isAsleep) {
  const { world, [on]: origin } = t;
  if (providers) await turnOn(t).then(() => register(t));
  const ask = `track(navigator.credentials.get(${JSON.stringify(t.options({ providers, mediation: 'silent' }))})); var hasAsked = true;`;
  const helpers = `
    var ask = () => (0, eval)(${JSON.stringify(ask)});
    var askSoon = () => void setTimeout(ask);
    var removeAndAsk = (frame) => { frame.remove(); askSoon(); };`;
  world.serve(origin, script(helpers));
  await t.open({ url: `${origin}/` });
  await t.signIn({ providers });
  world.serve(origin, script(ask));
  world.latency = 100;
  const caller = await enter(t, s, origin);
  if (isAsleep) await s.background.sleep();
  await caller.evaluate(soon(`${code(t)}; ${leave}`)).catch(() => {});

  await expect.poll(() => t.page.evaluate('hasAsked').catch(String)).toBe(true);
  await t.tracked(await t.page.evaluate('calls.length - 1')).fails('NetworkError', cause);
  if (code !== disconnectFrom) return expect(world.received('/disconnect')).toEqual([]);
  const { failure } = await endedDisconnect(t);
  expect([undefined, losesPolicies?.(s.name) && 'policy-not-kept']).toContain(failure?.code);
  const posts = world.received('/disconnect').map(({ headers }) => [headers.origin, headers.cookie]);
  expect(posts).toEqual(failure ? [] : [[t.rp, 'none=1']]);
  expect(await connectionsOf(t, s)).toEqual([]);
}

/** A document's calls start in turn. Behind these, one starts only well after its document has gone. */
const BACKLOG = `await Promise.race(Array.from({ length: 60 }, (_, n) => navigator.login.setStatus(n % 2 ? 'logged-in' : 'logged-out')))`;
const late = (code) => `void setTimeout(async () => { ${BACKLOG}; ${code} })`;

async function expectRefusal(t, cause, mayLosePolicies) {
  expect([cause, mayLosePolicies && 'policy-not-kept']).toContain((await endedDisconnect(t)).failure?.code ?? 'none');
  expect(t.world.received('/disconnect')).toEqual([]);
}

inEachBrowser(
  (it, browser) => {
    // Only Firefox tells of headers late.
    if (browser === 'firefox')
      it.slow("a frame's Set-Login is judged by the page that it was in, not by the next", async (t, world, s) => {
        const logOutUnder = async (outer, next) => {
          const leave = `<iframe src="${outer}/middle" onload="location = '${next}/next'"></iframe>`;
          world.serve(`${outer}/middle`, html(`<iframe src="${t.idp}/out"></iframe>`));
          world.serve(`${outer}/leave`, html(leave));
          await t.open();
          // A busy background hears of the header after the page has gone.
          await s.command('getState');
          await s.inBackground(
            ({ setTimeout }) =>
              void setTimeout(() => {
                for (const end = Date.now() + 1500; Date.now() < end; );
              }),
          );
          await t.page.evaluate(`void (location = '${outer}/leave')`);
          await expect.poll(() => t.page.evaluate('location.href').catch(String)).toBe(`${next}/next`);
          return (await s.command('getState'))[0].logins[0].status;
        };
        world.serve('/out', html('', { 'Set-Login': 'logged-out' }));
        expect(await logOutUnder(t.idp, t.rp)).toBe('logged-out');
        expect(await logOutUnder(t.rp, t.idp)).toBe('logged-in');
      });

    for (const [name, call] of Object.entries(CALLS)) {
      for (const [wayName, way] of Object.entries(WAYS)) {
        // Only a top-level page may unregister.
        if (name === 'unregister' && wayName.includes('frame')) continue;
        const declare = name === 'disconnect' && wayName.includes('frame') ? it : it.slow;
        declare(`${name}() counts before ${wayName}`, (t, _, s) => callAndLeave(t, s, call, way, false));
        it.slow(`${name}() counts before ${wayName}, with the background asleep`, (t, _, s) =>
          callAndLeave(t, s, call, way, true),
        );
      }
    }

    for (const [headers, cause] of [
      [{ 'Content-Security-Policy': "connect-src 'self'" }, 'csp-connect-src'],
      [{ 'Permissions-Policy': 'identity-credentials-get=()' }, 'permissions-policy'],
      [{ 'Connection-Allowlist': '(response-origin)' }, 'well-known-not-allowlisted'],
    ]) {
      for (const wayName of ['a reload', 'the removal of its frame', 'window.close()']) {
        const declare = cause === 'csp-connect-src' && wayName === 'window.close()' ? it.chromium : it.slow;
        declare(`${Object.keys(headers)} still refuses a disconnect() after ${wayName}`, async (t, world, s) => {
          await t.open();
          await t.signIn();
          const pages = ['/strict', '/frame', '/popup'].map((path) => t.rp + path);
          for (const url of pages) world.serve(url, html('', headers));
          if (wayName === 'a reload') await t.page.goto(pages[0]);
          const caller = await WAYS[wayName].enter(t, s, t.rp);
          for (const url of pages) world.serve(url, html());
          const leave =
            { 'a reload': 'location.reload()', 'window.close()': 'close()' }[wayName] ?? 'frameElement.remove()';
          await caller.evaluate(late(`${disconnectFrom(t)}; ${leave}`));
          await expectRefusal(t, cause, WAYS[wayName].losesPolicies?.(browser));
        });
      }
    }

    it.slow('the request of a navigation does not wait for the background', async (t) => {
      await t.page.goto(t.rp);
      const timed = "const start = Date.now(); location = '/next'; sessionStorage.took = Date.now() - start";
      await t.page.evaluate(soon(`navigator.credentials.preventSilentAccess(); ${timed}`));
      await expect.poll(() => t.page.evaluate('location.pathname').catch(String)).toBe('/next');
      expect(Number(await t.page.evaluate('sessionStorage.took'))).toBeLessThan(400);
    });

    it.slow('resolve() counts before window.close()', async (t, world) => {
      world.serve('/assertion', { json: { continue_on: '/continue' } });
      world.serve('/continue', script('IdentityProvider.resolve("given"); close()'));
      await t.open();
      const call = await t.get();
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'given' });
    });

    it.slow('setStatus() and close() count before window.close(), in strict mode too', async (t, world) => {
      await t.fedcm.setSettings({ strict: true });
      world.serve('/login', script('navigator.login.setStatus("logged-in"); IdentityProvider.close(); close()'));
      await t.open({ status: 'logged-out' });
      await t.signIn({ mode: 'active' });
    });

    // Chromium's own FedCM sometimes drops the calls in the next two tests, so they cannot be parity scenarios.
    it.firefox('resolve() counts before the removal of its frame', async (t, world) => {
      world.serve('/assertion', { json: { continue_on: '/continue' } });
      serveInLeavingFrame(world, '/continue', 'IdentityProvider.resolve("given")');
      await t.open();
      const call = await t.get();
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'given' });
    });

    it.chromium('setStatus() and close() count before the removal of their frame', async (t, world) => {
      serveInLeavingFrame(world, '/login', 'navigator.login.setStatus("logged-in"); IdentityProvider.close()');
      await t.open({ status: 'logged-out' });
      await t.signIn({ mode: 'active' });
    });

    it.slow('a removed frame is still bound by its "allow" attribute', async (t) => {
      await t.open();
      await t.signIn();
      const frame = await t.embed(`${t.rp}/frame`, { allow: "identity-credentials-get 'none'" });
      await frame.evaluate(soon(`${disconnectFrom(t)}; frameElement.remove()`));
      await expectRefusal(t, 'permissions-policy', browser === 'firefox');
    });

    it.slow("a provider's removed frame under another site still sets no status", async (t) => {
      await t.open();
      const inner = await t.embed(`${t.idp}/inner`, {}, await t.embed(`${t.idp}/outer`));
      await inner.evaluate(soon('navigator.login.setStatus("logged-out"); frameElement.remove()'));
      await t.expectWarning('login-status-ignored', 'not same-site');
      await t.signIn();
    });
  },
  { windowless: true, isolateSites: true },
);

/** Signs in, and starts a disconnect that the provider answers when the returned function is called. */
async function startHangingDisconnect(t) {
  const answer = Promise.withResolvers();
  t.world.serve('/disconnect', () => answer.promise);
  await t.open();
  await t.signIn();
  await t.disconnect();
  await expect.poll(() => t.world.received('/disconnect')).toHaveLength(1);
  return () => answer.resolve({ json: { account_id: 'alice' } });
}

inEachBrowser(
  (it) => {
    it.logic("while a disconnect hangs, a provider's frame gets no user info", async (t) => {
      const answer = await startHangingDisconnect(t);
      const frame = await t.embed(`${t.idp}/button`);
      const call = await t.call(`IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`, frame);
      await call.fails('NetworkError', 'not-connected');
      answer();
    });

    it.logic('the connection goes as the page leaves, and a late answer takes no new one', async (t, _, s) => {
      const answer = await startHangingDisconnect(t);
      expect(await connectionsOf(t, s)).toHaveLength(1);
      await t.page.goto(`${t.rp}/next`);
      await expect.poll(() => connectionsOf(t, s)).toEqual([]);
      await t.signIn({ mediation: 'optional' });
      answer();
      expect((await endedDisconnect(t)).result).toBe('Resolved');
      expect(await connectionsOf(t, s)).toHaveLength(1);
    });

    it.logic('a page that leaves loses only the account that it named, and only once', async (t, world, s) => {
      await t.open();
      for (const accountId of ['alice', 'bob'])
        await s.command('addConnection', {
          profile: 'default',
          origin: t.rp,
          connection: { rp: t.rp, idp: t.idp, accountId },
        });
      const release = holdBack(world, '/config.json');
      for (const [hint, left] of [
        ['bob', [{ accountId: 'alice' }]],
        ['alice', []],
      ]) {
        await t.disconnect(hint);
        await t.page.goto(`${t.rp}/${hint}`);
        await expect.poll(() => connectionsOf(t, s)).toMatchObject(left);
      }
      await (await t.disconnect()).fails('NetworkError', 'not-connected');
      release();
      await expect.poll(() => world.received('/disconnect')).toHaveLength(2);
    });
  },
  { windowless: true },
);
