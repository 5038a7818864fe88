// The setting `providerOverrides`. The page names `t.idp`, and another provider answers.
import { expect } from 'vitest';
import { toBugReport } from '../../lib/tools/log-views/bug-report.ts';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { offerOf, takeOffer } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE, BOB, html, redirect, script, WELL_KNOWN } from '../harness/world.js';
import { ANY, register, turnOn } from '../proposals/steps.js';

const LOCAL = 'https://localhost';

const lead = (t, ...pairs) =>
  t.fedcm.setSettings({
    providerOverrides: Object.fromEntries(pairs.map(([named, other]) => [named, `${other}/config.json`])),
  });

/** Logs in to both providers and opens the site. Resolves to the origin of the one that answers. */
async function override(t, { other = t.world.origin('other'), headers, ...options } = {}) {
  if (headers) t.world.serve(t.rp, html('', headers));
  await lead(t, [t.idp, other]);
  await t.open({ idps: [t.idp, other], ...options });
  return other;
}

const askedOrigins = (world) => [...new Set(world.fedcmRequests.map(({ url }) => new URL(url).origin))];
const lastCall = async (t) => (await t.log()).findLast(({ api }) => api === 'get');
const silently = async (t, options) => (await t.get({ mediation: 'silent', ...options })).result();

