import { expect } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser } from '../harness/browsers.js';
import { stored } from '../harness/state.js';
import { redirect } from '../harness/world.js';

const setCookie = (...pairs) => ({ 'Set-Cookie': pairs.map((pair) => `${pair}; SameSite=None; Secure; Path=/`) });
const lastCookie = (world, path) => world.received(path).at(-1).headers.cookie;

/** Logs in to the provider as `session`, and signs in. Both the login and the accounts request set a cookie. */
async function signInAs(t, session) {
  const { world } = t;
  world.serve('/session', redirect(t.rp, { ...setCookie(`session=${session}`), 'Set-Login': 'logged-in' }));
  world.serve('/accounts', (request) => ({ ...world.standard(request), headers: setCookie(`seen=${session}`) }));
  await t.open();
  await t.signIn();
}

inEachBrowser(
  (it, name) => {
    if (name !== 'firefox') return;

    it("after first-party isolation is switched, only the cookies of the provider's pages count", async (t, world, s) => {
      const isolate = (isOn) =>
        inFirefoxChrome(s.browser, `Services.prefs.setBoolPref('privacy.firstparty.isolate', ${isOn})`);
      async function expectOnly(session) {
        expect(lastCookie(world, '/assertion')).toBe(`session=${session}; seen=${session}`);
        await t.page.goto(`${t.idp}/page`);
        expect(lastCookie(world, '/page')).toBe(`session=${session}; seen=${session}`);
        const state = { logins: ['https://idp.test logged-in'], connections: ['https://rp.test https://idp.test'] };
        expect(await stored(s, world)).toEqual(state);
      }
      await signInAs(t, 'first');
      try {
        await isolate(true);
        await signInAs(t, 'isolated');
        await expectOnly('isolated');
      } finally {
        await isolate(false);
      }
      // The state was that of the other cookies, so it goes as if they had been cleared.
      expect(await stored(s, world)).toEqual({ logins: [], connections: [] });
      await t.page.goto(t.rp);
      world.serve('/accounts', (request) => world.standard(request));
      await t.signIn();
      await expectOnly('first');
    });
  },
  { windowless: true },
);
