// Prompts that wait: in several tabs, for a provider that logs out, and in a tab that nobody has seen.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { answerPrompt, pickFirst, promptOf } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { hasBox, noticeLabels, openForNotice, pointAtNotice, waitForNotice } from '../harness/notice.js';
import { approved, BOB } from '../harness/world.js';

const HOUR = 3600_000;

const prompts = (s) => s.command('getDialogs');
const expectPrompts = (s, count) => expect.poll(() => prompts(s)).toHaveLength(count);

async function openFirst(s) {
  const [{ tabId }] = await prompts(s);
  await s.command('openPrompt', { tabId });
  const isReady = ({ view }) => view.type === 'AccountChooser' && !view.awaitsMetadata;
  return vi.waitUntil(async () => (await prompts(s)).find(isReady), { timeout: 20_000 });
}

async function callInNewTab(s, world, options, url = `${world.rp}/`) {
  const tab = await s.newTab(world);
  await tab.page.goto(url);
  return Object.assign(await tab.get(options), { tab });
}

/** Each prompt is waiting before the next call is made, so they are listed in this order. */
async function promptInTabs(s, world, count) {
  const calls = [];
  while (calls.length < count) await expectPrompts(s, calls.push(await callInNewTab(s, world)));
  return calls;
}

async function logOut(s, world, idp = world.idp) {
  await (await s.newTab(world)).open({ url: `${idp}/`, idps: [idp], status: 'logged-out' });
}

async function expectOneDismissal(s, origin) {
  const { dismissals, promptCooldownUntil } = (await s.command('getState'))[0].sites.find(
    (site) => site.origin === origin,
  );
  expect([dismissals, Math.round((promptCooldownUntil - Date.now()) / HOUR)]).toEqual([1, 2]);
}

