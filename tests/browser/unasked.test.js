// In a person's browser, nothing is sent until they ask.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import {
  connect,
  holdBack,
  offerOf,
  openAsPerson,
  pickFirst,
  promptOf,
  sentTo,
  statusOf,
  takeOffer,
} from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { pointAtNotice, waitForNotice } from '../harness/notice.js';
import { check } from '../harness/property.js';
import { ALICE, BOB, html, redirect, WELL_KNOWN } from '../harness/world.js';

const ONE_TRY = [WELL_KNOWN, '/accounts', '/config.json'];
const COOKIES = { none: [], lax: ['s=1; SameSite=Lax; Secure'], crossSite: ['s=1; SameSite=None; Secure'] };

function setsCookies(world, lines, idp = world.idp) {
  world.serve(`${idp}/session`, ({ url }) => redirect(new URL(url).searchParams.get('next'), { 'Set-Cookie': lines }));
}

const abortableGet = (t, options) =>
  t.call(
    `navigator.credentials.get({ ...${JSON.stringify(t.options(options))}, signal: (stop = new AbortController()).signal })`,
  );

const provider = fc.record({
  status: fc.constantFrom('logged-in', 'logged-out', 'unknown', 'unknown'),
  cookies: fc.constantFrom('none', 'lax', 'crossSite', 'crossSite'),
  isConnected: fc.boolean(),
  fault: fc.constantFrom([], ['/accounts', 401], ['/accounts', 503], ['/config.json', 404]),
});
const step = fc.record({
  onConnectedSite: fc.boolean(),
  api: fc.constantFrom('get', 'get', 'get', 'get', 'disconnect', 'getUserInfo'),
  named: fc.constantFrom([0], [1], [0, 1], [1, 0]),
  mediation: fc.constantFrom('required', 'required', 'optional', 'silent'),
  abortsAtOnce: fc.constantFrom(false, false, true),
  thenSleeps: fc.constantFrom(false, false, false, true),
});

async function setUp(t, s, providers) {
  const { world } = t;
  const idps = providers.map((_, index) => world.origin(`idp${index}`));
  for (const [index, { status, cookies, isConnected, fault }] of providers.entries()) {
    const idp = idps[index];
    setsCookies(world, COOKIES[cookies], idp);
    world.accounts([{ ...ALICE, picture: `${idp}/face.png` }], idp);
    if (fault[0]) world.serve(idp + fault[0], { status: fault[1] });
    await t.open({ idps: [idp] });
    await s.command('setLoginStatus', { profile: 'default', origin: idp, status });
    if (isConnected) await connect(t, s, idp);
  }
  return idps;
}

/** Makes one call, and lets it run until it has ended or waits for the user. */
async function takeStep(t, s, idps, { onConnectedSite, api, named, mediation, abortsAtOnce, thenSleeps }) {
  const providers = named.map((index) => t.provider({ accountHint: 'alice' }, idps[index]));
  await t.page.goto(onConnectedSite ? t.rp : t.world.origin('other'));
  await s.hideAutomation(t);
  if (api === 'get') {
    const call = await abortableGet(t, { providers, mediation });
    const isWaiting = async () => (await s.command('getDialogs')).some(({ awaitsProviders }) => !awaitsProviders);
    const ended = call.result().then(() => Object.assign(call, { hasEnded: true }));
    if (!abortsAtOnce) await expect.poll(async () => call.hasEnded || isWaiting(), { interval: 5 }).toBe(true);
    await t.page.evaluate('stop.abort()');
    await ended;
  } else {
    const frame = api === 'getUserInfo' ? await t.embed(`${idps[named[0]]}/frame`) : t.page;
    const owner = api === 'getUserInfo' ? 'IdentityProvider' : 'IdentityCredential';
    await (await t.call(`${owner}.${api}(${JSON.stringify(providers[0])})`, frame)).result();
  }
  if (thenSleeps) await s.background.sleep();
}

/** Which of the cases lets a provider have requests. */
function allowanceOf({ status, cookies, isConnected }, index, steps) {
  const mayUseConnection = ({ onConnectedSite, api, named, mediation }) =>
    onConnectedSite && (api === 'get' ? named.includes(index) && mediation !== 'required' : named[0] === index);
  if (isConnected && steps.some(mayUseConnection)) return 'connected';
  return status === 'unknown' && cookies === 'crossSite' ? 'one try' : 'nothing';
}

