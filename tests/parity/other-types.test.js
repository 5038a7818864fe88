// `identity` beside the other credential types.
import { startTestIdp } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished } from 'vitest';
import { html } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { lightScenario, scenario } = scenariosOf(import.meta.url, {
  inFirefox: [/: federated are/, /conditional passkey/],
});

const TYPES = {
  federated: '{ providers: ["https://idp.example"] }',
  password: 'true',
  // The browser refuses each of these three at once, in words that show which it has served.
  publicKey: '{ challenge: new Uint8Array(16), rpId: "not a domain" }',
  otp: '{ transport: [] }',
  digital: '{ requests: [] }',
};
const MEDIATIONS = ['silent', 'optional', 'required', 'conditional'];
const subsets = (names) => names.reduce((all, name) => all.flatMap((set) => [set, [...set, name]]), [[]]);
const members = (names) => names.map((name) => `${name}: ${TYPES[name]}`).join(', ');
const get = (options, names) => `navigator.credentials.get({ ...${JSON.stringify(options)}, ${members(names)} })`;

for (const names of subsets(['federated', 'password']).slice(1)) {
  lightScenario(`other types: ${names.join(' and ')} are ignored, under every mediation`, async (t) => {
    const call = (mediation) => t.call(get(t.options({ mediation }), names));
    await (await call('conditional')).fails('NotSupportedError', 'unsupported-options');
    await (await call('silent')).fails('NetworkError', 'silent-not-possible');
    for (const mediation of ['optional', 'required']) {
      const chosen = await call(mediation);
      await t.select();
      expect(await chosen.result()).toMatchObject({ token: 'token of alice' });
    }
    expect(await (await call('silent')).result()).toMatchObject({ token: 'token of alice', isAutoSelected: true });
    for (const name of names) await t.expectWarning('combined-types', name);
  });
}

scenario('other types: publicKey, otp and digital outrank identity, in every combination', async (t, world, way) => {
  await t.open();
  const outcome = (expression) => t.page.evaluate(`${expression}.then(String, (e) => [e.name, e.message])`);
  for (const names of subsets(Object.keys(TYPES))) {
    if (!names.some((name) => ['publicKey', 'otp', 'digital'].includes(name))) continue;
    for (const mediation of MEDIATIONS) {
      const [both, alone] = [
        await outcome(get(t.options({ mediation }), names)),
        await outcome(get({ mediation }, names)),
      ];
      // Firefox has neither otp nor digital, so the words are ours.
      const compared = way.name === 'firefox' && !names.includes('publicKey') ? 1 : 2;
      expect(both.slice(0, compared), `${names} ${mediation}`).toEqual(alone.slice(0, compared));
    }
  }
  expect(world.fedcmRequests).toEqual([]);
  await t.expectWarning('identity-ignored', 'publicKey');
});

/** A passkey of the site, in an authenticator that always consents. */
async function addPasskey(t, way) {
  if (way.name === 'firefox') return;
  const cdp = await t.page.createCDPSession();
  await cdp.send('WebAuthn.enable');
  const options = { protocol: 'ctap2', transport: 'internal', hasResidentKey: true, hasUserVerification: true };
  await cdp.send('WebAuthn.addVirtualAuthenticator', { options: { ...options, isUserVerified: true } });
  await t.page.evaluate(async () => {
    await navigator.credentials.create({
      publicKey: {
        challenge: new Uint8Array(16),
        rp: { name: 'Site' },
        user: { id: new Uint8Array(1), name: 'alice', displayName: 'Alice' },
        pubKeyCredParams: [{ type: 'public-key', alg: -7 }],
        authenticatorSelection: { residentKey: 'required' },
      },
    });
  });
}

scenario(
  "other types: a conditional passkey request that carries identity stays the browser's",
  async (t, world, way) => {
    // Firefox offers no passkey under a certificate that it had to be told to accept.
    const plain = await startTestIdp();
    onTestFinished(plain.close);
    await t.page.goto(plain.origin);
    await t.page.evaluate(/<script>(.*)<\/script>/s.exec(html().body)[1]);
    await addPasskey(t, way);
    const options = JSON.stringify(t.options({ mediation: 'conditional' }));
    const rest =
      'publicKey: { challenge: new Uint8Array(16) }, signal: (window.controller = new AbortController()).signal';
    const call = await t.call(`navigator.credentials.get({ ...${options}, ${rest} }).then(({ type }) => type)`);
    if (way.name === 'firefox') {
      // It waits for the user to pick from the autofill list.
      expect(await call.isPending()).toBe(true);
      await t.page.evaluate('controller.abort("why")');
    }
    expect(await call.result()).toEqual(way.name === 'firefox' ? { reason: 'why' } : { value: 'public-key' });
    t.transcript.pop();
    expect(world.fedcmRequests).toEqual([]);
  },
  // A passkey is made only by a page that has the focus.
  { inWindow: true },
);
