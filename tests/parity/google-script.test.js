// The calls that Google's sign-in script makes, against a provider that is laid out like Google's.
import { expect } from 'vitest';
import { ALICE, html, redirect, script, WELL_KNOWN } from '../harness/world.js';
import { signInScript } from './google-like-script.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  withoutFedCm: true,
  inFirefox: [/in passive mode/, /One Tap, while signed out/],
  sample: [/One Tap signs in/],
});

const TOKEN = JSON.stringify({ id_token: 'a.b.c', select_by: 'fedcm' });
const ACCOUNT = { ...ALICE, login_hints: [ALICE.email], domain_hints: ['example.com'] };

function arrangeProvider(t, world) {
  const [apex, www, idp] = [world.idp, world.origin('www.idp'), world.origin('accounts.idp')];
  t.idp = idp;
  const endpoints = { accounts_endpoint: `${idp}/accounts`, login_url: `${idp}/login` };
  world.serve(apex + WELL_KNOWN, { ...redirect(www + WELL_KNOWN), status: 301 });
  world.serve(www + WELL_KNOWN, { json: { provider_urls: [`${idp}/config.json`], ...endpoints } });
  const config = {
    ...endpoints,
    signin_url: endpoints.login_url,
    id_assertion_endpoint: '/assertion',
    idtoken_endpoint: '/assertion',
    id_token_endpoint: '/assertion',
    client_metadata_endpoint: '/metadata',
    client_id_metadata_endpoint: '/metadata',
    disconnect_endpoint: '/disconnect',
    revocation_endpoint: '/revoke',
  };
  for (const path of ['config.json', 'passive/config.json', 'active/config.json'])
    world.serve(`${idp}/${path}`, { json: config });
  world.accounts([{ ...ACCOUNT, account_id: ACCOUNT.id }], idp);
  world.serve(`${idp}/assertion`, { json: { token: TOKEN, id_token: TOKEN } });
}

const onSite = (name, run, status) =>
  scenario(`Google's script: ${name}`, async (t, world, way) => {
    arrangeProvider(t, world);
    world.serve(t.rp, script(`(${signInScript})('${t.idp}')`));
    if (way.name === 'firefox') await t.fedcm.setSettings({ asChrome: [t.rp] });
    const printed = [];
    const onConsole = (message) => printed.push(message.text());
    t.page.on('console', onConsole);
    await t.open({ status });
    await run(t, world);
    t.page.off('console', onConsole);
    expect(printed.filter((text) => text.includes('FedCM Mediator'))).toEqual([]);
    if (t.native) return;
    const log = await t.log();
    expect(log.flatMap(({ failure }) => failure ?? [])).toEqual([]);
    expect(JSON.stringify(log)).not.toContain('earlier-name');
  });

async function choose(t, mode) {
  if (mode === 'active') await t.activate();
  const call = await t.call(`signIn('${mode}', 'required')`);
  await t.select();
  expect(await call.result()).toEqual({
    token: TOKEN,
    isAutoSelected: false,
    configURL: `${t.idp}/${mode}/config.json`,
  });
}

onSite('the probe leaves no trace', async (t, world) => {
  expect(world.fedcmRequests).toEqual([]);
  if (!t.native) expect((await t.log()).map(({ api }) => api)).toEqual(['header']);
});

onSite('One Tap signs in, and then again by itself', async (t) => {
  await choose(t, 'passive');
  expect(await (await t.call("signIn('passive', 'optional')")).result()).toMatchObject({ isAutoSelected: true });
});

for (const mode of ['passive', 'active']) {
  onSite(`a sign-in in ${mode} mode, and a disconnect`, async (t, world) => {
    await choose(t, mode);
    expect(await (await t.disconnect(ALICE.email)).result()).toEqual({ value: null });
    expect(world.received(`${t.idp}/disconnect`)).toHaveLength(1);
  });
}

onSite(
  'the button, while signed out',
  async (t, world) => {
    world.accounts([], t.idp);
    world.serve(`${t.idp}/login`, () => {
      world.accounts([ACCOUNT], t.idp);
      return html('<script>IdentityProvider.close()</script>', { 'Set-Login': 'logged-in' });
    });
    await choose(t, 'active');
  },
  '',
);

scenario("Google's script: One Tap, while signed out", async (t, world, way) => {
  arrangeProvider(t, world);
  world.accounts([], t.idp);
  world.serve(t.rp, script(`(${signInScript})('${t.idp}')`));
  if (way.name === 'firefox') await t.fedcm.setSettings({ asChrome: [t.rp] });
  await t.open({ status: '' });
  await (await t.call("signIn('passive', 'required')")).fails('NetworkError', 'accounts-empty');
});
