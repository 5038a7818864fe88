import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import type { ProviderPageEnd } from '../../mediator/environment.ts';
import { Attention } from './attention.ts';
import { markTab } from './badge.ts';
import { HEAD_START_MS } from './by-browser.ts';
import { findShortcut, promptCard } from './cards.ts';
import type { Manner } from './manner.ts';
import { NoticeLine } from './notice-line.ts';
import { endWindowReport } from './report.ts';
import type { NumberedView, RequestWindows } from './request-windows.ts';

/** Decides where a request's view is at each moment: behind a notice, behind the badge, or in a window. */
export class Presenter {
  readonly #tabId: number;
  readonly #wasOnTab: boolean;
  readonly #mode: 'active' | 'passive';
  readonly #manner: Manner;
  readonly #windows: RequestWindows;
  readonly #dismiss: () => void;
  /** The user has asked for this sign-in. */
  #isWanted: boolean;
  #current?: NumberedView;
  #attention?: Attention;
  #notice?: NoticeLine;
  #shortcut = '';
  #timer?: ReturnType<typeof setTimeout>;
  #isClosed = false;

  constructor(tab: Tabs.Tab, mode: 'active' | 'passive', manner: Manner, windows: RequestWindows, dismiss: () => void) {
    this.#tabId = tab.id ?? -1;
    this.#wasOnTab = tab.active;
    this.#mode = mode;
    this.#manner = manner;
    this.#windows = windows;
    this.#dismiss = dismiss;
    this.#isWanted = mode === 'active';
  }

  /** There is something for the user to open, or to bring to the front. */
  get hasPrompt(): boolean {
    return this.#current !== undefined || this.#windows.hasProviderPage;
  }

  /** Puts the notice's empty box in the page. */
  reserveNotice(): void {
    if (this.#notice || this.#isWanted || this.#manner.unasked !== 'notice') return;
    this.#notice = new NoticeLine(this.#tabId, (event) => (event === 'open' ? void this.open() : this.#dismiss()));
    void findShortcut().then((shortcut) => {
      this.#shortcut = shortcut;
      this.#update();
    });
  }

  show(shown: NumberedView | undefined): void {
    this.#current = shown;
    if (shown) this.reserveNotice();
    clearTimeout(this.#timer);
    const opensUnasked = shown && this.#manner.unasked === 'window' && !this.#isWanted && !this.#attention;
    if (opensUnasked) this.#timer = setTimeout(this.#update, HEAD_START_MS);
    else this.#update();
  }

  #watch(): Attention {
    this.#attention ??= new Attention(this.#tabId, this.#isWanted && this.#wasOnTab, {
      findWindow: () => this.#windows.findWindow(),
      onChange: this.#update,
      onReturn: () => this.#manner.isScripted || this.raise(),
    });
    return this.#attention;
  }

  #needsDialog(): boolean {
    if (!this.#isWanted && this.#manner.unasked !== 'window') return false;
    const { isOnTab } = this.#watch();
    return isOnTab || (this.#manner.isScripted && (this.#isWanted || this.#windows.hasDialog));
  }

  #update = () => {
    if (this.#isClosed) return;
    const windows = this.#windows;
    const shown = this.#current;
    // The view lives here, so a dialog can leave with its tab and come back as it was.
    if (!shown || !this.#needsDialog()) windows.closeDialog();
    else {
      if (!windows.hasDialog) {
        endWindowReport(this.#tabId);
        this.#watch().expectFocus();
      }
      // Chromium puts a window that is not focused behind its parent.
      windows.showDialog(shown, { at: this.#mode === 'active' ? 'centre' : 'corner', focused: true });
    }
    // Which of several providers have anything to offer is not known while they load.
    const isUnsettled = shown?.view.type === 'Loading' && shown.view.providers.length > 1 && !this.#isWanted;
    const isWaiting = shown !== undefined && !windows.hasDialog && !isUnsettled;
    this.#notice?.show(isWaiting && !this.#isWanted ? promptCard(shown.view, this.#shortcut) : undefined);
    markTab(this.#tabId, 'waiting', isWaiting || (this.hasPrompt && this.#attention?.isBuried === true));
  };

  /** The user has answered a view, so the next ones are wanted. */
  want(): void {
    this.#isWanted = true;
  }

  /** From the notice, the keyboard shortcut, the toolbar popup or the driver. */
  async open(): Promise<void> {
    if (!this.hasPrompt) return;
    const hadWindow = this.#windows.hasDialog || this.#windows.hasProviderPage;
    this.#isWanted = true;
    // Only the driver can ask from another tab.
    if (!this.#manner.isScripted) void browser.tabs.update(this.#tabId, { active: true }).catch(ignore);
    this.#watch().isOnTab ||= !this.#manner.isScripted;
    this.#update();
    if (hadWindow) await this.#windows.raise();
  }

  raise(): void {
    if (!this.#isClosed) void this.#windows.raise();
  }

  async openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    this.#isWanted = true;
    this.show(undefined);
    this.#watch().expectFocus();
    return this.#windows.openProviderPage(kind, url, idpOrigin).finally(this.#update);
  }

  /** Takes away all that the user sees. The notice's box stays, since the page would see it go. */
  close(): void {
    if (this.#isClosed) return;
    this.#current = undefined;
    this.#windows.closeAll();
    this.#update();
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#attention?.stop();
  }

  release(): void {
    this.#notice?.close();
  }
}
