import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, textOf } from '../harness/pages.js';
import { reached } from '../harness/reached-codes.js';
import { ALICE, BOB, CAROL, html, script, WELL_KNOWN } from '../harness/world.js';
import { ANY, register, startRegistering, turnOn } from './steps.js';

const registered = async (s) => (await s.command('getState'))[0].registrations?.map(({ configUrl }) => configUrl);
const toProvider = (world, idp) => world.fedcmRequests.filter(({ url }) => url.startsWith(idp));

inEachBrowser((it) => {
  it.logic('with the setting off nothing changes, and the log points to it', async (t, world) => {
    await t.open();
    expect(await t.page.evaluate("'register' in IdentityProvider")).toBe(false);
    for (const [options, message] of [
      [{ providers: [ANY] }, 'Provider 1 information is incomplete.'],
      [
        { mode: 'active', providers: [t.provider(), t.provider({}, world.origin('second'))] },
        'Active mode is not currently supported with multiple identity providers.',
      ],
    ]) {
      expect(await (await t.get(options)).fails('InvalidStateError', 'provider-incomplete')).toMatchObject({ message });
      await expect.poll(() => t.fedcm.explainLastFailure()).toContain(`${message} That needs the setting "proposals"`);
    }
    await t.signIn();
    expect(world.requests.filter(({ url }) => url.includes('//web-identity.'))).toEqual([]);
  });

  it.logic('a page with a Connection-Allowlist gets no registered provider, whatever it lists', async (t, world) => {
    await turnOn(t);
    await register(t);
    world.serve(t.rp, html('', { 'Connection-Allowlist': `("${t.idp}")` }));
    await t.page.goto(t.rp);
    await (await t.get({ providers: [ANY] })).fails('NetworkError', 'no-registered-provider');
    expect(world.received('/accounts')).toEqual([]);
    await t.signIn();
  });

  it.chromium(
    'a provider registers with consent, and signs in to a site that learns of it only then',
    async (t, world, s) => {
      await turnOn(t);
      const idp = world.origin('me.host');
      world.config({ types: ['indieauth'] }, idp);
      world.serve(world.origin('host') + WELL_KNOWN, { status: 404 });
      world.serve(t.rp, html('', { 'Content-Security-Policy': "connect-src 'self'" }));
      const registering = await startRegistering(t, idp);
      await expectAccessible(await s.dialogPage('RegisterIdp'));
      expect(await registered(s)).toBeUndefined();
      expect(await t.fedcm.getTitle()).toEqual({
        title: `Use ${new URL(world.origin('host')).host} to sign in to other sites?`,
      });
      await t.fedcm.clickDialogButton('RegisterIdpContinue');
      expect(await registering.result()).toEqual({ value: true });

      await t.page.goto(t.rp);
      await t.page.evaluate(
        "window.reports = []; addEventListener('securitypolicyviolation', (e) => reports.push(e.blockedURI))",
      );
      const call = await t.get({ providers: [{ ...ANY, type: 'indieauth', nonce: 'n' }] });
      expect((await t.dialog()).ids).toEqual(['alice']);
      expect(JSON.stringify(toProvider(world, idp))).not.toMatch(/rp-w|client_id|metadata/);
      await click(await s.dialogPage(), '[data-action="continue"]');
      expect(await textOf(await s.dialogPage('SignUpPermission'))).toContain('privacy policy');
      await t.fedcm.selectAccount('alice');
      expect(await call.result()).toEqual({
        token: 'token of alice',
        isAutoSelected: false,
        configURL: `${idp}/config.json`,
      });
      expect(t.assertion).toMatchObject({ client_id: 'client', nonce: 'n' });
      expect(await t.page.evaluate('reports')).toEqual([]);
    },
  );

  it.logic(
    'a returning user is signed in unasked, with no request to providers that the site does not know',
    async (t, world) => {
      await turnOn(t);
      const other = world.origin('other');
      world.serve(WELL_KNOWN, { status: 404 });
      await register(t);
      await t.page.goto(t.rp);
      await t.signIn({ providers: [ANY] });
      await register(t, other);
      await t.page.goto(t.rp);
      world.requests.length = 0;
      const again = await t.get({ providers: [ANY], mediation: 'optional' });
      expect(await again.result()).toMatchObject({ isAutoSelected: true, configURL: t.provider().configURL });
      expect(toProvider(world, other)).toEqual([]);
      // The well-known file still guards a URL that the site chooses, unless it only disconnects.
      await (await t.get()).fails('NetworkError', 'well-known-http-error');
      expect(await (await t.disconnect()).result()).toEqual({ value: null });
    },
  );

  it.logic('"any" is filtered by type, stands beside named providers, and counts as one of ten', async (t, world) => {
    await turnOn(t);
    const [solid, named] = [world.origin('solid'), world.origin('named')];
    world.config({ types: ['indieauth'] });
    world.config({ types: ['solid', 'oidc'] }, solid);
    world.accounts([BOB], solid);
    world.accounts([CAROL], named);
    for (const idp of [t.idp, solid]) await register(t, idp);
    await t.open({ idps: [named] });
    async function offered(providers, mode) {
      const call = await t.get({ providers, mode });
      const { ids } = await t.select(0);
      await call.result();
      return ids.sort();
    }
    expect(await offered([{ ...ANY, type: 'solid' }, t.provider({}, named)])).toEqual(['bob', 'carol']);
    expect(world.received('/accounts')).toEqual([]);
    expect(await offered([ANY], 'active')).toEqual(['alice', 'bob']);
    const nine = Array.from({ length: 8 }, (_, index) => t.provider({ configURL: `${named}/missing${index}` }));
    expect(await offered([ANY, t.provider(), ...nine])).toEqual(['alice', 'bob']);
    await (await t.get({ providers: [{ ...ANY, type: 'saml' }] })).fails('NetworkError', 'no-registered-provider');
  });

  it.logic('a site gets the same error and console line, whatever is registered', async (t, world) => {
    await turnOn(t);
    const printed = [];
    t.page.on('console', (message) => message.text().includes('FedCM Mediator') && printed.push(message.text()));
    async function observe(mode) {
      await t.page.goto(t.rp);
      printed.length = 0;
      const outcome = await (await t.get({ mode, providers: [{ ...ANY, type: 'wanted' }] })).result();
      await expect.poll(() => printed).not.toEqual([]);
      return { outcome, printed: [...printed] };
    }
    const withNone = await observe();
    expect(withNone).toMatchObject({
      outcome: { name: 'NetworkError' },
      printed: [expect.stringContaining('[cause-withheld]')],
    });
    reached('cause-withheld');
    expect(await observe('active')).toEqual(withNone);
    const broken = world.origin('broken');
    world.config({ types: ['other'], account_label: 5 });
    for (const idp of [t.idp, broken]) await register(t, idp);
    world.serve(`${broken}/config.json`, { status: 500 });
    for (const mode of ['passive', 'active']) expect(await observe(mode)).toEqual(withNone);
    const failing = t.provider({ configURL: `${broken}/config.json` });
    await (await t.get({ mode: 'active', providers: [failing, { ...ANY, type: 'wanted' }] })).fails('NetworkError');
    expect((await t.log()).at(-1).events.map(({ kind }) => kind)).not.toContain('dialog');
  });

  it.logic(
    'a registered provider gets no hint, and no sign of which other site is asking, before the pick',
    async (t, world) => {
      await turnOn(t);
      await register(t);
      world.accounts([{ ...ALICE, login_hints: [] }]);
      await t.page.goto(t.rp);
      await t.get({ providers: [{ ...ANY, loginHint: 'the-site' }] });
      await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
      await expect.poll(() => world.received('/login').map(({ url }) => url)).toEqual([`${t.idp}/login`]);
      expect(world.received('/accounts')[0].headers).toMatchObject({
        cookie: 'none=1',
        'sec-fetch-site': 'cross-site',
      });
    },
  );

  it.logic(
    'registering is refused without consent, activation, a top-level page of its own, or a config',
    async (t, world, s) => {
      await turnOn(t);
      const declined = await startRegistering(t);
      await t.dismiss('RegisterIdp');
      await declined.fails('NotAllowedError', 'registration-declined');
      await (await startRegistering(t, t.idp, { url: `${t.idp}/page` })).fails(
        'NotAllowedError',
        'registration-invalid-config',
      );
      await t.expectWarning('config-wrong-mime-type');
      await (await startRegistering(t, t.idp, { url: `${t.rp}/config.json` })).fails(
        'NotAllowedError',
        'registration-not-allowed',
      );

      const call = (method) => `IdentityProvider.${method}('${t.idp}/config.json')`;
      world.serve('/unasked', script(`track(${call('register')})`));
      await t.page.goto(world.origin('elsewhere'));
      await t.page.goto(`${t.idp}/unasked`);
      expect(await t.tracked(0).result()).toMatchObject({
        message: expect.stringContaining('no transient user activation'),
      });
      await t.page.goto(t.rp);
      const frame = await t.embed(`${t.idp}/`);
      for (const method of ['register', 'unregister'])
        await (await t.call(call(method), frame)).fails('NotAllowedError');
      expect(await registered(s)).toBeUndefined();
      await s.expectNothingLeft();
    },
  );

  it.slow('a registration goes by unregister(), in State and with cookies, and is exported', async (t, world, s) => {
    await turnOn(t);
    const { configURL } = t.provider();
    await register(t, t.idp, { status: '' });
    await t.activate();
    expect(await (await t.call(`IdentityProvider.register('${configURL}#again')`)).result()).toEqual({ value: true });
    expect(await registered(s)).toEqual([configURL]);
    const text = await s.command('exportState');
    await (await t.call(`IdentityProvider.unregister('${configURL}')`)).result();
    expect(await registered(s)).toBeUndefined();

    await s.command('importState', { text });
    const options = await s.openExtensionPage('/options.html#state');
    await expect.poll(() => textOf(options, '[aria-label="Registered providers"]')).toContain(configURL);
    await click(options, 'button[name="unregister"]');
    await expect.poll(() => registered(s)).toBeUndefined();

    await t.page.bringToFront();
    await register(t, t.idp, { status: '' });
    await register(t, world.origin('kept'), { status: '' });
    const clear = async (api, domain) => {
      for (const { name, path } of await api.cookies.getAll({ domain }))
        await api.cookies.remove({ name, url: `https://${domain}${path}` });
    };
    await s.inExtension(clear, new URL(t.idp).host);
    expect(await registered(s)).toEqual([`${world.origin('kept')}/config.json`]);
  });
});
