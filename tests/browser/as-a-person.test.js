// The main paths as a person has them, with real clicks. unasked.test.js has the plain passive sign-in.
import { expect } from 'vitest';
import { connect, openAsPerson, sentTo } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { hasBox, noticeLabels, pointAtNotice } from '../harness/notice.js';
import { click, textOf } from '../harness/pages.js';
import { ALICE, BOB, html } from '../harness/world.js';

const CONTINUE = '[data-action="continue"]';
const CANCEL = '[data-action="cancel"]';

/** A notice and no window, which proves that the caller is taken for a person: a script would get the window. */
async function expectNotice(t, s, text = 'Sign in with') {
  await expect.poll(async () => (await noticeLabels(t.page))?.[0]).toContain(text);
  expect(await s.pagesAt('/dialog.html')).toEqual([]);
}

async function getNotice(t, s, frame) {
  const call = await t.get({}, frame);
  await expectNotice(t, s);
  return call;
}

const clickNotice = async (t, part) => t.page.mouse.click(...(await pointAtNotice(t.page, part)));

const clickInDialog = async (s, selector, type) => click(await s.dialogPage(type), selector);

/** Makes a passive call, opens its notice, and agrees to the one account. */
async function continueFromNotice(t, s) {
  const call = await getNotice(t, s);
  await clickNotice(t);
  await clickInDialog(s, CONTINUE);
  return call;
}

async function expectNothingShown(t, s) {
  await s.expectNothingLeft();
  await expect.poll(() => hasBox(t.page)).toBe(false);
}

const pageWithButton = (code) => html(`<button onclick='${code}'>Go on</button>`);

inEachBrowser((it) => {
  it.chromium("an active call takes the notice's place, and opens the chooser at once", async (t, world, s) => {
    world.accounts([ALICE, BOB]);
    await openAsPerson(t, s);
    const passive = await getNotice(t, s);
    const active = await t.get({ mode: 'active' });
    await passive.fails('NetworkError');
    await clickInDialog(s, '[data-account-id="bob"]');
    await clickInDialog(s, CONTINUE, 'SignUpPermission');
    expect(await active.result()).toMatchObject({ token: 'token of bob', isAutoSelected: false });
    expect(t.assertion).toMatchObject({ mode: 'active', disclosure_text_shown: 'true' });
    await expectNothingShown(t, s);
  });

  it.firefox('a returning user is signed in with no click, and a card reports it', async (t, _, s) => {
    await connect(t, s);
    await openAsPerson(t, s);
    const call = await t.get({ mediation: 'optional' });
    await expectNotice(t, s, `Signed in with ${new URL(t.idp).host}`);
    expect(await call.result()).toMatchObject({ token: 'token of alice', isAutoSelected: true });
    expect(t.assertion.is_auto_selected).toBe('true');
  });

  const DISMISSALS = {
    notice: (t) => clickNotice(t, 'close'),
    chooser: (t, s) => clickNotice(t).then(() => clickInDialog(s, CANCEL)),
  };
  for (const [prompt, dismiss] of Object.entries(DISMISSALS)) {
    it.chromium(`closing the ${prompt} starts the cooldown`, async (t, world, s) => {
      await openAsPerson(t, s);
      const call = await getNotice(t, s);
      await dismiss(t, s);
      await call.fails('NetworkError', 'dismissed');
      await expectNothingShown(t, s);
      await (await t.get()).fails('NetworkError', 'cooldown');
      expect(await noticeLabels(t.page)).toBeUndefined();
      expect(sentTo(world)).not.toContain('/assertion');
    });
  }

  it.firefox('a user whose session has ended logs in through a window, and then chooses', async (t, world, s) => {
    world.serve('/accounts', { status: 401 });
    world.serve('/login', pageWithButton('navigator.login.setStatus("logged-in"); IdentityProvider.close()'));
    await openAsPerson(t, s);
    const call = await getNotice(t, s);
    await clickNotice(t);
    await clickInDialog(s, CONTINUE, 'ConfirmIdpLogin');
    const login = await s.findPage('/login');
    world.accounts([BOB]);
    await click(login, 'button');
    await clickInDialog(s, CONTINUE);
    expect(await call.result()).toMatchObject({ token: 'token of bob' });
    await expectNothingShown(t, s);
  });

  it.chromium('a continuation window gives the token', async (t, world, s) => {
    world.serve('/assertion', { json: { continue_on: '/continue' } });
    world.serve('/continue', pageWithButton('IdentityProvider.resolve("token of the window")'));
    await openAsPerson(t, s);
    const call = await continueFromNotice(t, s);
    await click(await s.findPage('/continue'), 'button');
    expect(await call.result()).toMatchObject({ token: 'token of the window' });
    await expectNothingShown(t, s);
  });

  it.firefox("a provider's error is shown, and reaches the site once it is closed", async (t, world, s) => {
    world.serve('/assertion', { json: { error: { error: 'temporarily_unavailable', url: '/why' } } });
    await openAsPerson(t, s);
    const call = await continueFromNotice(t, s);
    const dialog = await s.dialogPage('Error');
    expect(await textOf(dialog)).toContain('Try again later');
    expect(await call.isPending()).toBe(true);
    await click(dialog, CANCEL);
    expect(await call.fails('IdentityCredentialError')).toMatchObject({
      error: 'temporarily_unavailable',
      url: `${t.idp}/why`,
    });
    await expectNothingShown(t, s);
  });

  it.chromium(
    "getUserInfo() in the provider's frame works from a sign-in until a disconnect()",
    async (t, world, s) => {
      await t.open();
      const frame = await t.embed(`${t.idp}/button`);
      await s.hideAutomation(t, { allFrames: true });
      const getUserInfo = () => t.call(`IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`, frame);
      expect(await (await continueFromNotice(t, s)).result()).toMatchObject({ token: 'token of alice' });
      await expectNothingShown(t, s);
      expect(await (await getUserInfo()).result()).toMatchObject({ value: [{ email: ALICE.email }] });

      expect(await (await t.disconnect()).result()).toEqual({ value: null });
      expect(world.received('/disconnect')).toMatchObject([{ form: { account_hint: 'alice' } }]);
      await (await getUserInfo()).fails('NetworkError', 'not-connected');
      // The frame is taken for a person's too.
      await getNotice(t, s, frame);
    },
  );
});
