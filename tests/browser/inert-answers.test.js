// A page chooses the URLs that we fetch, so the browser must not act on what they answer.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE, html, redirect, WELL_KNOWN } from '../harness/world.js';

const CLEAR = { 'Clear-Site-Data': '"cookies", "storage"' };

/** Gives a site a cookie and stored data. The function that it resolves to checks that both are still there. */
async function keepDataAt(origin, world, s) {
  world.serve(`${origin}/home`, html());
  const { page } = await s.newTab(world);
  await page.goto(`${origin}/home`);
  await page.evaluate("document.cookie = 'kept=1'; localStorage.kept = 1");
  return async () => {
    await page.goto(`${origin}/home`);
    expect(await page.evaluate('[document.cookie, localStorage.kept]')).toEqual([
      expect.stringContaining('kept=1'),
      '1',
    ]);
  };
}

/** Each makes the extension fetch `url` without cookies, and waits for the answer. */
const WAYS = {
  async 'a configURL'(t, _, url) {
    await (await t.get({ configURL: url })).fails('NetworkError');
  },
  async 'a picture'(t, world, url) {
    world.accounts([{ ...ALICE, picture: url }]);
    await t.get();
    await expect.poll(async () => JSON.stringify(await t.log())).toContain('text/html');
  },
  async 'the target of a redirect'(t, world, url) {
    world.serve(WELL_KNOWN, redirect(url));
    await (await t.get()).fails('NetworkError');
  },
  async 'a redirect itself'(t, world, url) {
    world.serve(url, redirect(`${t.idp}/config.json`, CLEAR));
    await (await t.get({ configURL: url })).fails('NetworkError');
  },
};

inEachBrowser((it, name) => {
  for (const [way, fetchAs] of Object.entries(WAYS)) {
    const declare = way === 'a configURL' ? it : it.slow;
    declare(`another site's logout URL as ${way} clears nothing`, async (t, world, s) => {
      const logout = `${world.origin('victim')}/logout`;
      world.serve(logout, html('', CLEAR));
      world.serve(new URL(WELL_KNOWN, logout), { json: { provider_urls: [logout] } });
      const expectKept = await keepDataAt(world.origin('victim'), world, s);
      await t.page.bringToFront();
      await t.open();
      await fetchAs(t, world, logout);
      expect(world.received(logout)).toHaveLength(1);
      await expectKept();
    });
  }

  it.slow(
    'an aborted request hangs up, so that no answer can come once we have stopped listening',
    async (t, world) => {
      const closed = Promise.withResolvers();
      world.serve('/config.json', (_, response) => void response.on('close', () => closed.resolve(true)));
      await t.open();
      const options = `{ ...${JSON.stringify(t.options())}, signal: (window.controller = new AbortController()).signal }`;
      await t.call(`navigator.credentials.get(${options})`);
      await expect.poll(() => world.received('/config.json')).toHaveLength(1);
      await t.page.evaluate('controller.abort()');
      expect(await closed.promise).toBe(true);
      expect(JSON.stringify(await t.log())).not.toContain('limit of 20 s');
    },
  );

  if (name !== 'firefox') return;

  it.slow("Firefox does not act on a credentialed answer's headers, which the log still has", async (t, world, s) => {
    const headers = { 'Clear-Site-Data': '"storage"' };
    world.serve('/accounts', (request) => ({ ...world.standard(request), headers }));
    const expectKept = await keepDataAt(t.idp, world, s);
    await t.page.bringToFront();
    await t.open();
    await t.signIn();
    expect(JSON.stringify(await t.log())).toContain('clear-site-data');
    await expectKept();
  });
});
