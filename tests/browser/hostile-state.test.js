// Pages that try to learn, reset or keep the state that is the user's.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { clearCookies, stored } from '../harness/state.js';
import { html, PNG, script } from '../harness/world.js';

const abortable = (options) =>
  `navigator.credentials.get({ ...${JSON.stringify(options)}, signal: (window.controller = new AbortController()).signal })`;

inEachBrowser(
  (it) => {
    it.logic('stalling its own provider and aborting tells a page nothing of another', async (t, world) => {
      await t.fedcm.setDelayEnabled(true);
      const own = world.origin('own');
      world.serve(`${own}/accounts`, () => undefined);
      const printed = [];
      t.page.on('console', (message) => printed.push(message.text()));
      for (const [index, status] of ['logged-out', 'logged-in'].entries()) {
        await t.open({ status });
        const call = await t.call(abortable(t.options({ providers: [t.provider(), t.provider({}, own)] })));
        await expect.poll(() => world.received(`${own}/accounts`)).toHaveLength(index + 1);
        await t.page.evaluate('controller.abort("mine")');
        expect(await call.result()).toEqual({ reason: 'mine' });
      }
      expect(printed).toEqual([]);
    });

    it.logic(
      'the allowance of abandoned calls counts those that showed nothing, and outlasts a sleep',
      async (t, world, s) => {
        world.serve('/config.json', () => undefined);
        await t.open();
        for (let count = 1; count <= 8; count++) {
          const call = await t.call(abortable(t.options()));
          await expect.poll(() => world.received('/config.json')).toHaveLength(count);
          await t.page.evaluate('controller.abort()');
          await call.result();
        }
        await t.log();
        await s.background.sleep();
        await (await t.get()).fails('NetworkError', 'too-many-windows');
        world.config({});
        await t.page.goto(world.origin('other'));
        await t.signIn();
      },
    );

    it.logic("a third party's Clear-Site-Data does not renew its unseen fetch", async (t, world) => {
      world.serve('/clear', html('', { 'Clear-Site-Data': '"cookies"' }));
      await t.open({ status: 'logged-out' });
      await t.page.evaluate(`fetch('${t.idp}/clear', { credentials: 'omit' }).then(() => {})`);
      await (await t.get()).fails('NetworkError', 'idp-logged-out');
    });

    const LOSSES = {
      'Clear-Site-Data': "fetch('/clear').then(() => {})",
      'junk cookies': "for (let i = 0; i < 400; i++) document.cookie = 'j' + i + '=1; Secure; Priority=High'",
    };
    for (const [loss, code] of Object.entries(LOSSES)) {
      const declare = loss === 'junk cookies' ? it.chromium : it.firefox;
      declare(`a page cannot lift its cooldown with ${loss}, and clearing all cookies does`, async (t, world, s) => {
        world.serve(`${t.rp}/clear`, html('', { 'Clear-Site-Data': '"cookies"' }));
        await s.answerWithoutWindows(t);
        await t.open();
        await t.signIn();
        const call = await t.get();
        await t.dismiss();
        await call.result();
        await t.page.evaluate(code);
        await (await t.get()).fails('NetworkError', 'cooldown');
        await clearCookies(s);
        await t.signIn();
      });
    }

    it.chromium(
      "a cookie named like the marker keeps no connection through the user's clearing",
      async (t, world, s) => {
        const forged = 'fedcm-mediator-marker=1; Secure; HttpOnly; Path=/; SameSite=Strict';
        world.serve(`${t.rp}/forge`, html('', { 'Set-Cookie': forged }));
        await s.answerWithoutWindows(t);
        await t.open();
        await t.signIn();
        await clearCookies(s, new URL(t.rp).host);
        await t.page.goto(`${t.rp}/forge`);
        expect((await stored(s, world)).connections).toEqual([]);
      },
    );

    it.logic('calls with many deep host names leave later connections clearable', async (t, world, s) => {
      await t.page.goto(t.rp);
      for (let round = 0; round < 5; round++) {
        const idps = Array.from({ length: 10 }, (_, index) => world.origin(`a.b.c.d.e.f.g.evil${round}x${index}`));
        for (const idp of idps) {
          world.serve(`${idp.replace('a.b.c.d.e.f.g.', '')}/.well-known/web-identity`, {
            json: { provider_urls: [`${idp}/config.json`] },
          });
          world.accounts([], idp);
        }
        await (await t.get({ providers: idps.map((idp) => t.provider({}, idp)) })).fails(
          'NetworkError',
          'accounts-empty',
        );
      }
      await t.open();
      await t.signIn();
      await clearCookies(s, new URL(t.rp).host);
      expect((await stored(s, world)).connections).toEqual([]);
    });

    it("an image counts by the document that shows it, whoever's style sheet names it", async (t, world, s) => {
      const third = world.origin('third');
      const show = async (page, sheet, image) => {
        const css = `html { background: url(${image}/out.png?${world.requests.length}) }`;
        world.serve(`${image}/out.png`, { type: 'image/png', body: PNG, headers: { 'Set-Login': 'logged-out' } });
        world.serve(`${sheet}/style.css`, { type: 'text/css', body: css });
        world.serve(page, html(`<link rel="stylesheet" href="${sheet}/style.css">`));
        await t.page.goto(page);
        await expect.poll(() => world.received(`${image}/out.png`)).toHaveLength(1);
      };
      await t.open({ idps: [t.idp, third] });
      await t.log();
      await show(t.rp, third, third);
      await t.expectWarning('login-status-ignored', 'another site');
      await show(t.idp, third, t.idp);
      await expect
        .poll(async () => (await stored(s, world)).logins)
        .toEqual(['https://idp.test logged-out', 'https://third.test logged-in']);
    });

    it.firefox('a page that stops pagehide takes its dialog along, and blocks no later call', async (t, world, s) => {
      world.serve(t.rp, script("addEventListener('pagehide', (event) => event.stopImmediatePropagation(), true)"));
      await t.open();
      await t.get();
      await t.dialog();
      await t.page.evaluate(`void setTimeout(() => { location = '${world.origin('next')}/'; })`);
      await s.expectNothingLeft();
      await t.expectCause('document-gone');

      await t.open();
      await t.get();
      await t.dialog();
      world.serve(world.origin('next'), script(`track(navigator.credentials.get(${JSON.stringify(t.options())}))`));
      await t.page.goto(world.origin('next'));
      await expect.poll(async () => (await t.fedcm.getTitle().catch(() => ({}))).title).toContain('next-');
      await t.select();
      expect(await t.tracked(0).result()).toMatchObject({ token: 'token of alice' });
      expect(world.received('/assertion').map(({ headers }) => headers.origin)).toEqual([world.origin('next')]);
    });

    it.slow("a flood of Set-Login keeps its order, and another tab's call is served", async (t, world, s) => {
      const noisy = await s.newTab(world);
      const origin = world.origin('noisy');
      world.serve(`${origin}/flip`, ({ url }) =>
        html('', { 'Set-Login': url.endsWith('1') ? 'logged-in' : 'logged-out' }),
      );
      world.serve(`${origin}/last`, html('', { 'Set-Login': 'logged-in' }));
      await t.open({ status: 'logged-out' });
      await noisy.page.goto(origin);
      await noisy.page.evaluate("Promise.all(Array.from({ length: 600 }, (_, n) => fetch('/flip?' + n + (n % 2))))");
      await (await t.get()).fails('NetworkError');
      await noisy.page.evaluate("fetch('/last').then(() => {})");
      expect((await stored(s, world)).logins).toEqual(['https://idp.test logged-out', 'https://noisy.test logged-in']);
    });
  },
  { isolateSites: true },
);
