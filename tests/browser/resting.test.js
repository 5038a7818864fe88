// A prompt that waits in a hidden tab lets the background sleep, and is there again when the tab is shown.
import { setTimeout as sleep } from 'node:timers/promises';
import { attachPuppeteer, extensionPath } from 'fedcm-mediator/automation';
import { expect, vi } from 'vitest';
import { RESTING } from '../../lib/shared/messages/log.ts';
import { answerPrompt, offerOf, pickFirst, promptOf, sentTo, takeOffer } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { hasBox, inNotice, openForNotice, pointAtNotice, waitForNotice } from '../harness/notice.js';
import { BOB, manySites, script } from '../harness/world.js';

const REST_MS = 300;

const prompts = (s) => s.command('getDialogs');
const countRests = async (t) => (await t.log()).filter(({ result }) => result === RESTING).length;

/** A person's passive call, which `stop.abort()` aborts. Resolves once it has a prompt. */
async function callAsPerson(t, s, options) {
  await s.hideAutomation(t);
  await s.shortenTimeToRest(REST_MS);
  const given = `{ ...${JSON.stringify(t.options(options))}, signal: (stop = new AbortController()).signal }`;
  const call = await t.call(`navigator.credentials.get(${given})`);
  await offerOf(s);
  return call;
}

/** Leaves the tab until its call rests, and stops the background as the browser then would. */
async function leave(t, s) {
  const before = await countRests(t);
  await s.hideTab(t);
  await expect.poll(() => countRests(t)).toBe(before + 1);
  expect(await prompts(s)).toEqual([]);
  // Until the log is saved.
  if (s.name !== 'node') await sleep(1200);
  await s.background.sleep();
  t.world.requests.length = 0;
}

async function rested(t, s, options) {
  await t.open();
  const call = await callAsPerson(t, s, options);
  await leave(t, s);
  return call;
}