function calls(it) {
  it('the other provider answers with its own cookies, and the page sees its own URL', async (t, world) => {
    const other = world.origin('other');
    const cookie = { 'Set-Cookie': 'named=1; SameSite=None; Secure', 'Set-Login': 'logged-out' };
    world.serve('/session', ({ url }) => redirect(new URL(url).searchParams.get('next'), cookie));
    await override(t);
    const configURL = `${t.idp}/any/path.json?v=2`;
    const { credential, dialog } = await t.signIn({ configURL });
    expect(credential.configURL).toBe(configURL);
    expect(dialog.accounts).toMatchObject([{ idpConfigUrl: `${other}/config.json` }]);
    expect(askedOrigins(world)).toEqual([other]);
    const cookies = world.fedcmRequests.flatMap(({ headers }) => headers.cookie ?? []);
    expect(cookies).toEqual(['none=1', 'none=1']);
  });

  it.logic('connections are those of the other provider, for getUserInfo and disconnect too', async (t, world) => {
    const other = await override(t);
    world.accounts([BOB], other);
    await t.signIn();
    const frame = await t.embed(`${t.idp}/button`);
    const userInfo = (from) => t.call(`IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`, from);
    expect(await (await userInfo(frame)).result()).toMatchObject({ value: [{ email: BOB.email }] });
    await (await userInfo(await t.embed(`${other}/button`))).fails('InvalidStateError', 'user-info-cross-origin');

    await lead(t);
    await (await t.disconnect('bob')).fails('NetworkError', 'not-connected');
    await lead(t, [t.idp, other]);
    expect(await silently(t)).toMatchObject({ token: 'token of bob', configURL: t.provider().configURL });
    expect(await (await t.disconnect('bob')).result()).toEqual({ value: null });
    expect(world.received(`${other}/disconnect`)).toHaveLength(1);
    await (await userInfo(frame)).fails('NetworkError', 'not-connected');
    expect(askedOrigins(world)).toEqual([other]);
  });

  it.logic("the other provider's logged-out status stops a passive call", async (t, world) => {
    const other = await override(t);
    await t.open({ idps: [other], status: 'logged-out' });
    await (await t.get()).fails('NetworkError', 'idp-logged-out');
    expect(world.fedcmRequests).toEqual([]);
  });

  it.logic('a call waits for a disconnect that is under way', async (t, world) => {
    const other = await override(t);
    await t.signIn();
    world.serve(`${other}/disconnect`, { json: { account_id: 'alice' }, delay: 300 });
    await t.disconnect();
    await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
    expect(world.received(`${other}/assertion`)).toHaveLength(1);
  });

  it.logic("a sign-in ends the site's prompt in another tab", async (t, world, s) => {
    await override(t);
    await t.signIn();
    await t.fedcm.setSettings({ passivePrompts: 'notice' });
    const waiting = await t.get();
    await offerOf(s);
    const second = await s.newTab(world);
    await second.open({ idps: [] });
    expect(await silently(second)).toMatchObject({ isAutoSelected: true });
    await waiting.fails('NetworkError', 'settled-in-other-tab');
  });

  it.logic('it takes one step, and only from that very origin', async (t, world) => {
    const [other, sub] = [await override(t), world.origin('sub.idp')];
    await lead(t, [t.idp, other], [other, t.idp]);
    await t.signIn();
    expect(askedOrigins(world)).toEqual([other]);
    world.serve(WELL_KNOWN, { json: { provider_urls: [`${sub}/config.json`] } });
    await t.open({ idps: [sub] });
    await t.signIn({ providers: [t.provider({}, sub)] });
    expect(world.received(`${sub}/assertion`)).toHaveLength(1);
  });

  it.logic('two entries that lead to one provider are no duplicates', async (t, world) => {
    const [other, second] = [await override(t), world.origin('second')];
    await lead(t, [t.idp, other], [second, other]);
    const providers = [t.provider(), t.provider({ clientId: 'two' }, second)];
    const { credential, dialog } = await t.signIn({ providers, index: 1 });
    expect([dialog.ids, credential.configURL]).toEqual([['alice', 'alice'], `${second}/config.json`]);
    expect(t.assertion.client_id).toBe('two');
    expect(await silently(t, { providers })).toMatchObject({ isAutoSelected: true, configURL: providers[0].configURL });
    await t.signIn({ providers: [t.provider(), t.provider({}, other)] });
    await (await t.get({ providers: [t.provider(), t.provider()] })).fails('NetworkError', 'duplicate-provider');
  });

  it.logic("the other provider's well-known file counts, unless its own origin is skipped", async (t, world) => {
    const other = await override(t);
    world.serve(other + WELL_KNOWN, { status: 404 });
    await t.fedcm.setSettings({ skipWellKnown: [t.idp] });
    await (await t.get()).fails('NetworkError', 'well-known-http-error');
    await t.fedcm.setSettings({ skipWellKnown: [other] });
    await t.signIn();
  });

  it.logic('beside "any", a registered provider that is named or that answers is offered once', async (t, world) => {
    const other = world.origin('other');
    await turnOn(t);
    for (const idp of [t.idp, other]) await register(t, idp);
    await override(t);
    world.requests.length = 0;
    const { dialog, credential } = await t.signIn({ providers: [ANY, t.provider()] });
    expect([dialog.ids, credential.configURL]).toEqual([['alice'], t.provider().configURL]);
    expect(askedOrigins(world)).not.toContain(t.idp);
  });

  it.logic('the log, the checker and the redacted report are about the other provider', async (t, world) => {
    const [other, unused] = [world.origin('other'), world.origin('unused')];
    const configUrl = `${other}/config.json?key=hush`;
    await t.fedcm.setSettings({ providerOverrides: { [t.idp]: configUrl, [unused]: `${unused}/c` } });
    world.serve(`${other}/config.json`, { status: 500 });
    await t.open({ idps: [other] });
    const { message } = await (await t.get()).fails('NetworkError', 'config-http-error');
    expect(message).not.toContain(other);
    const entry = await lastCall(t);
    const named = t.provider().configURL;
    expect(entry.providers).toMatchObject([{ configURL: configUrl, inPlaceOf: named }]);
    expect(entry.events.map(({ text }) => text).join()).toContain(`${configUrl} answers in place of ${named}`);
    expect(checkRequestsOf(entry)).toMatchObject([{ configUrl }]);
    expect(toBugReport(entry, '1', 'browser')).toContain('It answers in place of another, by an override.');
    const report = toBugReport(entry, '1', 'browser', { addresses: true, providerWords: true });
    expect(report).toContain(`${other}/config.json?[redacted]\n  It answers in place of ${t.idp}, by`);
    expect(report).not.toMatch(/hush|unused/);
  });

  it.logic('a bad override is refused with its place, and changes nothing', async (t, world) => {
    const { providerOverrides } = await lead(t, [t.idp, world.origin('other')]);
    await expect(lead(t, [t.idp, 'http://other.example'])).rejects.toThrow(`${t.idp}: Expected https`);
    expect(await t.fedcm.setSettings({})).toMatchObject({ providerOverrides });
  });
}

