// A page makes a call that changes state, and leaves in the same task. tests/browser/leaving-pages.test.js has the
// ways of leaving in which Chromium's own outcome is a race, and those with the background asleep.
import { expect } from 'vitest';
import { script } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, { inNode: true });

/** Runs `code` and navigates. Resolves to the silent call that the next page makes as it loads. */
async function leaveAfter(t, code) {
  const next = `${t.rp}/next`;
  t.world.serve(
    next,
    script(`track(navigator.credentials.get(${JSON.stringify(t.options({ mediation: 'silent' }))}))`),
  );
  await t.page.evaluate(`void setTimeout(() => { ${code}; location = '${next}'; })`);
  await expect.poll(() => t.page.evaluate('location.href + calls.length').catch(String)).toBe(`${next}1`);
  return t.tracked(0);
}

scenario('leaving: preventSilentAccess() holds on the next page', async (t) => {
  await t.open();
  await t.signIn();
  await (await leaveAfter(t, 'navigator.credentials.preventSilentAccess()')).fails(
    'NetworkError',
    'silent-not-possible',
  );
});

scenario('leaving: setStatus() holds on the next page', async (t) => {
  await t.open();
  await t.signIn();
  await t.page.goto(t.idp);
  await (await leaveAfter(t, 'navigator.login.setStatus("logged-out")')).fails('NetworkError', 'idp-logged-out');
});

scenario(
  'leaving: disconnect() from a provider that is slower than the navigation',
  async (t, world) => {
    await t.open();
    await t.signIn();
    const hasLeft = Promise.withResolvers();
    world.serve('/config.json', (request) => hasLeft.promise.then(() => world.standard(request)));
    const call = await leaveAfter(
      t,
      `IdentityCredential.disconnect(${JSON.stringify(t.provider({ accountHint: 'alice' }))})`,
    );
    hasLeft.resolve();
    await call.result();
    await expect.poll(() => world.received('/disconnect')).toHaveLength(t.native ? 0 : 1);
  },
  { differs: 'disconnect-outlives-page' },
);

const thenNavigate = (world, code) => script(`${code}; location = '${world.rp}/away'`);

scenario('leaving: resolve() before a navigation', async (t, world) => {
  world.serve('/assertion', { json: { continue_on: '/continue' } });
  world.serve('/continue', thenNavigate(world, 'IdentityProvider.resolve("given")'));
  await t.open();
  const call = await t.get();
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'given' });
});

scenario('leaving: setStatus() and close() before a navigation', async (t, world) => {
  world.serve('/login', thenNavigate(world, 'navigator.login.setStatus("logged-in"); IdentityProvider.close()'));
  await t.open({ status: 'logged-out' });
  await t.signIn({ mode: 'active' });
});
