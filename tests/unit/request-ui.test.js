import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { close, resolve } from '../../lib/mediator/end-provider-page.ts';
import { mannerOf } from '../../lib/mediator/manner.ts';
import { createTabRecords } from '../../lib/platform/runtime/index.ts';
import { createRequestUis } from '../../lib/platform/ui/index.ts';
import { memoryProfile } from './fixtures.js';

const [TAB, PROVIDER_TAB, IDP] = [1, 99, 'https://idp.example'];
const view = (type) => ({ type, providers: [{}] });
const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

let uis;
/** What is on the screen. */
let desk;

function add(list, item) {
  list.push(item);
  return Object.assign(item, { close: () => list.includes(item) && list.splice(list.indexOf(item), 1) });
}

function addWindow(list, window) {
  return add(list, Object.assign(window, { findWindow: async () => 7, raise: async () => void desk.raises++ }));
}

const screen = {
  openNotice(_, onEvent) {
    const notice = add(desk.notices, { onEvent, show: (card) => Object.assign(notice, { card }) });
    return notice;
  },
  openDialog(_, options) {
    const dialog = addWindow(desk.dialogs, { ...options, show: (shown) => Object.assign(dialog, { shown }) });
    return dialog;
  },
  openProviderWindow: (_, url) =>
    addWindow(desk.pages, { tabId: url ? Promise.resolve(PROVIDER_TAB) : Promise.reject(new Error('No window')) }),
  setBadge: (_, badge) => Object.assign(desk, { badge }),
  findShortcut: async () => 'Alt+L',
  activateTab() {},
  isTabActive: async () => !desk.isAway,
  watchNavigations(_, navigate) {
    desk.navigate = navigate;
    return () => delete desk.navigate;
  },
  watchAttention(_, events) {
    desk.attention = events;
    queueMicrotask(() => events.onTabActive(true));
    return { expectFocus() {}, stop: () => desk.attention === events && delete desk.attention };
  },
};

function start({ mode = 'passive', prompts = 'auto', isAutomated = false, site = 'rp.example', tabId = TAB } = {}) {
  const caller = { origin: `https://${site}`, topOrigin: `https://${site}` };
  const manner = mannerOf({ passivePrompts: prompts }, isAutomated);
  function end(ending) {
    if (uis.ofTab(tabId) === ui && ending === 'user') desk.dismissals++;
    ui.close('failure');
  }
  uis.ofTab(tabId)?.close('failure');
  const ui = uis.create({ tab: { id: tabId, active: true }, asking: mode, end, caller, manner, trace: { add() {} } });
  return ui;
}

const emptyDesk = () => ({ notices: [], dialogs: [], pages: [], badge: null, raises: 0, dismissals: 0 });

beforeEach(() => {
  vi.useFakeTimers();
  desk = emptyDesk();
  uis = createRequestUis(screen, createTabRecords(memoryProfile().area), Date.now);
});
afterEach(() => vi.useRealTimers());

test('a passive prompt goes from the notice to a dialog, and leaves nothing behind', async () => {
  const ui = start();
  const choice = ui.ask(view('AccountChooser'));
  await pass();
  expect(desk).toMatchObject({ notices: [{ card: { shortcut: 'Alt+L' } }], dialogs: [], badge: '1' });
  desk.notices[0].onEvent('open');
  expect(desk).toMatchObject({ notices: [{ card: undefined }], dialogs: [{ focused: true }], badge: null });
  const [{ onChoice, shown }] = desk.dialogs;
  onChoice({ action: 'back' }, shown.serial - 1);
  onChoice({ action: 'account', account: 0 }, shown.serial);
  expect(await choice).toEqual({ action: 'account', account: 0 });
  ui.close('success');
  expect([desk.dialogs, desk.notices.length, uis.listDialogs()]).toEqual([[], 1, []]);
  ui.release({});
  expect(desk).toEqual(emptyDesk());
});

test('a dialog leaves with its tab, and comes back with the same view', async () => {
  start({ mode: 'active' }).show(view('AccountChooser'));
  const [{ shown }] = desk.dialogs;
  await pass();
  desk.attention.onTabActive(false);
  expect(desk).toMatchObject({ dialogs: [], badge: '1', dismissals: 0 });
  desk.attention.onTabActive(true);
  expect(desk).toMatchObject({ dialogs: [{ shown }], badge: null, raises: 1 });
  desk.dialogs[0].onClosed();
  expect(desk).toMatchObject({ dialogs: [], dismissals: 1 });
});

test('an unasked window does not open for a request that ends at once', async () => {
  const ui = start({ prompts: 'window' });
  ui.show(view('Loading'));
  ui.close('failure');
  await pass(100);
  expect(desk).toEqual(emptyDesk());
});

