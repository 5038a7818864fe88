// A passive call that is made in a click or a key press, as Facebook's button makes it.
import { expect } from 'vitest';
import { answerPrompt, connect, offerOf, openAsPerson, pickFirst, promptOf, sentTo } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { hasBox } from '../harness/notice.js';

/** `wrap` gives the handler's body from the call's code. The page notes whether it could still open a popup. */
async function listen(t, type, wrap = (code) => code, options = { mediation: 'optional' }) {
  const call = `track(navigator.credentials.get(${JSON.stringify(t.options(options))})
    .finally(() => { window.hadActivation = navigator.userActivation.isActive; }))`;
  await t.page.evaluate(`addEventListener('${type}', async (event) => { ${wrap(call)} }, { once: true })`);
}

async function clickToCall(t, ...how) {
  await listen(t, 'click', ...how);
  const index = await t.page.evaluate('calls.length');
  await t.activate();
  await expect.poll(() => t.page.evaluate('calls.length')).toBe(index + 1);
  return t.tracked(index);
}

async function expectQuickFailure(t, s, code) {
  await t.fedcm.setSettings({ rejectionDelay: true });
  await s.drawLongestDelays();
  await (await clickToCall(t)).fails('NetworkError', code);
  expect(await t.page.evaluate('hadActivation')).toBe(true);
  expect((await t.log()).at(-1).events.filter(({ kind }) => kind === 'dialog')).toEqual([]);
}

inEachBrowser((it) => {
  it('a call in a click opens the chooser at once', async (t, _, s) => {
    await openAsPerson(t, s);
    const call = await clickToCall(t, (code) => `await null; ${code}`);
    await (await s.dialogPage()).click('[data-action=continue]');
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(t.assertion.mode).toBe('passive');
  });

  it("with nothing to show, it fails within the page's activation, and sends nothing", async (t, world, s) => {
    await openAsPerson(t, s, { status: 'logged-out' });
    await expectQuickFailure(t, s, 'idp-logged-out');
    expect(world.fedcmRequests).toEqual([]);
  });

  it.slow('and so it does in a cooldown', async (t, _, s) => {
    await openAsPerson(t, s);
    const dismissed = await t.get();
    await answerPrompt(s, await offerOf(s), { action: 'cancel' });
    await dismissed.fails('NetworkError');
    await expectQuickFailure(t, s, 'cooldown');
  });

  it.slow('and while a provider of unknown status hangs', async (t, world, s) => {
    world.serve('/accounts', () => undefined);
    await openAsPerson(t, s, { status: '' });
    await expectQuickFailure(t, s, 'idp-status-unknown');
  });

  it.slow('one that answers in time gets its chooser', async (t, _, s) => {
    await openAsPerson(t, s, { status: '' });
    await clickToCall(t);
    await promptOf(s, 'AccountChooser');
  });

  it.slow('a key press counts too, in a frame, and with prompts turned off', async (t, world, s) => {
    await t.fedcm.setSettings({ passivePrompts: 'never' });
    await openAsPerson(t, s);
    const frame = await t.embed(`${world.origin('widget')}/`);
    await listen({ page: frame, options: (options) => t.options(options) }, 'keydown');
    await t.page.mouse.click(100, 100);
    await t.page.keyboard.press('Enter');
    await pickFirst(s);
    expect(await t.tracked(0, frame).result()).toMatchObject({ token: 'token of alice' });
  });

  it.slow('a returning user is signed in by the one click', async (t, _, s) => {
    await connect(t, s);
    await openAsPerson(t, s);
    expect(await (await clickToCall(t)).result()).toMatchObject({ token: 'token of alice', isAutoSelected: true });
    expect(await hasBox(t.page)).toBe(false);
  });

  it.chromium('it replaces a waiting call, and gives way to an active one', async (t, _, s) => {
    await openAsPerson(t, s);
    const waiting = await t.get();
    await offerOf(s);
    const pressed = await clickToCall(t);
    await waiting.fails('NetworkError', 'replaced-by-active');
    await promptOf(s, 'AccountChooser');
    await t.get({ mode: 'active' });
    await pressed.fails('NetworkError');
  });

  for (const [what, wrap] of Object.entries({
    'soon after a click': (code) => `setTimeout(() => ${code})`,
    'in a click that the page dispatches again': (code) =>
      `setTimeout(() => { addEventListener('click', () => ${code}, { once: true }); dispatchEvent(event); })`,
  })) {
    it(`a call ${what} stays passive`, async (t, world, s) => {
      await openAsPerson(t, s);
      const call = await clickToCall(t, wrap);
      await offerOf(s);
      expect([await call.isPending(), sentTo(world)]).toEqual([true, []]);
    });
  }
});
