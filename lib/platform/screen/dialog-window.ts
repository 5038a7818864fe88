import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { delay } from '../../shared/async/timers.ts';
import {
  type BackgroundToDialog,
  type DialogToBackground,
  DialogToBackgroundSchema,
} from '../../shared/messages/dialog.ts';
import { DIALOG_WIDTH } from '../../shared/messages/dialog-size.ts';
import type { Dialog, DialogOptions, NumberedView } from '../ui/index.ts';
import { openWindow, raiseWindow } from './open-window.ts';

/** A first guess; the page then fits the window to its content. */
const HEIGHT = 340;
/** Neither browser sends our requests while it opens a window. So one that would only wait for them lets them go first. */
const REQUESTS_FIRST_MS = 20;

interface DialogParts {
  /** The dialogs that are open. Each adds and removes itself. */
  open: Set<DialogWindow>;
  openLink(tab: Tabs.Tab, url: string): void;
}

/** One popup with `dialog.html` in it. */
class DialogWindow implements Dialog {
  windowId?: number;
  readonly #parts: DialogParts;
  readonly #tab: Tabs.Tab;
  readonly #options: DialogOptions;
  readonly #opened: Promise<number | undefined>;
  /** Kept for the page, which connects some time after the window has opened. */
  #shown: NumberedView;
  #port?: Runtime.Port;

  constructor(parts: DialogParts, tab: Tabs.Tab, options: DialogOptions) {
    this.#parts = parts;
    this.#tab = tab;
    this.#options = options;
    this.#shown = options.shown;
    parts.open.add(this);
    const popup = { url: browser.runtime.getURL('/dialog.html'), type: 'popup' as const, focused: options.focused };
    const open = () => openWindow(tab, { width: DIALOG_WIDTH, height: HEIGHT, at: options.at }, popup);
    this.#opened = (options.shown.view.type === 'Loading' ? delay(REQUESTS_FIRST_MS).then(open) : open()).then(
      ({ id }) => {
        this.windowId = id;
        return id;
      },
      () => void this.closedByUser(),
    );
  }

  get #isOpen(): boolean {
    return this.#parts.open.has(this);
  }

  /** A dialog takes one port in its life: that of the page that it was opened with. */
  get awaitsPort(): boolean {
    return this.#isOpen && !this.#port;
  }

  attach(port: Runtime.Port): void {
    this.#port = port;
    port.onDisconnect.addListener(() => this.closedByUser());
    port.onMessage.addListener((message) => {
      if (this.#isOpen && v.is(DialogToBackgroundSchema, message)) this.#onMessage(message);
    });
    port.postMessage(this.#shown);
    for (const [picture, dataUrl] of this.#options.pictures) port.postMessage({ picture, dataUrl });
  }

  #onMessage(message: DialogToBackground): void {
    if ('choice' in message) this.#options.onChoice(message.choice, message.serial);
    else if (this.#hasLink(message.openLink)) this.#parts.openLink(this.#tab, message.openLink);
  }

  #hasLink(url: string): boolean {
    return this.#shown.view.providers.some((shown) => [shown.privacyPolicyUrl, shown.termsOfServiceUrl].includes(url));
  }

  #post(message: BackgroundToDialog): void {
    try {
      this.#port?.postMessage(message);
    } catch {
      // The window has just been closed, and its disconnect event is on the way.
    }
  }

  show(shown: NumberedView): void {
    this.#shown = shown;
    this.#post(shown);
  }

  addPicture(picture: string, dataUrl: string): void {
    this.#post({ picture, dataUrl });
  }

  findWindow(): Promise<number | undefined> {
    return this.#opened;
  }

  async raise(): Promise<void> {
    await raiseWindow(await this.#opened, () => this.#post({ raised: true }));
  }

  closedByUser(): void {
    if (!this.#isOpen) return;
    this.close();
    this.#options.onClosed();
  }

  close(): void {
    if (!this.#parts.open.delete(this)) return;
    this.#port = undefined;
    void this.#opened.then((id) => (id === undefined ? undefined : browser.windows.remove(id))).catch(ignore);
  }
}

export function createDialogWindows(openLink: DialogParts['openLink']) {
  const open = new Set<DialogWindow>();
  return {
    open: (tab: Tabs.Tab, options: DialogOptions): Dialog => new DialogWindow({ open, openLink }, tab, options),
    /**
     * Gives a dialog page's port to the dialog in whose window the browser says it is. The page may connect before
     * `windows.create` has told us the id of that window.
     */
    async connect(port: Runtime.Port): Promise<void> {
      let connected = true;
      port.onDisconnect.addListener(() => {
        connected = false;
      });
      const owner = await Promise.any(
        [...open].map(async (dialog) => {
          const id = await dialog.findWindow();
          if (id === undefined || id !== port.sender?.tab?.windowId) throw new Error('Another window');
          return dialog;
        }),
      ).catch(ignore);
      if (!owner?.awaitsPort) port.disconnect();
      else if (connected) owner.attach(port);
      else owner.closedByUser();
    },
    onTabRemoved(windowId: number): void {
      for (const dialog of open) if (dialog.windowId === windowId) dialog.closedByUser();
    },
  };
}
