import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { FULL_ONLY } from '../harness/suite.js';
import { ALICE, approved, redirect, WELL_KNOWN } from '../harness/world.js';

inEachBrowser(
  (it) => {
    it("a page's own fetch to the same URL, during a sign-in, never gets our headers", async (t, world, s) => {
      const held = Promise.withResolvers();
      world.serve('/assertion', (request) =>
        request.form.account_id ? held.promise.then(() => world.standard(request)) : { json: {} },
      );
      await s.inExtension(({ webRequest }, url) => {
        const listener = (details) => {
          if (details.method !== 'POST') return;
          window.markedUrl = details.url;
          webRequest.onBeforeRequest.removeListener(listener);
        };
        webRequest.onBeforeRequest.addListener(listener, { urls: [`${url}*`] });
      }, `${t.idp}/assertion`);
      await t.open();
      const call = await t.get();
      await t.select();
      await expect.poll(() => world.received('/assertion')).toHaveLength(1);
      // Even a page that had learnt the secret fragment, from itself or from a worker, where there is no tab.
      await expect.poll(() => s.inExtension(() => window.markedUrl)).toMatch(/assertion#.{36}$/);
      await t.page.evaluate(
        async (urls) => {
          const code = `Promise.all(${JSON.stringify(urls)}.map((url) => fetch(url, { method: 'POST' })))`;
          const worker = new SharedWorker(
            URL.createObjectURL(new Blob([`onconnect = (e) => ${code}.then(() => e.ports[0].postMessage(1))`])),
          );
          await Promise.all([
            new Function(`return ${code}`)(),
            new Promise((onmessage) => Object.assign(worker.port, { onmessage })),
          ]);
        },
        [`${t.idp}/assertion`, await s.inExtension(() => window.markedUrl)],
      );
      const own = world
        .received('/assertion')
        .slice(1)
        .map(({ headers }) => [headers['sec-fetch-dest'], headers.cookie]);
      expect(own).toEqual(Array(4).fill(['empty', undefined]));
      held.resolve();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      await s.expectNothingLeft();
    });

    it.slow('20 tabs of different RPs signing in at once each send their own Origin', async (_, world, s) => {
      const rps = Array.from({ length: 20 }, (_, index) => world.origin(`rp${index}`));
      const allArrived = Promise.withResolvers();
      world.serve('/assertion', async ({ headers, form }) => {
        if (world.received('/assertion').length >= 6) allArrived.resolve();
        // Six is as many connections as a browser opens to one host; the rest wait with their rules in place.
        await allArrived.promise;
        return { json: { token: `${headers.origin} ${form.nonce}` } };
      });
      const tabs = [];
      for (const rp of rps) {
        await s.command('addConnection', {
          profile: 'default',
          origin: rp,
          connection: { rp, idp: world.idp, accountId: 'alice' },
        });
        await s.command('setSilentAccess', { profile: 'default', origin: rp, allowed: true });
        const tab = await s.newTab(world);
        await tab.open({ url: rp, idps: tabs.length === 0 ? [world.idp] : [] });
        tabs.push(tab);
      }
      const calls = await Promise.all(tabs.map((tab, index) => tab.get({ mediation: 'silent', nonce: rps[index] })));
      const tokens = (await Promise.all(calls.map((call) => call.result()))).map(({ token }) => token);
      expect(tokens).toEqual(rps.map((rp) => `${rp} ${rp}`));
    });

    for (const status of [302, 307, 308]) {
      const declare = status === 308 ? it.chromium : it.firefox;
      declare(`a ${status} from a credentialed endpoint carries nothing onward`, async (t, world) => {
        const target = `${world.origin('other')}/moved`;
        world.serve('/accounts', { ...redirect(target), status });
        await t.open({ idps: [t.idp, world.origin('other')], status: '' });
        await (await t.get()).fails('NetworkError', 'accounts-redirected');
        expect(world.received(target)).toEqual([]);
      });
    }

    it.firefox('nothing is cached from one RP to the next', async (t, world) => {
      const cacheable = (request) => ({
        ...world.standard(request),
        headers: { ETag: '"user-1"', 'Cache-Control': 'max-age=600' },
      });
      for (const path of ['/metadata', '/face.png']) world.serve(path, cacheable);
      world.accounts([{ ...ALICE, picture: `${t.idp}/face.png` }]);
      await t.open();
      await t.signIn({ pictures: 1 });
      await t.page.goto(world.origin('other'));
      await t.signIn({ pictures: 2 });
      for (const path of ['/metadata', '/face.png'])
        expect(world.received(path).map(({ headers }) => headers['if-none-match'])).toEqual([undefined, undefined]);
    });

    const HOSTILE_BODIES = {
      endless(_, response) {
        const timer = setInterval(() => response.write(' '.repeat(200_000)), 2);
        response.on('close', () => clearInterval(timer)).writeHead(200, { 'Content-Type': 'application/json' });
      },
      'highly compressed': () => ({
        body: gzipSync(Buffer.alloc(50_000_000, ' ')),
        headers: { 'Content-Encoding': 'gzip' },
      }),
    };
    for (const [name, respond] of Object.entries(HOSTILE_BODIES)) {
      const declare = name === 'endless' ? it.chromium : it.firefox;
      declare(`an ${name} body fails at the limit, and the next sign-in works`, async (t, world, s) => {
        world.serve('/config.json', respond);
        await t.open();
        await (await t.get()).fails('NetworkError', 'config-too-large');
        expect(await t.fedcm.explainLastFailure()).toContain('1 MiB');
        await s.expectNothingLeft();
        world.config({});
        await t.signIn();
      });
    }

    it.logic('the log shows a redirect that is followed as one, and not as a failure', async (t, world) => {
      world.serve('/moved', world.standard({ url: t.idp + WELL_KNOWN, form: {} }));
      world.serve(WELL_KNOWN, redirect('/moved?key=1'));
      await t.open();
      await t.signIn();
      const hops = (await t.log()).flatMap(({ events }) => events).filter(({ resource }) => resource === 'well-known');
      expect(hops.map(({ redirectsTo, status, fault }) => fault ?? redirectsTo ?? status)).toEqual([
        `${t.idp}/moved?[redacted]`,
        200,
      ]);
    });

    it.logic("the log keeps a redirect's query only while secrets are revealed", async (t, world) => {
      world.serve('/moved', world.standard({ url: t.idp + WELL_KNOWN, form: {} }));
      world.serve(WELL_KNOWN, redirect('/moved?key=hidden'));
      await t.open();
      await t.signIn();
      expect(JSON.stringify(await t.log())).not.toContain('key=hidden');
      await t.fedcm.setSettings({ revealSecrets: true });
      await t.signIn();
      const urls = (await t.log())
        .flatMap(({ events }) => events)
        .flatMap(({ url, redirectsTo }) => [url, redirectsTo]);
      expect(urls.filter((url) => url === `${t.idp}/moved?key=hidden`)).toHaveLength(2);
    });

    it.logic('params past the limit fail at once', async (t, world) => {
      await t.fedcm.setDelayEnabled(true);
      await t.open();
      await (await t.get({ params: { big: 'x'.repeat(1024 * 1024) } })).fails('NetworkError', 'argument-too-large');
      expect(world.fedcmRequests).toEqual([]);
    });

    it.logic('a slow provider does not hold up the rest, and joins the list later', async (t, world) => {
      const [slow, held] = [world.origin('slow'), Promise.withResolvers()];
      world.serve(`${slow}/accounts`, () => held.promise);
      await t.open({ idps: [t.idp, slow] });
      const call = await t.get({ providers: [t.provider({}, slow), t.provider()] });
      expect(await t.fedcm.waitForDialog()).toBe('AccountChooser');
      expect(await t.fedcm.getAccountList()).toMatchObject([{ accountId: 'alice' }]);
      await expect(t.fedcm.waitForDialog({ allProviders: true, timeout: 100 })).rejects.toThrow('has not answered');
      held.resolve({ json: { accounts: [approved({ id: 'late', name: 'Late Example' })] } });
      await expect.poll(() => t.fedcm.getAccountList()).toHaveLength(2);
      await t.fedcm.selectAccount(0);
      expect(await call.result()).toMatchObject({ token: 'token of late', configURL: `${slow}/config.json` });
    });

    it.logic('a provider without accounts does not push ahead of a slow one that has some', async (t, world) => {
      const slow = world.origin('slow');
      world.accounts([]);
      world.serve(`${slow}/accounts`, { json: { accounts: [ALICE] }, delay: 2200 });
      await t.open({ idps: [t.idp, slow] });
      await t.signIn({ providers: [t.provider(), t.provider({}, slow)] });
      expect(JSON.stringify(await t.log())).not.toContain('ConfirmIdpLogin');
    });

    it.logic('the dialog does not wait for a picture', async (t, world) => {
      world.serve('/never.png', () => undefined);
      world.accounts([{ ...ALICE, picture: `${t.idp}/never.png` }]);
      await t.open();
      await t.signIn({ pictures: 1 });
      expect(world.received('/never.png')).toHaveLength(1);
    });

    it.logic('a failure without UI is delayed, keeps the tab busy, and ends on abort', async (t, _, s) => {
      await t.fedcm.setDelayEnabled(true);
      await t.open({ status: 'logged-out' });
      const start = `navigator.credentials.get({ ...${JSON.stringify(t.options())}, signal: (window.controller = new AbortController()).signal })`;
      await s.drawLongestDelays();
      const call = await t.call(start);
      await expect.poll(async () => JSON.stringify((await t.log()).at(-1))).toContain('delayed by 60000 ms');
      await sleep(500);
      expect(await call.isPending()).toBe(true);
      await (await t.get()).fails('NotAllowedError');
      await t.page.evaluate('controller.abort("enough")');
      expect(await call.result()).toEqual({ reason: 'enough' });
    });
  },
  { windowless: true },
);

test('a sign-in works in Chromium without FedCM', FULL_ONLY, () =>
  withOwnBrowser('chromium', async (start) => {
    const s = await start({ args: ['--disable-features=FedCm'] });
    expect(await s.control.evaluate("'IdentityCredential' in window")).toBe(false);
    await s.fedcm.setSettings({ mediate: 'fallback' });
    const t = await s.newTab();
    await t.open();
    await t.signIn();
  }),
);
