// What a public page can reach on the user's machine. The browser is a person's here, and not a script's.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { takeOffer } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { exists, press, textOf, waitFor } from '../harness/pages.js';
import { ALICE, redirect, WELL_KNOWN } from '../harness/world.js';

const LOCAL = 'https://localhost';

/** A server on loopback that is no provider. `run` gets its port, and the requests that it has had. */
async function withLocalServer(run) {
  const received = [];
  const server = createServer(({ url }, response) => {
    received.push(url);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    await run(server.address().port, received);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** Opens `url` as a person would, after a visit to a provider on `host`. */
async function visit(t, s, host, options) {
  t.world.claim(host);
  await t.open({ idps: [`https://${host}`], ...options });
  await s.hideAutomation(t);
}

const local = (t, origin = LOCAL) => ({ providers: [t.provider({}, origin)] });

async function getAndOpen(t, s, options) {
  const call = await t.get(options);
  await takeOffer(s);
  return call;
}

async function signIn(t, s, options) {
  const call = await getAndOpen(t, s, options);
  const dialog = await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
  return dialog;
}

inEachBrowser(
  (it) => {
    it('a public page reaches no local server, as a config, a picture or a redirect', (t, world, s) =>
      withLocalServer(async (port, received) => {
        const admin = (host = 'localhost') => `http://${host}:${port}/admin?do=1`;
        await t.open();
        await s.hideAutomation(t);
        for (const host of ['localhost', 'LocalHost.', 'app.localhost', '0x7f.1', '2130706433'])
          await (await t.get({ configURL: admin(host) })).fails('NetworkError', 'local-network');

        world.serve('/hop.png', redirect(admin('[::ffff:127.0.0.1]')));
        world.config({ branding: { icons: [{ url: `${t.idp}/hop.png` }] } });
        world.accounts([{ ...ALICE, picture: admin() }]);
        const call = await getAndOpen(t, s);
        await t.expectWarning('url-left-out', admin());
        await t.expectWarning('url-left-out', `[::ffff:7f00:1]:${port}/admin?[redacted]`);
        await t.select();
        expect(await call.result()).toMatchObject({ token: 'token of alice' });

        world.serve(WELL_KNOWN, redirect('/hop'));
        world.serve('/hop', redirect(admin()));
        await (await getAndOpen(t, s)).fails('NetworkError', 'local-network');
        expect(received).toEqual([]);

        // A script may, which also shows that the server could have been reached.
        await s.showAutomation();
        await (await t.get()).fails('NetworkError', 'well-known-wrong-mime-type');
        expect(received).toEqual(['/admin?do=1']);
      }));

    it.firefox('the popup offers to allow it, once a site has been refused', async (t, _, s) => {
      const switchOf = 'input[name="localNetwork"]';
      await visit(t, s, 'localhost', { status: '' });
      const popup = await s.openExtensionPage('/popup.html', { beside: t });
      await t.page.bringToFront();
      await popup.evaluate(() => location.reload());
      await waitFor(popup, 'input[name="enabled"]');
      expect(await exists(popup, switchOf)).toBe(false);

      await (await t.get(local(t))).fails('NetworkError', 'local-network');
      await popup.evaluate(() => location.reload());
      await waitFor(popup, `${switchOf}:not(:checked)`);
      expect(await textOf(popup)).toContain('on your device or your network');
      await press(popup, switchOf);
      await expect.poll(() => s.command('getSettings')).toMatchObject({ localNetwork: [t.rp] });
      await signIn(t, s, local(t));

      await press(popup, switchOf);
      await expect.poll(() => s.command('getSettings')).toMatchObject({ localNetwork: [] });
      await (await t.get(local(t))).fails('NetworkError', 'local-network');
      await popup.bringToFront();
      await expectAccessible(popup);
    });

    it.logic('a local provider that has itself set a login status serves any site', async (t, world, s) => {
      await visit(t, s, 'localhost');
      world.accounts([{ ...ALICE, picture: 'https://pictures.localhost/face.png' }], LOCAL);
      const call = await getAndOpen(t, s, local(t));
      // That host is not played here, but the request for the picture which the provider chose does go out.
      const pictureStatus = async () =>
        (await t.log()).flatMap(({ events }) => events).find(({ resource }) => resource === 'picture')?.status;
      await expect.poll(pictureStatus).toBe(404);
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      await (await t.get(local(t, 'https://localhost:8443'))).fails('NetworkError', 'local-network');
    });

    it.logic('and lends another provider in the call none of its rights', async (t, world, s) => {
      await visit(t, s, 'localhost', { idps: [LOCAL, t.idp] });
      world.accounts([{ ...ALICE, picture: 'https://pictures.localhost/face.png' }]);
      await getAndOpen(t, s, { providers: [t.provider({}, LOCAL), t.provider()] });
      await t.expectWarning('url-left-out', 'pictures.localhost');
    });

    it.logic('a status that an accounts fetch or the user set does not count', async (t, world, s) => {
      world.claim('localhost');
      await t.open({ idps: [LOCAL], status: '' });
      await t.signIn(local(t));
      await s.command('setLoginStatus', { profile: 'default', origin: LOCAL, status: 'logged-in' });
      await s.hideAutomation(t);
      await (await t.get(local(t))).fails('NetworkError', 'local-network');
    });

    it.logic('a local page may use a local provider', async (t, _, s) => {
      await visit(t, s, 'printer.local', { url: 'https://printer.local/', status: '' });
      await signIn(t, s, local(t, 'https://printer.local'));
    });

    it.logic("the user's permission is for one site", async (t, world, s) => {
      await t.fedcm.setSettings({ localNetwork: [world.origin('other')] });
      await visit(t, s, 'printer.local', { status: '' });
      await (await t.get(local(t, 'https://printer.local'))).fails('NetworkError', 'local-network');
      await t.page.goto(world.origin('other'));
      await s.hideAutomation(t);
      await signIn(t, s, local(t, 'https://printer.local'));
    });

    it.logic(
      'the checker follows a public provider to no local host, unless the site is on one',
      async (t, world, s) => {
        world.claim('localhost');
        world.accounts([{ ...ALICE, picture: `${LOCAL}/face.png` }]);
        await t.open();
        const check = (rpOrigin) =>
          s.command('checkProvider', {
            configUrl: `${t.idp}/config.json`,
            clientId: 'client',
            rpOrigin,
            assertion: false,
          });
        expect(JSON.stringify(await check(t.rp))).toContain('is on this device or its network');
        expect(world.received(`${LOCAL}/face.png`)).toEqual([]);
        await check(LOCAL);
        expect(world.received(`${LOCAL}/face.png`)).toHaveLength(1);
      },
    );

    it.logic('the dialog has no link to a local host', async (t, world, s) => {
      const terms = `${t.rp}/terms`;
      world.serve('/metadata', { json: { privacy_policy_url: `${LOCAL}/admin`, terms_of_service_url: terms } });
      await t.open();
      await s.hideAutomation(t);
      const dialog = await signIn(t, s);
      expect(dialog.accounts[0]).toMatchObject({ termsOfServiceUrl: terms });
      expect(dialog.accounts[0]).not.toHaveProperty('privacyPolicyUrl');
      await t.expectWarning('url-left-out', `${LOCAL}/admin`);
    });
  },
  { windowless: true },
);