async function checkSequences(s, runs) {
  const seen = new Set();
  const property = fc.asyncProperty(
    fc.tuple(provider, provider),
    fc.array(step, { minLength: 3, maxLength: 5 }),
    async (providers, steps) => {
      const t = await s.newTab();
      const idps = await setUp(t, s, providers);
      for (const one of steps) await takeStep(t, s, idps, one);
      await sleep(s.name === 'node' ? 15 : 300);
      await t.page.close();
      for (const [index, idp] of idps.entries()) {
        const [allowance, sent] = [allowanceOf(providers[index], index, steps), sentTo(t.world, idp)];
        const allowed = { nothing: [], 'one try': ONE_TRY, connected: [...ONE_TRY, '/assertion', '/disconnect'] };
        expect(sent.filter((path) => !allowed[allowance].includes(path))).toEqual([]);
        if (allowance === 'one try') expect(sent).toEqual([...new Set(sent)]);
        if (allowance === 'nothing' || sent.length > 0) seen.add(allowance);
      }
    },
  );
  await check(property, runs);
  expect([...seen].sort()).toEqual(['connected', 'nothing', 'one try']);
}

inEachBrowser((it, name) => {
  it.logic('no sequence of calls causes a request, but for a connected provider or one try', (_, __, s) =>
    checkSequences(s, name === 'node' ? 60 : 15),
  );

  it("a logged-in provider's notice needs no request, and a click gets the accounts of that moment", async (t, world, s) => {
    await openAsPerson(t, s);
    const call = await t.get();
    await waitForNotice(t.page);
    expect([await call.isPending(), world.fedcmRequests]).toEqual([true, []]);
    expect(JSON.stringify(await t.log())).toContain('Nothing more is sent until the user opens the prompt.');
    world.accounts([BOB]);
    await t.page.mouse.click(...(await pointAtNotice(t.page)));
    await (await s.dialogPage()).click('[data-action=continue]');
    expect(await call.result()).toMatchObject({ token: 'token of bob' });
    expect(sentTo(world)).toEqual([WELL_KNOWN, '/accounts', '/assertion', '/config.json', '/metadata']);
  });

  it.logic('the badge needs none either', async (t, world, s) => {
    await t.fedcm.setSettings({ passivePrompts: 'badge' });
    await openAsPerson(t, s);
    const call = await t.get();
    await offerOf(s);
    expect([await call.isPending(), world.fedcmRequests]).toEqual([true, []]);
    await takeOffer(s);
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.slow('with the setting "window", nothing is sent before the window is open', async (t, world, s) => {
    await t.fedcm.setSettings({ passivePrompts: 'window' });
    await openAsPerson(t, s);
    await s.hideTab(t);
    const call = await t.get();
    await offerOf(s);
    expect([await call.isPending(), world.fedcmRequests]).toEqual([true, []]);
    await t.page.bringToFront();
    await (await s.dialogPage()).click('[data-action=continue]');
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.slow('a user who opens the offer of a broken provider is told so', async (t, world, s) => {
    world.serve('/config.json', { status: 503 });
    await openAsPerson(t, s);
    const call = await t.get();
    await takeOffer(s);
    await call.fails('NetworkError', 'config-http-error');
    await s.dialogPage('Error');
  });

  it.logic('a provider that the page may not reach is not offered', async (t, world, s) => {
    world.serve(t.rp, html('', { 'Connection-Allowlist': '(response-origin)' }));
    await openAsPerson(t, s);
    await (await t.get()).fails('NetworkError', 'config-not-allowlisted');
  });

  it.logic('an automatic sign-in asks only the connected provider, and for no picture', async (t, world, s) => {
    const other = world.origin('other');
    world.accounts([{ ...ALICE, picture: `${t.idp}/face.png` }]);
    await connect(t, s);
    await openAsPerson(t, s, { idps: [t.idp, other] });
    const call = await t.get({ providers: [t.provider({}, other), t.provider()], mediation: 'optional' });
    expect(await call.result()).toMatchObject({ token: 'token of alice', isAutoSelected: true });
    expect([sentTo(world), sentTo(world, other)]).toEqual([
      [WELL_KNOWN, '/accounts', '/assertion', '/config.json'],
      [],
    ]);
  });

  it.logic('a connected provider whose session has ended is offered, with its login page', async (t, world, s) => {
    world.serve('/accounts', { status: 401 });
    await connect(t, s);
    await openAsPerson(t, s);
    await t.get({ mediation: 'optional' });
    await takeOffer(s);
    await promptOf(s, 'ConfirmIdpLogin');
  });

  it.logic("a slow connected provider holds up neither another's offer, nor its own sign-in", async (t, world, s) => {
    const other = world.origin('other');
    const release = holdBack(world, '/accounts');
    await connect(t, s);
    await openAsPerson(t, s, { idps: [t.idp, other] });
    const call = await t.get({ providers: [t.provider(), t.provider({}, other)], mediation: 'optional' });
    expect((await offerOf(s)).view.providers).toMatchObject([{ configUrl: `${other}/config.json` }]);
    release();
    expect(await call.result()).toMatchObject({ isAutoSelected: true });
  });

  it('an unknown provider with a cookie gets one try, and is then offered', async (t, world, s) => {
    setsCookies(world, ['s=1; SameSite=None; Secure; Path=/accounts']);
    world.accounts([{ ...ALICE, picture: `${t.idp}/face.png` }]);
    await openAsPerson(t, s);
    await t.get();
    await waitForNotice(t.page);
    expect([sentTo(world), await statusOf(t, s)]).toEqual([ONE_TRY, 'logged-in']);
  });

  it('one without such a cookie gets nothing, and the log names those withheld', async (t, world, s) => {
    const [idp, sibling] = [world.origin('login.idp'), world.origin('www.idp')];
    setsCookies(world, ['session=1; SameSite=Lax; Secure'], idp);
    await openAsPerson(t, s, { idps: [idp, sibling], status: '' });
    await (await t.get({ providers: [t.provider({}, idp)] })).fails('NetworkError', 'idp-no-cookies');
    await t.expectWarning('cookie-withheld', '"session": it has SameSite=Lax');
    expect(world.fedcmRequests).toEqual([]);
  });

  it.logic("a same-site provider's Lax cookie earns the try, and our marker cookie does not", async (t, world, s) => {
    const idp = world.origin('login.rp');
    const providers = [t.provider({}, idp)];
    await connect(t, s, idp);
    await openAsPerson(t, s, { idps: [] });
    await (await t.get({ providers })).fails('NetworkError', 'idp-no-cookies');
    setsCookies(world, COOKIES.lax, idp);
    await openAsPerson(t, s, { idps: [idp] });
    await t.get({ providers });
    await offerOf(s);
  });

  it.logic('the try is for a whole site, however it ends, until a reset', async (t, world, s) => {
    const second = world.origin('second.idp');
    world.serve('/accounts', { status: 503 });
    await openAsPerson(t, s, { idps: [t.idp, second], status: '' });
    await (await t.get()).fails('NetworkError', 'accounts-http-error');
    await s.background.sleep();
    for (const idp of [t.idp, second])
      await (await t.get({ providers: [t.provider({}, idp)] })).fails('NetworkError', 'idp-status-unknown');
    expect([sentTo(world), sentTo(world, second)]).toEqual([ONE_TRY, []]);
    await t.fedcm.resetState();
    await (await t.get()).fails('NetworkError', 'accounts-http-error');
  });

  it.logic('a page that aborts and calls again does not waste it', async (t, world, s) => {
    const release = holdBack(world, '/config.json');
    await openAsPerson(t, s, { status: '' });
    const first = await abortableGet(t);
    await expect.poll(() => sentTo(world)).toContain('/config.json');
    await t.page.evaluate('stop.abort()');
    await first.fails('AbortError');
    expect(await (await t.get()).isPending()).toBe(true);
    release();
    await offerOf(s);
    expect(sentTo(world)).toEqual(ONE_TRY);
  });

  it.logic('a local provider needs no cookie, and is tried each time', async (t, world, s) => {
    const idp = 'https://idp.localhost';
    const providers = [t.provider({}, idp)];
    world.claim('idp.localhost');
    world.serve(`${idp}/accounts`, { status: 503 });
    await t.fedcm.setSettings({ localNetwork: [t.rp] });
    await openAsPerson(t, s, { idps: [] });
    await (await t.get({ providers })).fails('NetworkError', 'accounts-http-error');
    world.accounts([ALICE], idp);
    await t.get({ providers });
    await offerOf(s);
  });
});