inEachBrowser((it) => {
  it.logic(
    "one dismissal settles the site's other prompts, counts once, and leaves other sites'",
    async (t, world, s) => {
      await openForNotice(t);
      const [first, ...others] = await promptInTabs(s, world, 4);
      const elsewhere = await callInNewTab(s, world, {}, `${world.origin('other')}/`);
      await expectPrompts(s, 5);
      await answerPrompt(s, (await prompts(s))[0], { action: 'cancel' });
      await first.fails('NetworkError');
      for (const call of others) await call.fails('NetworkError');
      await t.expectCause('settled-in-other-tab');
      await expectOneDismissal(s, t.rp);
      expect([await elsewhere.isPending(), (await prompts(s)).length]).toEqual([true, 1]);
    },
  );

  it.logic('one sign-in settles them too, and also a call that has no prompt', async (t, world, s) => {
    await t.fedcm.setSettings({ rejectionDelay: true });
    await s.drawLongestDelays();
    const unused = world.origin('unused');
    await t.fedcm.setLoginStatus(unused, 'logged-out');
    await openForNotice(t);
    const [first, second] = await promptInTabs(s, world, 2);
    const unseen = await callInNewTab(s, world, { providers: [t.provider({}, unused)] });
    await t.expectCause('idp-logged-out');
    await answerPrompt(s, await openFirst(s), { action: 'account', account: 0 });
    expect(await first.result()).toMatchObject({ token: 'token of alice' });
    expect(await unseen.fails('NetworkError')).toEqual(await second.fails('NetworkError'));
    expect((await s.command('getState'))[0].sites).toMatchObject([{ dismissals: 0 }]);
  });

  it.logic('an automatic sign-in settles a prompt, but not another that is under way', async (t, world, s) => {
    await openForNotice(t);
    await s.command('addConnection', {
      profile: 'default',
      origin: t.rp,
      connection: { rp: t.rp, idp: t.idp, accountId: 'alice' },
    });
    const [asking] = await promptInTabs(s, world, 1);
    const held = Promise.withResolvers();
    world.serve('/accounts', (request) => held.promise.then(() => world.standard(request)));
    const slow = await callInNewTab(s, world, { mediation: 'optional' });
    await expect.poll(() => world.received('/accounts')).toHaveLength(1);
    world.serve('/accounts', (request) => world.standard(request));
    expect(await (await t.get({ mediation: 'optional' })).result()).toMatchObject({ isAutoSelected: true });
    await asking.fails('NetworkError');
    held.resolve();
    expect(await slow.result()).toMatchObject({ isAutoSelected: true });
  });

  it.logic("a script's prompts stay its own to answer, and their dismissals count once", async (t, world, s) => {
    await t.open();
    const calls = await promptInTabs(s, world, 3);
    for (const [index, call] of calls.entries()) {
      await expectPrompts(s, 3 - index);
      await answerPrompt(s, await openFirst(s), { action: 'cancel' });
      await call.fails('NetworkError', 'dismissed');
    }
    await expectOneDismissal(s, t.rp);
  });

  it.logic('a prompt goes when its provider logs out, and the page cannot tell when', async (t, world, s) => {
    await t.fedcm.setSettings({ rejectionDelay: true });
    await s.drawLongestDelays();
    await openForNotice(t);
    const [call] = await promptInTabs(s, world, 1);
    await logOut(s, world, world.origin('unrelated'));
    await expectPrompts(s, 1);
    await logOut(s, world);
    await t.expectCause('idp-logged-out');
    expect([await s.command('getDialogs'), await call.isPending()]).toEqual([[], true]);
    expect((await s.command('getState'))[0].sites).toEqual([]);
  });

  async function promptWithTwo(t, s) {
    const second = t.world.origin('second');
    t.world.accounts([approved(BOB)], second);
    await openForNotice(t, { idps: [t.idp, second] });
    const call = await t.get({ providers: [t.provider(), t.provider({}, second)] });
    await expect.poll(async () => (await prompts(s))[0]?.view.providers).toHaveLength(2);
    return call;
  }

  it.logic('an offer of two providers keeps the one that is still logged in', async (t, world, s) => {
    const call = await promptWithTwo(t, s);
    await logOut(s, world);
    await expect.poll(async () => (await prompts(s))[0].view.providers).toHaveLength(1);
    await openFirst(s);
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of bob' });
    expect(world.received('/accounts')).toEqual([]);
  });

  it.firefox('and so does a chooser that the user has left', async (t, _, s) => {
    const call = await promptWithTwo(t, s);
    await openFirst(s);
    const ids = async () => (await promptOf(s, 'AccountChooser')).view.accounts.map(({ id }) => id);
    await expect.poll(ids).toEqual(['bob', 'alice']);
    await s.hideTab(t);
    await expect.poll(async () => (await prompts(s))[0].windowId).toBeUndefined();
    await t.fedcm.setLoginStatus(t.idp, 'logged-out');
    await expect.poll(ids).toEqual(['bob']);
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of bob' });
  });

  it.slow("the cards go with their prompts: at a click on another's cross, and at a logout", async (t, world, s) => {
    await openForNotice(t);
    const [first, second] = await promptInTabs(s, world, 2);
    await waitForNotice(second.tab.page);
    await second.tab.page.mouse.click(...(await pointAtNotice(second.tab.page, 'close')));
    await first.fails('NetworkError');
    await expect.poll(() => hasBox(first.tab.page)).toBe(false);

    await t.fedcm.resetCooldown();
    await t.fedcm.setSettings({ rejectionDelay: true });
    await s.drawLongestDelays();
    const [{ tab }] = await promptInTabs(s, world, 1);
    await waitForNotice(tab.page);
    await logOut(s, world);
    await expect.poll(() => noticeLabels(tab.page)).toBeUndefined();
    expect(await hasBox(tab.page)).toBe(true);
  });

  it.slow('an automatic sign-in in a background tab is told when the tab is first seen', async (t, _, s) => {
    await t.open();
    await t.signIn();
    await t.fedcm.setSettings({ passivePrompts: 'notice' });
    await s.newTab();
    expect(await (await t.get({ mediation: 'optional' })).result()).toMatchObject({ isAutoSelected: true });
    // Longer than a background may be idle.
    await sleep(40_000);
    await t.page.bringToFront();
    expect((await waitForNotice(t.page))[0]).toContain('Signed in with');
    await expect.poll(() => hasBox(t.page)).toBe(false);
  });
});