test('an offer is taken when the user opens it', async () => {
  const onTaken = vi.fn();
  void start().offer(view('Loading')).then(onTaken);
  await pass(60_000);
  expect([onTaken.mock.calls, desk.dialogs, desk.badge]).toEqual([[], [], '1']);
  desk.notices[0].onEvent('open');
  await pass();
  expect([onTaken.mock.calls.length, desk.dialogs.length]).toEqual([1, 1]);
});

test('an offer in an unasked window is taken only once that window is open', async () => {
  const [onTaken, opening] = [vi.fn(), Promise.withResolvers()];
  const { openDialog } = screen;
  vi.spyOn(screen, 'openDialog').mockImplementationOnce((...args) =>
    Object.assign(openDialog(...args), { findWindow: () => opening.promise }),
  );
  void start({ prompts: 'window' }).offer(view('Loading')).then(onTaken);
  await pass(100);
  expect([onTaken.mock.calls.length, desk.dialogs.length]).toEqual([0, 1]);
  opening.resolve(7);
  await pass();
  expect(onTaken).toHaveBeenCalledOnce();
});

test('a call that fails at once still has a window to say so', async () => {
  const ui = start({ mode: 'active' });
  ui.show(view('Loading'));
  ui.close('failure', view('Error'));
  await pass(20);
  expect(desk.dialogs).toMatchObject([{ shown: { view: { type: 'Error' } } }]);
});

test("a request that has been replaced leaves its successor's badge alone", () => {
  const first = start();
  first.show(view('AccountChooser'));
  start().show(view('Error'));
  first.show(view('AccountChooser'));
  first.release({});
  expect(desk).toMatchObject({ notices: [{ card: { view: { type: 'Error' } } }], badge: '1' });
});

describe("a provider's page", () => {
  async function end(how, { tabId = PROVIDER_TAB, origin = IDP, ancestors = [] } = {}) {
    const trace = { add() {}, warn() {} };
    const env = { caller: { origin, ancestors }, trace, findProviderPage: () => uis.providerPageIn(tabId) };
    await (how === 'close' ? close(env) : resolve({ token: '1' }, env).catch(() => {}));
    await pass();
    return desk.pages.length === 0;
  }

  test("takes the dialog's place, and is ended only from its own tab and origin", async () => {
    const ui = start({ mode: 'active' });
    ui.show(view('ConfirmIdpLogin'));
    const ended = ui.openProviderPage('login', IDP, IDP);
    expect(desk).toMatchObject({ dialogs: [], pages: [{}] });
    for (const from of [{ tabId: TAB }, { origin: 'https://a.example' }, { ancestors: ['https://a.example'] }])
      expect(await end('close', from)).toBe(false);
    expect([await end('resolve'), await end('close'), await ended]).toEqual([false, true, { by: 'close' }]);
    expect(desk.pages).toEqual([]);
  });

  test.each([
    ['user', async () => {}],
    ['resolve', () => end('resolve')],
  ])('whose tab closes ends by %s', async (by, grace) => {
    const ended = start().openProviderPage('continuation', IDP, IDP);
    await uis.onTabRemoved(PROVIDER_TAB, grace);
    expect((await ended).by).toBe(by);
  });

  test('that cannot be opened fails', async () => {
    await expect(start().openProviderPage('login', '', IDP)).rejects.toThrow('No window');
  });
});

