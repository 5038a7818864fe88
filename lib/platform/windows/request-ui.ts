import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import type { Environment, ProviderPageEnd, Ui } from '../../mediator/environment.ts';
import type { OpenDialog } from '../../messages/control.ts';
import type { Choice, DialogView } from '../../messages/dialog.ts';
import { siteHost } from '../../policy/sites.ts';
import { countAbandoned, isAllowanceUsedUp, resetAllowance } from './allowance.ts';
import { HEAD_START_MS } from './by-browser.ts';
import { setWaitingBadge } from './left-open.ts';
import { type NumberedView, RequestWindows } from './request-windows.ts';

/** Opening a window would compete with the assertion, so the notice waits for it, but not for long. */
const NOTICE_DELAY_MS = 400;
const NOTICE_DURATION_MS = 3000;

/** Each tab's latest, until its last window has closed. */
const byTab = new Map<number, RequestUi>();
let lastSerial = 0;

function describeView({ type, awaitsMetadata, isRedrawn }: DialogView): string {
  if (awaitsMetadata) return `${type}, until the client metadata is in`;
  return isRedrawn ? `${type}, with a slow provider added` : type;
}

/** Decides when the views of one request get a window, and passes the user's choices back. */
export class RequestUi implements Ui {
  wasShown = false;
  awaitsProviders = false;
  readonly #tabId: number;
  readonly #mode: 'active' | 'passive';
  readonly #env: Environment;
  readonly #dismiss: () => void;
  readonly #windows: RequestWindows;
  #current?: NumberedView & { answer?(choice: Choice): void };
  #timer?: ReturnType<typeof setTimeout>;
  /** The user has asked for this sign-in, so windows open at once and take the focus. */
  #wanted: boolean;
  #isAdmitted = false;
  #stage: 'open' | 'notice' | 'closed' = 'open';

  constructor(tab: Tabs.Tab, mode: 'active' | 'passive', env: Environment, dismiss: () => void) {
    this.#windows = new RequestWindows(tab, { onChoice: this.#onChoice, onClosed: this.#onDismissed });
    this.#tabId = tab.id ?? -1;
    this.#mode = mode;
    this.#env = env;
    this.#dismiss = dismiss;
    this.#wanted = mode === 'active';
    const earlier = byTab.get(this.#tabId);
    if (earlier) earlier.#closeWindows();
    byTab.set(this.#tabId, this);
  }

  static ofTab = (tabId: number) => byTab.get(tabId);

  /** A notice outlives its request and its page, but not its tab. */
  static onTabRemoved(tabId: number): void {
    const ui = byTab.get(tabId);
    if (ui) ui.#closeWindows();
  }

  static list(): OpenDialog[] {
    return [...byTab.values()].flatMap((ui) => {
      if (ui.#stage !== 'open' || !ui.#current) return [];
      const { origin, topOrigin } = ui.#env.caller;
      const { serial, view } = ui.#current;
      return {
        windowId: ui.#windows.dialogWindowId,
        origin,
        topOrigin,
        serial,
        view,
        awaitsProviders: ui.awaitsProviders,
      };
    });
  }

  async admit(): Promise<boolean> {
    if (this.#mode === 'passive' && this.#env.settings.passivePrompts === 'badge') return true;
    this.#isAdmitted = !(await isAllowanceUsedUp(this.#tabId, siteHost(this.#env.caller.topOrigin), this.#mode));
    return this.#isAdmitted;
  }

  abandon(): void {
    if (this.#isAdmitted) countAbandoned(this.#tabId, siteHost(this.#env.caller.topOrigin));
  }

  get hasPrompt(): boolean {
    return this.#stage === 'open' && this.#current?.answer !== undefined;
  }

  show(view: DialogView, answer?: (choice: Choice) => void): void {
    if (this.#stage !== 'open') return;
    this.wasShown = true;
    this.#current = { serial: ++lastSerial, view, answer };
    this.#env.trace.add('dialog', describeView(view));
    clearTimeout(this.#timer);
    if (this.#windows.hasDialog || this.#wanted) this.#open();
    else
      this.#timer = setTimeout(this.#openIfTabIsActive, view.type === 'AutoReauthn' ? NOTICE_DELAY_MS : HEAD_START_MS);
  }

  ask(view: DialogView): Promise<Choice> {
    return new Promise((resolve) => this.show(view, resolve));
  }

  #openIfTabIsActive = async () => {
    const asWindow = this.#env.settings.passivePrompts === 'window';
    if (asWindow && this.#stage === 'open') browser.tabs.onActivated.addListener(this.#onTabActivated);
    if (asWindow && (await browser.tabs.get(this.#tabId).catch(ignore))?.active) this.#open();
    else if (this.hasPrompt && !this.#windows.hasDialog) setWaitingBadge(this.#tabId, true);
  };

  #onTabActivated = ({ tabId }: Tabs.OnActivatedActiveInfoType) => {
    if (tabId === this.#tabId) this.#open();
  };

  #stopWaiting(): void {
    clearTimeout(this.#timer);
    browser.tabs.onActivated.removeListener(this.#onTabActivated);
    setWaitingBadge(this.#tabId, false);
  }

  #open(): void {
    if (!this.#current) return;
    this.#stopWaiting();
    this.#windows.showDialog(this.#current, {
      at: this.#mode === 'active' ? 'centre' : 'corner',
      focused: this.#wanted,
    });
  }

  /** From the toolbar popup. */
  async openPrompt(): Promise<void> {
    this.#wanted = true;
    if (this.#windows.hasDialog) await this.#windows.focusDialog();
    else this.#open();
  }

  #onDismissed = () => {
    this.#dismiss();
    this.#closeWindows();
  };

  #onChoice = (choice: Choice, serial: number) => {
    resetAllowance(this.#tabId);
    if (choice.action === 'cancel') return this.#onDismissed();
    if (serial !== this.#current?.serial) return;
    this.#wanted = true;
    this.#current.answer?.(choice);
  };

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    this.#windows.addPicture(url, type, bytes);
  }

  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    if (this.#stage !== 'open') return Promise.resolve({ by: 'user' });
    this.#closeDialog();
    this.#wanted = true;
    return this.#windows.openProviderPage(kind, url, idpOrigin);
  }

  openLink(url: string): void {
    this.#windows.openLink(url);
  }

  close(outcome: 'success' | 'failure'): void {
    if (this.#stage !== 'open') return;
    if (outcome === 'failure' || this.#current?.view.type !== 'AutoReauthn') {
      this.#closeWindows();
      return;
    }
    this.#stage = 'notice';
    this.#stopWaiting();
    // After the token has gone to the page.
    setTimeout(this.#openIfTabIsActive, 50);
    setTimeout(() => this.#closeWindows(), NOTICE_DURATION_MS);
  }

  #closeDialog(): void {
    this.#stopWaiting();
    this.#windows.closeDialog();
    this.#current = undefined;
  }

  #closeWindows(): void {
    if (this.#stage === 'closed') return;
    this.#stage = 'closed';
    this.#closeDialog();
    this.#windows.closeAll();
    byTab.delete(this.#tabId);
  }
}