inEachBrowser((it) => {
  it.chromium(
    'the notice comes back without a request, though the page stops the event, and a click signs in',
    async (t, world, s) => {
      world.serve(
        t.rp,
        script("addEventListener('visibilitychange', (event) => event.stopImmediatePropagation(), true)"),
      );
      const call = await rested(t, s);
      expect([await hasBox(t.page), await call.isPending(), await s.background.isRunning()]).toEqual([
        false,
        true,
        false,
      ]);
      await t.page.bringToFront();
      await waitForNotice(t.page);
      expect(sentTo(world)).toEqual([]);
      await t.page.mouse.click(...(await pointAtNotice(t.page)));
      await (await s.dialogPage()).click('[data-action=continue]');
      expect(await call.result()).toMatchObject({ token: 'token of alice', isAutoSelected: false });
      expect(t.assertion).toMatchObject({ disclosure_text_shown: 'true' });
    },
  );

  it.slow('the notice of a hidden tab runs no timer, even before its call rests', async (t, _, s) => {
    await openForNotice(t);
    const inOurWorld = (func) =>
      s.inExtension(
        `async ({ scripting, tabs }, url) => {
        const { id } = (await tabs.query({})).find((tab) => tab.url === url);
        return (await scripting.executeScript({ target: { tabId: id }, func: ${func} }))[0].result;
      }`,
        t.page.url(),
      );
    await inOurWorld(() => {
      globalThis.timersRun = 0;
      for (const name of ['setTimeout', 'setInterval']) {
        const start = globalThis[name].bind(window);
        globalThis[name] = (run, ...rest) => start(() => ++globalThis.timersRun && run(), ...rest);
      }
    });
    const count = () => inOurWorld(() => globalThis.timersRun);
    await t.get();
    await waitForNotice(t.page);
    await s.hideTab(t);
    await sleep(2500);
    const before = await count();
    // Longer than Firefox takes to hide the box of an extension that has gone.
    await sleep(7000);
    expect(await count()).toBe(before);
    await t.page.bringToFront();
    await expect.poll(count).toBeGreaterThan(before);
    const isVisible = (root) => root.querySelector('canvas').checkVisibility({ visibilityProperty: true });
    expect(await inNotice(t.page, isVisible)).toBe(true);
  });

  it.logic('a call may rest again and again, and nothing of it is stored', async (t, world, s) => {
    await rested(t, s);
    await s.shortenTimeToRest(REST_MS);
    await t.page.bringToFront();
    await offerOf(s);
    await leave(t, s);
    const keys = Object.keys(await s.inExtension(({ storage }) => storage.session.get(null)));
    expect(keys.filter((key) => key.includes('resting'))).toEqual([]);
    world.accounts([BOB]);
    await t.page.bringToFront();
    await takeOffer(s);
    expect((await promptOf(s, 'AccountChooser')).view.accounts).toMatchObject([{ id: 'bob' }]);
  });

  it.logic('a call does not rest while its tab is in sight, nor under automation', async (t, _, s) => {
    await openForNotice(t);
    await s.shortenTimeToRest(REST_MS);
    await t.get();
    await offerOf(s);
    await s.hideTab(t);
    await sleep(3 * REST_MS);
    await t.page.bringToFront();
    await t.page.reload();
    await callAsPerson(t, s);
    await sleep(3 * REST_MS);
    expect([await countRests(t), (await prompts(s)).length]).toEqual([0, 1]);
  });

  it.logic('a page meets its resting call as a waiting one', async (t, _, s) => {
    const call = await rested(t, s);
    await (await t.get()).fails('NotAllowedError');
    await t.page.evaluate('stop.abort()');
    await call.fails('AbortError');
    await t.page.bringToFront();
    expect(await prompts(s)).toEqual([]);
  });

  it.logic('coming back signs nobody in unasked', async (t, world, s) => {
    await t.open();
    await t.signIn();
    await s.command('setSilentAccess', { profile: 'default', origin: t.rp, allowed: false });
    const call = await callAsPerson(t, s, { mediation: 'optional' });
    await leave(t, s);
    await s.command('setSilentAccess', { profile: 'default', origin: t.rp, allowed: true });
    await t.page.bringToFront();
    await offerOf(s);
    expect([await call.isPending(), sentTo(world)]).toEqual([true, []]);
  });

  const setStatus = (s, origin, status) => s.command('setLoginStatus', { profile: 'default', origin, status });

  async function inOtherTab(t, s, answer) {
    const tab = await s.newTab(t.world);
    await tab.page.goto(`${t.rp}/other`);
    const call = await callAsPerson(tab, s);
    await answer();
    await call.result();
  }

  for (const [code, happen] of Object.entries({
    'idp-logged-out': (t, s) => setStatus(s, t.idp, 'logged-out'),
    'turned-off': (t, s) => s.command('setSettings', { change: { disabledOrigins: [t.rp] } }),
    cooldown: (t, s) => inOtherTab(t, s, async () => answerPrompt(s, await offerOf(s), { action: 'cancel' })),
    'settled-in-other-tab': (t, s) => inOtherTab(t, s, () => takeOffer(s).then(() => pickFirst(s))),
  })) {
    it.logic(`what would have ended a waiting call ends it on the user's return: ${code}`, async (t, _, s) => {
      const call = await rested(t, s);
      await happen(t, s);
      await t.page.bringToFront();
      await call.fails('NetworkError', code);
    });
  }

  it.logic('a sign-in under a clock that was ahead is not taken for one in another tab', async (t, _, s) => {
    const [site] = manySites(1, t.idp);
    const connections = [{ ...site.connections[0], rp: t.rp, lastUsed: Date.now() + 3600_000 }];
    const profiles = [{ profile: 'default', logins: [], sites: [{ ...site, origin: t.rp, connections }] }];
    const text = JSON.stringify({ ...JSON.parse(await s.command('exportState')), profiles });
    await s.command('importState', { text });
    await rested(t, s);
    await t.page.bringToFront();
    await offerOf(s);
  });

  it.slow('a call that rests through an update of the extension fails when its tab is shown', async (t, _, s) => {
    const call = await rested(t, s);
    // The extension's pages go with it.
    s.spent = true;
    await s.browser.installExtension(extensionPath(s.name));
    await t.page.bringToFront();
    await call.fails('NetworkError');
    // The new background may not be registered yet.
    s.fedcm = await vi.waitFor(
      async () => {
        const fedcm = await attachPuppeteer(s.browser);
        await fedcm.getLog();
        return fedcm;
      },
      { timeout: 20_000 },
    );
    s.control = await s.findPage('/automation.html');
  });
});
