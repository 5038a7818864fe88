// A login status that is wrong, or might become so, is no dead end.
import { expect } from 'vitest';
import {
  connect,
  holdBack,
  offerOf,
  openAsPerson,
  pickFirst,
  promptOf,
  statusOf,
  takeOffer,
} from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE } from '../harness/world.js';

inEachBrowser((it) => {
  for (const [outage, answer] of Object.entries({
    503: { status: 503 },
    429: { status: 429 },
    'a cut connection': (_, response) => void response.destroy(),
  })) {
    it.logic(`an outage changes no status: ${outage}`, async (t, world, s) => {
      world.serve('/accounts', answer);
      await connect(t, s);
      await openAsPerson(t, s);
      await (await t.get({ mediation: 'silent' })).fails('NetworkError');
      expect([world.received('/accounts').length > 0, await statusOf(t, s)]).toEqual([true, 'logged-in']);
      world.accounts([ALICE]);
      expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ token: 'token of alice' });
    });
  }

  it.logic("the site's button finds the accounts of a provider that is taken for logged out", async (t, world, s) => {
    await openAsPerson(t, s, { status: 'logged-out' });
    const call = await t.get({ mode: 'active' });
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect([world.received('/login'), await statusOf(t, s)]).toEqual([[], 'logged-in']);
  });

  it.logic('and opens the login page of one that is', async (t, world, s) => {
    world.serve('/accounts', (request) =>
      world.received('/login').length > 0 ? world.standard(request) : { status: 401 },
    );
    await openAsPerson(t, s, { status: 'logged-out' });
    const call = await t.get({ mode: 'active' });
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(world.received('/login')).toHaveLength(1);
  });

  for (const [status, late] of [
    ['logged-in', { status: 401 }],
    ['logged-out', { json: { accounts: [ALICE] } }],
  ]) {
    it.logic(`a late accounts answer does not undo a newer Set-Login: ${status}`, async (t, world, s) => {
      const release = holdBack(world, '/accounts', late);
      await openAsPerson(t, s);
      await t.get();
      await offerOf(s);
      await takeOffer(s);
      await expect.poll(() => world.received('/accounts')).toHaveLength(1);
      await (await s.newTab(world)).open({ url: `${t.idp}/`, status });
      await expect.poll(() => statusOf(t, s)).toBe(status);
      release();
      await promptOf(s, 'ConfirmIdpLogin');
      expect(await statusOf(t, s)).toBe(status);
    });
  }
});
