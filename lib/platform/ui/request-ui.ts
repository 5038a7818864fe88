import type { Tabs } from 'webextension-polyfill';
import type { Environment, ProviderPageEnd, Ui } from '../../mediator/environment.ts';
import type { OpenDialog, ProviderTab } from '../../shared/messages/control.ts';
import type { Choice, DialogView } from '../../shared/messages/dialog.ts';
import type { CallOf } from '../../shared/messages/page.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import type { Allowance } from './allowance.ts';
import { Display, type DisplayParts } from './display.ts';
import { mannerOf } from './manner.ts';
import type { Attention } from './screen.ts';
import {
  hasPrompt,
  initialState,
  isWaiting,
  type ProviderPage,
  type UiState,
  wantsDialog,
  whatToShow,
} from './what-to-show.ts';

export interface UiRequest {
  tab: Tabs.Tab;
  call: Pick<CallOf<'get'>, 'mode' | 'mediation'>;
  env: Environment;
  /** Tells the mediator that the user has dismissed the request. */
  dismiss(): void;
}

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
export class RequestUi implements Ui {
  wasShown = false;
  awaitsProviders = false;
  readonly #parts: UiParts;
  readonly #request: UiRequest;
  readonly #tabId: number;
  readonly #state: UiState;
  readonly #display: Display;
  /** Takes the user's choice on the current view to the mediator. */
  #answer?: (choice: Choice) => void;
  /** Called at each change while there is a dialog. */
  #onDialog?: () => void;
  #attention?: Attention;
  #isAdmitted = false;

