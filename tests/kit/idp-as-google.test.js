// The test provider in Google's place, asked as Google's sign-in script asks.
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { click } from '../harness/pages.js';
import { DANA, ownKeyFolder, startIdp } from './idp-client.js';

ownKeyFolder({ keep: true });

const GOOGLE = 'https://accounts.google.com';

inEachBrowser((it) => {
  it.slow("the test provider answers in Google's place, in any shape", async (t, _, s) => {
    const idp = await startIdp({
      issuer: GOOGLE,
      algorithm: 'RS256',
      shapeToken: 'google',
      accounts: [
        { ...DANA, domain_hints: ['example.com'], claims: { hd: 'example.com' } },
        { id: 'erin', name: 'Erin Sample' },
      ],
    });
    const keys = createRemoteJWKSet(new URL(idp.jwksURL));
    const claimsOf = async (jwt) => (await jwtVerify(jwt, keys, { issuer: GOOGLE, audience: 'shop' })).payload;
    await t.fedcm.setSettings({ providerOverrides: { [GOOGLE]: idp.configURL } });
    await t.page.goto(idp.sessionURL(['dana', 'erin']));
    await t.open({ idps: [] });
    const params = { response_type: 'id_token', scope: 'email profile openid' };
    const provider = { configURL: `${GOOGLE}/gsi/fedcm.json`, clientId: 'shop', fields: ['name', 'email', 'picture'] };

    const first = await t.get({ ...provider, nonce: 'n-1', params, domainHint: 'any' });
    expect((await t.select()).ids).toEqual(['dana']);
    const { id_token } = JSON.parse((await first.result()).token);
    expect(await claimsOf(id_token)).toMatchObject({ sub: 'dana', hd: 'example.com', nonce: 'n-1' });

    idp.configure({ continuation: true, shapeToken: async (jwt) => ({ jwt }) });
    const second = await t.get({ ...provider, params: { ...params, nonce: 'n-2' }, loginHint: DANA.email });
    expect((await t.select()).ids).toEqual(['dana']);
    await click(await s.findPage('/consent'), '#allow');
    expect(await claimsOf((await second.result()).token.jwt)).toMatchObject({ sub: 'dana', nonce: 'n-2' });
  });
});
