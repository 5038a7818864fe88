/** All that this folder needs from the browser. `../screen/` has the real one. */
import type { Tabs } from 'webextension-polyfill';
import type { Choice, DialogView } from '../../shared/messages/dialog.ts';
import type { NoticeEvent } from '../../shared/messages/notice.ts';

export interface Screen {
  /** Puts the notice's empty box in a tab's current page. Where none can be drawn, the notice does nothing. */
  openNotice(tabId: number, onEvent: (event: NoticeEvent) => void): Notice;
  /** Opens a dialog over the window of `tab`. */
  openDialog(tab: Tabs.Tab, options: DialogOptions): Dialog;
  /** Opens a provider's login or continuation page, with the cookies of `tab`. */
  openProviderWindow(tab: Tabs.Tab, url: string): ProviderWindow;
  /** Opens a page that outlives the request, with the cookies of `tab`. */
  openLink(tab: Tabs.Tab, url: string): void;
  /** Null gives the tab the badge that all other tabs have. */
  setBadge(tabId: number, text: string | null): void;
  /** The keyboard shortcut that opens a prompt. Empty if the user or another extension has taken it away. */
  findShortcut(): Promise<string>;
  activateTab(tabId: number): void;
  /** Whether it is the active tab of a window that is not minimised. */
  isTabActive(tabId: number): Promise<boolean>;
  /** Calls back for each new page in a tab, until the returned function is called. */
  watchNavigations(tabId: number, onNavigated: (url: string) => void): () => void;
  watchAttention(tabId: number, events: AttentionEvents): Attention;
}

export interface NumberedView {
  /** A choice names the view that the user saw by this number, so that one made on an older view can be dropped. */
  serial: number;
  view: DialogView;
}

export type Progress = 'signingIn' | 'signedIn' | 'notSignedIn';

/** What the notice's card is about. The screen words it, and gives the page none of the view's account data. */
export type CardContent =
  { kind: 'prompt'; view: DialogView; shortcut: string } | { kind: 'report'; view: DialogView; progress: Progress };

export interface Notice {
  /** Undefined leaves the box empty. */
  show(card: CardContent | undefined): void;
  close(): void;
}

export interface RequestWindow {
  /** Its window id, once it has opened. */
  findWindow(): Promise<number | undefined>;
  raise(): Promise<void>;
  close(): void;
}

export interface DialogOptions {
  shown: NumberedView;
  at: 'corner' | 'centre';
  focused: boolean;
  /** Data URLs, by their source URL. The dialog reads them when its page has loaded. */
  pictures: ReadonlyMap<string, string>;
  onChoice(choice: Choice, serial: number): void;
  /** The user has closed the dialog, unless `fault` says how it failed. */
  onClosed(fault?: string): void;
}

export interface Dialog extends RequestWindow {
  windowId?: number;
  show(shown: NumberedView): void;
  addPicture(url: string, dataUrl: string): void;
}

export interface ProviderWindow extends RequestWindow {
  /** The tab that holds the page. Rejects if it could not be opened. */
  readonly tabId: Promise<number | undefined>;
}

/** The two facts may be reported again when they have not changed. */
export interface AttentionEvents {
  /** The id of the window that the user has to answer, if the request has one. */
  findWindow(): Promise<number | undefined>;
  /** Whether the request's tab is the active one in its window. */
  onTabActive(isActive: boolean): void;
  /** Whether the request has a window, and another window has the focus. */
  onBuried(isBuried: boolean): void;
  /** The user has come back to the request's tab from an unrelated window. */
  onReturn(): void;
}

/** Follows what the user is looking at: a request's tab, its window, or something else. */
export interface Attention {
  /** A window is being opened for the request. From now on, check that it has the focus. */
  expectFocus(): void;
  stop(): void;
}