  constructor(parts: UiParts, request: UiRequest) {
    const { tab, call, env } = request;
    this.#parts = parts;
    this.#request = request;
    this.#tabId = tab.id ?? -1;
    this.#state = initialState(call, mannerOf(env));
    this.#display = new Display(parts, tab, {
      onChoice: this.onChoice,
      onNoticeEvent: (event) => (event === 'open' ? void this.openPrompt() : this.#dismiss()),
      onDismissed: this.#dismiss,
    });
    this.#update();
  }

  /** Changes the state, and brings the screen into line with it. */
  #update(change?: Partial<UiState>): void {
    const state = Object.assign(this.#state, change);
    if (wantsDialog(state)) this.#watchAttention();
    const shown = whatToShow(state);
    const isNewNotice = shown.notice && !state.hasNotice;
    if (shown.dialog && !state.hasDialog) this.#expectFocus();
    state.hasNotice = shown.notice !== undefined;
    state.hasDialog = shown.dialog !== undefined;
    this.#display.show(shown);
    if (shown.dialog) this.#onDialog?.();
    if (isNewNotice) void this.#parts.screen.findShortcut().then((shortcut) => this.#update({ shortcut }));
  }

  /** Starts with the request's first window, since most passive calls never get one. */
  #watchAttention(): Attention {
    if (this.#attention) return this.#attention;
    const state = this.#state;
    // A guess until the browser has answered: a user who has asked is still on the tab that made the call.
    state.isOnTab = state.isWanted && this.#request.tab.active;
    const onReturn = () => state.manner.isScripted || this.raise();
    this.#attention = this.#parts.screen.watchAttention(this.#tabId, {
      findWindow: async () => this.#display.window?.findWindow(),
      onTabActive: (isOnTab) => {
        if (isOnTab === state.isOnTab) return;
        this.#update({ isOnTab });
        if (isOnTab) onReturn();
      },
      onBuried: (isBuried) => isBuried === state.isBuried || this.#update({ isBuried }),
      onReturn,
    });
    return this.#attention;
  }

  #expectFocus(): void {
    this.#state.isBuried = false;
    this.#watchAttention().expectFocus();
  }

  /** The allowance limits windows alone. A page that keeps flashing a notice disturbs nobody but its own visitors. */
  async admit(): Promise<boolean> {
    const { mode, manner } = this.#state;
    if (mode === 'passive' && manner.unasked !== 'window') return true;
    this.#isAdmitted = !(await this.#parts.allowance.isUsedUp(this.#tabId, this.#topSite, mode));
    return this.#isAdmitted;
  }

  abandon(): void {
    if (this.#isAdmitted) this.#parts.allowance.countAbandoned(this.#tabId, this.#topSite);
  }

  get #topSite(): string {
    return siteHost(this.#request.env.caller.topOrigin);
  }

  show(view: DialogView, answer?: (choice: Choice) => void): void {
    const state = this.#state;
    if (state.isClosed) return;
    this.wasShown = true;
    state.current = { serial: this.#parts.nextSerial(), view };
    this.#answer = answer;
    this.#request.env.trace.add('dialog', describeView(view));
    // The report stays in front for its time. The error's own card would go as soon as the page aborts.
    if (view.type === 'Error') this.#display.finishReport('failure');
    this.#update();
  }

  ask(view: DialogView): Promise<Choice> {
    return new Promise((resolve) => this.show(view, resolve));
  }

  async offer(view: DialogView): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#onDialog = resolve;
      this.show(view);
    });
    // A window that the user has not asked for must really be there, or a page could abort before it is seen.
    if (!this.isWanted) await this.#display.window?.findWindow();
  }

  withdraw(): void {
    this.wasShown = false;
    this.#update({ current: undefined });
  }

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    this.#display.addPicture(url, type, bytes);
  }

  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    if (this.#state.isClosed) return Promise.resolve({ by: 'user' });
    const { promise, resolve: end, reject: fail } = Promise.withResolvers<ProviderPageEnd>();
    this.#state.isWanted = true;
    this.#expectFocus();
    this.#update({ current: undefined, providerPage: { kind, url, idpOrigin, end, fail } });
    return promise.finally(() => this.#update({ providerPage: undefined }));
  }

  openLink(url: string): void {
    this.#parts.screen.openLink(this.#request.tab, url);
  }

  raise(): void {
    void this.#display.window?.raise();
  }

  close(outcome: 'success' | 'failure'): void {
    if (this.#state.isClosed) return;
    this.#parts.onClosed();
    this.#update({ isClosed: true, current: undefined, providerPage: undefined });
    this.#attention?.stop();
    this.#display.finishReport(outcome);
  }

  /** Not for a test script, whose next steps would not expect the window. */
  closeWith(view: DialogView): void {
    if (this.#state.isClosed) return;
    if (!this.isScripted) this.#display.leaveLastWord({ serial: this.#parts.nextSerial(), view });
    this.close('failure');
  }

  release(): void {
    this.#state.isReleased = true;
    if (this.#state.hasNotice) this.#update();
  }

  /** The user asks for the prompt: by the notice, the keyboard shortcut or the toolbar popup. So may a test script. */
  async openPrompt(): Promise<void> {
    const state = this.#state;
    if (!hasPrompt(state)) return;
    const hadWindow = this.#display.window !== undefined;
    state.isWanted = true;
    // A user is on the tab or is taken there. A script may be working in another, which stays the active one.
    if (!state.manner.isScripted) this.#parts.screen.activateTab(this.#tabId);
    this.#watchAttention();
    this.#update({ isOnTab: state.isOnTab || !state.manner.isScripted });
    if (hadWindow) await this.#display.window?.raise();
  }

  /** From the dialog's window, or from a test script. `serial` is that of the view on which it was made. */
  onChoice = (choice: Choice, serial: number) => {
    this.#parts.allowance.reset(this.#tabId);
    if (choice.action === 'cancel') return this.#dismiss();
    if (serial !== this.#state.current?.serial) return;
    // Not drawn yet: that could open a dialog for the view that has just been answered.
    this.#state.isWanted = true;
    if (this.#answer) this.#parts.onAnswered(serial);
    this.#answer?.(choice);
  };

  #dismiss = () => {
    if (this.#state.current) this.#parts.onAnswered(this.#state.current.serial);
    this.#display.endReport();
    this.#request.dismiss();
    this.close('failure');
  };

  get isWanted(): boolean {
    return this.#state.isWanted;
  }

  get isWaiting(): boolean {
    return isWaiting(this.#state);
  }

  get isOnlyAnnounced(): boolean {
    return this.isWaiting && this.hasPrompt && !this.#state.hasDialog;
  }

  get isScripted(): boolean {
    return this.#state.manner.isScripted;
  }

  get hasPrompt(): boolean {
    return hasPrompt(this.#state);
  }

  /** The current view as a test script gets it, whether or not it has a window. */
  describe(): OpenDialog | undefined {
    const { current } = this.#state;
    const { origin, topOrigin } = this.#request.env.caller;
    const place = { tabId: this.#tabId, windowId: this.#display.dialogWindowId, origin, topOrigin };
    return current && { ...place, ...current, awaitsProviders: this.awaitsProviders };
  }

  async describeProviderTab(): Promise<ProviderTab | undefined> {
    const tabId = await this.#display.findProviderTab();
    const { origin, topOrigin } = this.#request.env.caller;
    return tabId === undefined ? undefined : { tabId, origin, topOrigin };
  }

  providerPageIn(tabId: number): Promise<ProviderPage | undefined> {
    return this.#display.providerPageIn(tabId);
  }
}
