import type { Tabs } from 'webextension-polyfill';
import type { Environment, ProviderPageEnd, Request, Ui } from '../../mediator/environment.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { OpenDialog } from '../../shared/messages/control.ts';
import type { Choice, DialogView } from '../../shared/messages/dialog.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import type { Allowance } from './allowance.ts';
import { createDisplay, type DisplayParts } from './display.ts';
import type { Attention } from './screen.ts';
import { hasPrompt, initialState, stageOf, type UiState, wantsDialog, whatToShow } from './what-to-show.ts';

export type UiRequest = Pick<Request, 'asking' | 'end'> &
  Pick<Environment, 'caller' | 'manner' | 'trace'> & { tab: Tabs.Tab; isSilent: boolean };

interface UiParts extends DisplayParts {
  allowance: Allowance;
  nextSerial(): number;
  onAnswered(serial: number): void;
  onClosed(): void;
}

function describeView({ type, awaitsMetadata, isRedrawn }: DialogView): string {
  if (awaitsMetadata) return `${type}, until the client metadata is in`;
  return isRedrawn ? `${type}, drawn again with other providers` : type;
}

/** Holds the state of one request's user interface. What the mediator or the user does changes it, and is drawn. */
export function createRequestUi(parts: UiParts, { tab, asking, isSilent, end, caller, manner, trace }: UiRequest) {
  const { allowance, reports, screen } = parts;
  const [tabId, topSite] = [tab.id ?? -1, siteHost(caller.topOrigin)];
  const place = { origin: caller.origin, topOrigin: caller.topOrigin };
  // A pressed call looks the same to the user as an active one.
  const state = initialState({ mode: asking === 'passive' ? 'passive' : 'active', isSilent, manner });
  const onNoticeEvent = (event: string) => (event === 'open' ? void openPrompt() : onClosed());
  const display = createDisplay(parts, tab, { onChoice, onClosed, onNoticeEvent });
  /** What the mediator waits for on the current view. */
  let awaited: { onChoice?(choice: Choice): void; onDialog?(): void; list?: { isComplete: boolean } } = {};
  let attention: Attention | undefined;
  let [wasShown, isAdmitted] = [false, false];

  /** The one that the user has to answer. */
  const ownWindow = () => display.on.dialog ?? display.on.provider;
  const raise = () => void ownWindow()?.raise();

  /** Changes the state, and brings the screen into line with it. */
  function update(change?: Partial<UiState>): void {
    Object.assign(state, change);
    if (wantsDialog(state) || state.providerPage) watchAttention();
    const shown = whatToShow(state);
    if (shown.notice && !state.hasNotice) void screen.findShortcut().then((shortcut) => update({ shortcut }));
    if ((shown.dialog && !state.hasDialog) || change?.providerPage) {
      state.isBuried = false;
      attention?.expectFocus();
    }
    Object.assign(state, { hasNotice: shown.notice !== undefined, hasDialog: shown.dialog !== undefined });
    display.show(shown);
    if (shown.dialog) awaited.onDialog?.();
  }

  /** Starts with the request's first window, since most passive calls never get one. */
  function watchAttention(): void {
    if (attention) return;
    // A guess until the browser has answered: a user who has asked is still on the tab that made the call.
    state.isOnTab ||= state.isWanted && tab.active;
    const onReturn = () => manner.isScripted || raise();
    attention = screen.watchAttention(tabId, {
      findWindow: async () => ownWindow()?.findWindow(),
      onTabActive(isOnTab) {
        if (isOnTab === state.isOnTab) return;
        update({ isOnTab });
        if (isOnTab) onReturn();
      },
      onBuried: (isBuried) => isBuried === state.isBuried || update({ isBuried }),
      onReturn,
    });
  }

  function show(view: DialogView, waitsFor: typeof awaited = {}): void {
    if (state.isClosed) return;
    wasShown = true;
    awaited = waitsFor;
    trace.add('dialog', describeView(view));
    // The report stays in front for its time. The error's own card would go as soon as the page aborts.
    if (view.type === 'Error') display.on.report?.finish('failure');
    update({ current: { serial: parts.nextSerial(), view } });
  }

  /** The user asks for the prompt: by the notice, the keyboard shortcut or the toolbar popup. So may a test script. */
  async function openPrompt(): Promise<void> {
    if (!hasPrompt(state)) return;
    const earlierWindow = ownWindow();
    // A user is on the tab or is taken there. A script may be working in another, which stays the active one.
    if (!manner.isScripted) screen.activateTab(tabId);
    update({ isWanted: true, isOnTab: state.isOnTab || !manner.isScripted });
    await earlierWindow?.raise();
  }

  /** From the dialog's window, or from a test script. `serial` is that of the view on which it was made. */
  function onChoice(choice: Choice, serial: number): void {
    allowance.reset(tabId);
    isAdmitted = false;
    if (choice.action === 'cancel') onClosed();
    if (serial !== state.current?.serial) return;
    // Not drawn yet: that could open a dialog for the view that has just been answered.
    state.isWanted = true;
    if (awaited.onChoice) parts.onAnswered(serial);
    awaited.onChoice?.(choice);
  }

  /** The user has closed something of ours, or it has a `fault`. That may be a window which has outlived the request. */
  function onClosed(fault?: string): void {
    if (state.current) parts.onAnswered(state.current.serial);
    if (state.isClosed) reports.end('window', tabId);
    else if (display.on.report && !fault) reports.end('card', tabId);
    if (fault) end('browser', new Failure('dialog-failed', fault));
    else end('user', new Failure('dismissed'));
  }

  const forMediator: Omit<Ui, 'stage'> = {
    /** The allowance limits windows alone. A page that keeps flashing a notice disturbs nobody but its own visitors. */
    async admit() {
      if (state.mode === 'passive' && manner.unasked !== 'window') return true;
      isAdmitted = !(await allowance.isUsedUp(tabId, topSite, state.mode));
      return isAdmitted;
    },
    show,
    ask: (view, list) => new Promise((onChoice) => show(view, { onChoice, list })),
    async offer(view, list) {
      await new Promise<void>((onDialog) => show(view, { onDialog, list }));
      // A window that the user has not asked for must really be there, or a page could abort before it is seen.
      if (!state.isWanted) await ownWindow()?.findWindow();
    },
    withdraw() {
      wasShown = false;
      update({ current: undefined });
    },
    addPicture: display.addPicture,
    async openProviderPage(kind, url, idpOrigin) {
      if (state.isClosed) return { by: 'user' };
      const { promise, resolve: end, reject: fail } = Promise.withResolvers<ProviderPageEnd>();
      update({ isWanted: true, current: undefined, providerPage: { kind, url, idpOrigin, end, fail } });
      return promise.finally(() => update({ providerPage: undefined }));
    },
    openLink: (url) => screen.openLink(tab, url),
    raise,
    close(outcome, lastWord) {
      if (state.isClosed) return { wasShown, wasWanted: state.isWanted };
      // A test script's next steps would not expect the window.
      if (lastWord && !manner.isScripted)
        display.leaveLastWord({ serial: parts.nextSerial(), view: lastWord }, caller.topOrigin);
      parts.onClosed();
      update({ isClosed: true, current: undefined, providerPage: undefined });
      attention?.stop();
      display.on.report?.finish(outcome);
      return { wasShown, wasWanted: state.isWanted };
    },
    release({ isAbandoned }) {
      if (isAbandoned && isAdmitted) allowance.countAbandoned(tabId, topSite);
      update({ isReleased: true });
    },
  };

  update();
  return {
    ...forMediator,
    get stage() {
      return stageOf(state);
    },
    hasPrompt: () => hasPrompt(state),
    openPrompt,
    onChoice,
    /** The current view as a test script gets it, whether or not it has a window. */
    describe(): OpenDialog | undefined {
      const { windowId } = display.on.dialog ?? display.on.report?.dialog ?? {};
      const awaitsProviders = awaited.list?.isComplete === false;
      return state.current && { ...place, ...state.current, tabId, windowId, awaitsProviders };
    },
    async findProviderTab() {
      const { page, provider } = display.on;
      const providerTabId = await provider?.tabId.catch(ignore);
      return page && providerTabId !== undefined ? [{ page, tab: { ...place, tabId: providerTabId } }] : [];
    },
  };
}
