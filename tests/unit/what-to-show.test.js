import { describe, expect, test } from 'vitest';
import { mannerOf } from '../../lib/mediator/manner.ts';
import { hasPrompt, initialState, stageOf, whatToShow } from '../../lib/platform/ui/what-to-show.ts';

const isWaiting = (state) => stageOf(state) !== 'busy';
const manner = (passivePrompts, isAutomated = false) => mannerOf({ passivePrompts }, isAutomated);
const numbered = (type, providers = 1) => ({ serial: 1, view: { type, providers: Array(providers).fill({}) } });

const chooser = numbered('AccountChooser');
const autoReauthn = numbered('AutoReauthn');
const providerPage = { kind: 'login', url: 'https://idp.example/login' };
const NOTHING = { badge: false };
const EMPTY_BOX = { notice: {}, badge: false };

/** What is shown to a user who is on the tab of a passive call, unless `facts` say otherwise. */
function shown({ mode = 'passive', mediation = 'optional', prompts = 'auto', isAutomated, ...facts } = {}) {
  return whatToShow({
    ...initialState({ mode, isSilent: mediation === 'silent', manner: manner(prompts, isAutomated) }),
    isOnTab: true,
    ...facts,
  });
}

test.each([
  ['auto', false, 'notice', false],
  ['auto', true, 'window', true],
  ['notice', false, 'notice', false],
  ['notice', true, 'notice', false],
  ['window', false, 'window', false],
  ['window', true, 'window', true],
  ['badge', false, 'badge', false],
  ['badge', true, 'badge', true],
  ['never', false, 'badge', false],
  ['never', true, 'badge', true],
])('with passivePrompts %s and automation %s, a prompt starts as a %s', (prompts, isAutomated, unasked, isScripted) => {
  expect(manner(prompts, isAutomated)).toMatchObject({ unasked, isScripted });
});

describe('the notice', () => {
  test('is an empty box before anything is known of the user', () => {
    expect(shown()).toEqual(EMPTY_BOX);
  });

  test('gets a card with the shortcut, and a badge beside it, once there is a view', () => {
    expect(shown({ current: chooser, shortcut: 'Alt+L' })).toEqual({
      notice: { card: { kind: 'prompt', view: chooser.view, shortcut: 'Alt+L' } },
      badge: true,
    });
  });

  test.each([1, 2])('announces an offer of %i providers, which has no accounts yet', (count) => {
    const current = numbered('Loading', count);
    expect(shown({ current })).toMatchObject({ notice: { card: { view: current.view } }, badge: true });
  });

  test('is absent from a silent call, until that has an error to show', () => {
    expect(shown({ mediation: 'silent' })).toEqual(NOTHING);
    expect(shown({ mediation: 'silent', current: autoReauthn }).notice).toBeUndefined();
    expect(shown({ mediation: 'silent', current: numbered('Error') }).notice.card.view.type).toBe('Error');
  });

  test.each([{ mode: 'active' }, { prompts: 'window' }, { prompts: 'badge' }, { isAutomated: true }])(
    'is absent with %o',
    (facts) => expect(shown({ ...facts, current: chooser }).notice).toBeUndefined(),
  );

  test('keeps its box, without the card, once the user has opened the dialog', () => {
    const opened = { current: chooser, hasNotice: true, isWanted: true };
    expect(shown(opened)).toEqual({ ...EMPTY_BOX, dialog: { shown: chooser, at: 'corner' } });
    expect(shown({ ...opened, isOnTab: false })).toEqual({ notice: {}, badge: true });
  });

  test('gets its card back while another window covers the dialog', () => {
    const buried = { current: chooser, hasNotice: true, isWanted: true, hasDialog: true, isBuried: true };
    expect(shown(buried)).toMatchObject({ notice: { card: { view: chooser.view } }, badge: true, dialog: {} });
    expect(shown({ ...buried, isBuried: false }).notice).toEqual({});
    expect(shown({ ...buried, current: numbered('Verifying') }).notice).toEqual({});
  });

  test('keeps its box after the request has ended, until the page gets its answer', () => {
    expect(shown({ hasNotice: true, isClosed: true })).toEqual(EMPTY_BOX);
    expect(shown({ hasNotice: true, isClosed: true, isReleased: true })).toEqual(NOTHING);
  });
});