function policies(it) {
  it.logic("connect-src is judged against the page's own URL", async (t, world) => {
    const other = await override(t, { headers: { 'Content-Security-Policy': `connect-src ${t.idp}` } });
    await t.signIn();
    world.requests.length = 0;
    await override(t, { headers: { 'Content-Security-Policy': `connect-src ${other}` } });
    const refused = await (await t.get()).fails('NetworkError', 'csp-connect-src');
    await lead(t);
    expect(await (await t.get()).result()).toEqual(refused);
    expect(world.fedcmRequests).toEqual([]);
  });

  it.logic("so is Connection-Allowlist, for the other provider's own files and pictures", async (t, world) => {
    const [apex, other, pictures] = ['other', 'id.other', 'pictures.other'].map(world.origin);
    world.serve(apex + WELL_KNOWN, { json: { provider_urls: [`${other}/config.json`] } });
    world.accounts(
      [
        { ...ALICE, picture: `${other}/face.png` },
        { ...BOB, picture: `${pictures}/face.png` },
      ],
      other,
    );
    await override(t, { other, headers: { 'Connection-Allowlist': `("${t.idp}/config.json")` } });
    const call = await t.get({ fields: [] });
    await t.expectWarning('url-left-out', pictures);
    await expect.poll(() => world.received(`${other}/face.png`)).toHaveLength(1);
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(await (await t.disconnect()).result()).toEqual({ value: null });

    world.requests.length = 0;
    await (await t.get({ providers: [t.provider({}, other)] })).fails('NetworkError', 'well-known-not-allowlisted');
    await override(t, { other, headers: { 'Connection-Allowlist': `("${other}" "${apex}")` } });
    await (await t.get()).fails('NetworkError', 'well-known-not-allowlisted');
    expect((await lastCall(t)).failure.detail).toContain(`own config URL, on ${t.idp},`);
    expect(world.fedcmRequests).toEqual([]);
  });
}

function localHosts(it) {
  /** As a person, whose local provider has set no login status that would allow it by itself. */
  async function visit(t, s, options) {
    t.world.claim('localhost');
    await override(t, { other: LOCAL, status: '', ...options });
    await s.hideAutomation(t);
  }

  it('the override allows its local host, and only to calls that it applies to', async (t, world, s) => {
    await visit(t, s);
    world.accounts([{ ...ALICE, picture: 'https://pictures.localhost/face.png' }], LOCAL);
    const call = await t.get();
    await takeOffer(s);
    // That host is not played here, but the request for the picture which the provider chose does go out.
    const pictureStatus = async () =>
      (await lastCall(t))?.events.find(({ resource }) => resource === 'picture')?.status;
    await expect.poll(pictureStatus).toBe(404);
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    await (await t.get({ providers: [t.provider({}, LOCAL)] })).fails('NetworkError', 'local-network');
    expect(await (await t.disconnect()).result()).toEqual({ value: null });
  });

  it.logic('other providers in the same call gain nothing', async (t, world, s) => {
    const third = world.origin('third');
    await visit(t, s, { idps: [LOCAL, third] });
    world.accounts([{ ...BOB, picture: `${LOCAL}/admin.png` }], third);
    await t.get({ providers: [t.provider(), t.provider({}, third), { ...t.provider(), configURL: `${LOCAL}/admin` }] });
    await takeOffer(s);
    expect((await t.dialog()).ids).toEqual(['alice', 'bob']);
    await t.expectWarning('url-left-out', `${LOCAL}/admin.png`);
    expect(world.requests.filter(({ url }) => url.startsWith(`${LOCAL}/admin`))).toEqual([]);
  });

  it.logic('an override that leads to a public provider allows no local host', async (t, world, s) => {
    const other = world.origin('other');
    await visit(t, s, { other });
    world.accounts([{ ...ALICE, picture: `${LOCAL}/admin.png` }], other);
    await t.get();
    await takeOffer(s);
    await t.expectWarning('url-left-out', `${LOCAL}/admin.png`);
    expect(world.received(`${LOCAL}/admin.png`)).toEqual([]);
  });

  it.slow('its login and continuation windows open, under a list that has only the named one', async (t, world, s) => {
    await visit(t, s, { headers: { 'Connection-Allowlist': `("${t.idp}")` } });
    world.accounts([], LOCAL);
    world.serve(`${LOCAL}/login`, (request) => {
      world.accounts([ALICE], LOCAL);
      return world.standard(request);
    });
    world.serve(`${LOCAL}/assertion`, { json: { continue_on: '/continue' } });
    world.serve(`${LOCAL}/continue`, script('IdentityProvider.resolve("continued")'));
    await t.page.bringToFront();
    const call = await t.get({ mode: 'active' });
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'continued', configURL: t.provider().configURL });
    expect(world.received(`${LOCAL}/login`)).toHaveLength(1);
  });
}

inEachBrowser((it) => [calls, policies, localHosts].map((declare) => declare(it)), { windowless: true });