describe('the report of an auto re-authentication', () => {
  test('outlasts its request, the next request and its page, for 20 s', async () => {
    const ui = start({ prompts: 'badge' });
    ui.show(view('AutoReauthn'));
    ui.close('success');
    start({ prompts: 'badge' }).close('failure');
    const [earlier] = desk.notices;
    desk.navigate();
    await pass(19_999);
    expect(desk).toMatchObject({ notices: [{ card: { progress: 'signedIn' } }], badge: '✓' });
    expect(desk.notices[0]).not.toBe(earlier);
    await pass(1);
    expect(desk).toEqual(emptyDesk());
  });

  test('waits for the user to come to its tab', async () => {
    desk.isAway = true;
    const ui = start({ prompts: 'badge' });
    ui.show(view('AutoReauthn'));
    ui.close('success');
    await pass(3600_000);
    delete desk.isAway;
    await pass(15_000);
    expect(desk).toMatchObject({ notices: [{ card: { progress: 'signedIn' } }], badge: '✓' });
    await pass(5000);
    expect(desk).toEqual(emptyDesk());
  });

  test.each([
    ['at once', () => {}],
    ["after the provider's error", (ui) => ui.show(view('Error'))],
    ["on the provider's page", (ui) => void ui.openProviderPage('continuation', `${IDP}/continue`, IDP)],
  ])('keeps its card and badge when the page aborts %s, and calls again', async (_, before) => {
    const ui = start({ prompts: 'badge' });
    ui.show(view('AutoReauthn'));
    before(ui);
    ui.close('failure');
    start({ prompts: 'badge' }).show(view('AccountChooser'));
    await pass(19_999);
    expect(desk).toMatchObject({ notices: [{ card: { progress: 'notSignedIn' } }], badge: '✓', pages: [] });
    await pass(1);
    expect(desk).toMatchObject({ notices: [], badge: '1' });
  });

  test.each([
    ['before', 1],
    ['after', 0],
  ])('closed %s the token, dismisses %i requests', (when, dismissals) => {
    const ui = start({ prompts: 'badge' });
    ui.show(view('AutoReauthn'));
    if (when === 'after') ui.close('success');
    desk.notices[0].onEvent('close');
    expect(desk).toEqual({ ...emptyDesk(), dismissals });
  });

  test('is a window for a script, which goes after 3 s or when a dialog opens', async () => {
    const openDialog = () => {
      start({ mode: 'active' }).show(view('Loading'));
      return pass(20);
    };
    for (const finish of [() => pass(2950), openDialog]) {
      const ui = start({ isAutomated: true });
      ui.show(view('AutoReauthn'));
      ui.close('success');
      await pass(50);
      expect(desk.dialogs).toMatchObject([{ focused: false, shown: { view: { type: 'AutoReauthn' } } }]);
      await finish();
      expect(desk.dialogs.filter(({ focused }) => !focused)).toEqual([]);
    }
  });
});

describe('the last word of a failed request', () => {
  function fail(options) {
    const ui = start({ mode: 'active', ...options });
    ui.show(view('Loading'));
    ui.close('failure', view('Error'));
    ui.release({});
  }
  const types = () => desk.dialogs.map(({ shown }) => shown.view.type);

  test.each([
    ['closes it', () => desk.dialogs[0].onClosed()],
    ['acknowledges it', () => desk.dialogs[0].onChoice({ action: 'cancel' })],
    ['leaves the tab', () => desk.attention.onTabActive(false)],
    ['closes the tab', () => uis.onTabRemoved(TAB)],
    ['goes to another site', () => desk.navigate('https://elsewhere.example/')],
    ['goes to a page of no site', () => desk.navigate('about:blank')],
  ])('stays in its dialog until the user %s', async (_, end) => {
    fail();
    desk.navigate('https://www.rp.example/other-ways');
    await pass(60_000);
    expect([types(), uis.listDialogs()]).toEqual([['Error'], []]);
    await end();
    expect(desk).toEqual(emptyDesk());
  });

  test('outlasts a passive call, and gives way to the next dialog', async () => {
    fail();
    start().show(view('AccountChooser'));
    expect(types()).toEqual(['Error']);
    start({ mode: 'active' }).show(view('Loading'));
    await pass(20);
    expect(types()).toEqual(['Loading']);
  });

  test('is not left for a script', () => {
    fail({ isAutomated: true });
    expect(desk.dialogs).toEqual([]);
  });
});

describe('the allowance', () => {
  const isAdmitted = (options) => start({ prompts: 'window', ...options }).admit();

  async function abandon(count, options) {
    for (let done = 0; done < count; done++) {
      const ui = start({ prompts: 'window', ...options });
      expect(await ui.admit()).toBe(true);
      ui.release({ isAbandoned: true });
    }
  }

  test('is 8 abandoned calls for a site in a tab', async () => {
    await abandon(8);
    expect([await isAdmitted(), await isAdmitted({ site: 'www.rp.example' })]).toEqual([false, false]);
    expect([await isAdmitted({ site: 'other.example' }), await isAdmitted({ tabId: 2 })]).toEqual([true, true]);
  });

  test('is 24 for all sites in a tab', async () => {
    for (const site of ['a.example', 'b.example', 'c.example']) await abandon(8, { site });
    expect(await isAdmitted()).toBe(false);
  });

  test.each([
    ['active', 10_000],
    ['passive', 300_000],
  ])('comes back for %s calls after %i ms', async (mode, ms) => {
    await abandon(8);
    await pass(ms - 1);
    expect(await isAdmitted({ mode })).toBe(false);
    await pass(1);
    expect(await isAdmitted({ mode })).toBe(true);
  });

  test('does not count or limit passive calls that open no window', async () => {
    await abandon(30, { prompts: 'notice' });
    await abandon(8);
    expect(await isAdmitted({ prompts: 'notice' })).toBe(true);
  });

  test('is whole again once the user answers, even if the page then abandons that call', async () => {
    await abandon(7);
    const ui = start({ prompts: 'window' });
    await ui.admit();
    ui.onChoice({ action: 'cancel' }, 0);
    ui.release({ isAbandoned: true });
    await abandon(8);
  });
});