describe('the dialog', () => {
  test('is centred in active mode, and in the corner in passive mode', () => {
    expect(shown({ mode: 'active', current: chooser })).toEqual({
      ...NOTHING,
      dialog: { shown: chooser, at: 'centre' },
    });
    expect(shown({ prompts: 'window', current: chooser })).toEqual({
      ...NOTHING,
      dialog: { shown: chooser, at: 'corner' },
    });
  });

  test('waits behind the badge until it is asked for', () => {
    expect(shown({ prompts: 'badge', current: chooser })).toEqual({ badge: true });
    expect(shown({ prompts: 'badge', current: chooser, isWanted: true }).dialog).toBeDefined();
  });

  test.each([{ mode: 'active' }, { prompts: 'window' }])('gives way to the badge off its tab, with %o', (facts) => {
    expect(shown({ ...facts, current: chooser, hasDialog: true, isOnTab: false })).toEqual({ badge: true });
  });

  test('stays for a script that works in another tab, but does not open there unasked', () => {
    const away = { isAutomated: true, current: chooser, isOnTab: false };
    expect(shown(away)).toEqual({ badge: true });
    expect(shown({ ...away, hasDialog: true }).dialog).toBeDefined();
    expect(shown({ ...away, isWanted: true }).dialog).toBeDefined();
    expect(shown({ ...away, isWanted: true, current: numbered('Verifying') }).dialog).toBeUndefined();
  });

  test('gets a badge while another window covers it, but not as it opens', () => {
    const buried = { mode: 'active', current: chooser, isBuried: true };
    expect(shown({ ...buried, hasDialog: true }).badge).toBe(true);
    expect(shown(buried).badge).toBe(false);
    expect(shown({ ...buried, current: undefined }).badge).toBe(false);
  });
});

test("a provider's page stays off its tab, and gets a badge while another window covers it", () => {
  expect(shown({ mode: 'active', providerPage, isOnTab: false })).toEqual({ providerPage, badge: false });
  expect(shown({ mode: 'active', providerPage, isBuried: true })).toEqual({ providerPage, badge: true });
});

test.each([
  [{}, 'card'],
  [{ prompts: 'window' }, 'card'],
  [{ prompts: 'never' }, 'card'],
  [{ prompts: 'notice', isAutomated: true }, 'card'],
  [{ isAutomated: true }, 'window'],
  [{ prompts: 'badge', isAutomated: true }, undefined],
])('with %o, an auto re-authentication is no prompt, and its report is: %s', (facts, as) => {
  const { notice, ...rest } = shown({ ...facts, current: autoReauthn });
  expect(rest).toEqual({ badge: false, report: as && { shown: autoReauthn, as } });
  expect(notice?.card).toBeUndefined();
});

describe('in every state', () => {
  const flags = ['isWanted', 'isOnTab', 'isBuried', 'hasNotice', 'hasDialog', 'isClosed', 'isReleased', 'isSilent'];
  const values = {
    mode: ['active', 'passive'],
    manner: ['notice', 'window', 'badge'].flatMap((prompts) => [manner(prompts), manner(prompts, true)]),
    current: [undefined, chooser, autoReauthn, numbered('Loading', 2)],
    providerPage: [undefined, providerPage],
    ...Object.fromEntries(flags.map((flag) => [flag, [false, true]])),
  };
  const states = Object.entries(values).reduce(
    (partial, [name, options]) => partial.flatMap((state) => options.map((value) => ({ ...state, [name]: value }))),
    [{}],
  );
  const always = (holds) =>
    expect(states.find((state) => !holds(whatToShow(Object.freeze(state)), state))).toBeUndefined();

  test('the box, which the page can see, does not depend on what there is to show', () => {
    always(({ notice }, state) => state.isSilent || !notice === !whatToShow({ ...state, current: undefined }).notice);
  });

  test('no dialog opens that neither the user nor the setting asked for', () => {
    always(({ dialog }, state) => !dialog || state.isWanted || state.manner.unasked === 'window');
  });

  test('a chooser is either in a dialog or announced by the badge, and on a card only while no dialog is in front', () => {
    always(({ dialog, badge }, state) => state.current !== chooser || state.isClosed || dialog || badge);
    always(({ dialog, notice }, state) => !(dialog && notice?.card) || (state.isBuried && state.hasDialog));
  });

  test('whether a call waits does not depend on whether it has a prompt, or has failed unseen', () => {
    const without = (state) => ({ ...state, current: undefined, isClosed: true });
    always((_, state) => state.current === autoReauthn || isWaiting(state) === isWaiting(without(state)));
  });

  test('the badge promises only what can be opened', () => {
    always(({ badge }, state) => !badge || hasPrompt(state));
  });

  test('an ended request shows nothing but the empty box', () => {
    always(({ notice, ...rest }, state) => !state.isClosed || !(notice?.card || Object.values(rest).some(Boolean)));
  });
});
