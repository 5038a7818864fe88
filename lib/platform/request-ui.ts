import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import type { Environment, ProviderPageEnd, Ui } from '../mediator/environment.ts';
import type { OpenDialog } from '../messages/control.ts';
import type { Choice, DialogToBackground, DialogView } from '../messages/dialog.ts';
import { siteHost } from '../policy/sites.ts';
import { DialogWindow } from './dialog-window.ts';
import { IS_FIREFOX, ignore } from './extension.ts';
import { setWaitingBadge } from './leftovers.ts';
import { ProviderWindow } from './provider-window.ts';
import { countAbandoned, isAllowanceUsedUp, resetAllowance } from './window-allowance.ts';
import { openWebPage } from './windows.ts';

/** Opening a window would compete with the assertion, so the notice waits for it, but not for long. */
const NOTICE_DELAY_MS = 400;
const NOTICE_DURATION_MS = 3000;
/** Chromium sends no request of ours while it opens a window, so the one that has just started goes first. */
const HEAD_START_MS = IS_FIREFOX ? 0 : 8;

/** Each tab's latest, until its last window has closed. */
const byTab = new Map<number, RequestUi>();
let lastSerial = 0;

function toDataUrl(type: string | undefined, bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  // An <img> sniffs raster formats, and runs and loads nothing for SVG.
  return `data:${type === 'image/svg+xml' ? type : 'image/png'};base64,${btoa(binary)}`;
}

function describeView({ type, awaitsMetadata, isRedrawn }: DialogView): string {
  if (awaitsMetadata) return `${type}, until the client metadata is in`;
  return isRedrawn ? `${type}, with a slow provider added` : type;
}

/** Decides when the views of one request get a window, and passes the user's choices back. */
export class RequestUi implements Ui {
  wasShown = false;
  awaitsProviders = false;
  readonly #tab: Tabs.Tab;
  readonly #tabId: number;
  readonly #mode: 'active' | 'passive';
  readonly #env: Environment;
  readonly #dismiss: () => void;
  readonly #pictures = new Map<string, string>();
  #current?: { serial: number; view: DialogView; answer?(choice: Choice): void };
  #dialog?: DialogWindow;
  #providerWindow?: ProviderWindow;
  #timer?: ReturnType<typeof setTimeout>;
  /** The user has asked for this sign-in, so windows open at once and take the focus. */
  #wanted: boolean;
  #isAdmitted = false;
  #stage: 'open' | 'notice' | 'closed' = 'open';

  constructor(tab: Tabs.Tab, mode: 'active' | 'passive', env: Environment, dismiss: () => void) {
    this.#tab = tab;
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
      return { windowId: ui.#dialog?.windowId, origin, topOrigin, serial, view, awaitsProviders: ui.awaitsProviders };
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
    if (this.#dialog) this.#dialog.post({ serial: lastSerial, view });
    else if (this.#wanted) this.#open();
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
    else if (this.hasPrompt && !this.#dialog) setWaitingBadge(this.#tabId, true);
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
    if (this.#dialog || !this.#current) return;
    this.#stopWaiting();
    this.#dialog = new DialogWindow(
      this.#tab,
      { at: this.#mode === 'active' ? 'centre' : 'corner', focused: this.#wanted },
      {
        currentState: () => [
          ...(this.#current ? [{ serial: this.#current.serial, view: this.#current.view }] : []),
          ...[...this.#pictures].map(([picture, dataUrl]) => ({ picture, dataUrl })),
        ],
        onMessage: this.#onMessage,
        onClosed: this.#onDismissed,
      },
    );
  }

  /** From the toolbar popup. */
  async openPrompt(): Promise<void> {
    this.#wanted = true;
    if (this.#dialog) await this.#dialog.focus();
    else this.#open();
  }

  #onDismissed = () => {
    this.#dismiss();
    this.#closeWindows();
  };

  #onMessage = (message: DialogToBackground) => {
    const current = this.#current;
    if ('openLink' in message) {
      const links = current?.view.providers.flatMap((provider) => [
        provider.privacyPolicyUrl,
        provider.termsOfServiceUrl,
      ]);
      if (links?.includes(message.openLink)) this.openLink(message.openLink);
      return;
    }
    resetAllowance(this.#tabId);
    if (message.choice.action === 'cancel') return this.#onDismissed();
    if (message.serial !== current?.serial) return;
    this.#wanted = true;
    current.answer?.(message.choice);
  };

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    const dataUrl = toDataUrl(type, bytes);
    this.#pictures.set(url, dataUrl);
    this.#dialog?.post({ picture: url, dataUrl });
  }

  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    if (this.#stage !== 'open') return Promise.resolve({ by: 'user' });
    this.#closeDialog();
    this.#wanted = true;
    this.#providerWindow = new ProviderWindow(this.#tab, kind, url, idpOrigin);
    return this.#providerWindow.ended;
  }

  openLink(url: string): void {
    void openWebPage(this.#tab, url).catch(ignore);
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
    this.#dialog?.close();
    this.#dialog = undefined;
    this.#current = undefined;
  }

  #closeWindows(): void {
    if (this.#stage === 'closed') return;
    this.#stage = 'closed';
    this.#closeDialog();
    this.#providerWindow?.close();
    byTab.delete(this.#tabId);
  }
}
