import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { type BackgroundToDialog, type DialogToBackground, DialogToBackgroundSchema } from '../../messages/dialog.ts';
import { openWindow } from './open-window.ts';

const WIDTH = 420;
/** A first guess; the page then fits the window to its content. */
const HEIGHT = 340;

export interface DialogStyle {
  at: 'corner' | 'centre';
  focused: boolean;
}

interface DialogEvents {
  /** What a page that has just connected needs to know. */
  currentState(): BackgroundToDialog[];
  onMessage(message: DialogToBackground): void;
  /** The user closed the window, or it could not be opened. */
  onClosed(): void;
}

const dialogs = new Set<DialogWindow>();

/** One popup with `dialog.html` in it. Its page is known by the window id that the browser reports. */
export class DialogWindow {
  windowId?: number;
  readonly #opened: Promise<number | undefined>;
  readonly #events: DialogEvents;
  #port?: Runtime.Port;

  constructor(tab: Tabs.Tab, style: DialogStyle, events: DialogEvents) {
    this.#events = events;
    dialogs.add(this);
    const options = { url: browser.runtime.getURL('/dialog.html'), type: 'popup' as const, focused: style.focused };
    this.#opened = openWindow(tab, { width: WIDTH, height: HEIGHT, at: style.at }, options).then(
      ({ id }) => {
        this.windowId = id;
        return id;
      },
      () => void this.#closedByUser(),
    );
  }

  /** The page may connect before `windows.create` has told which window it is in. */
  static async connect(port: Runtime.Port): Promise<void> {
    let connected = true;
    port.onDisconnect.addListener(() => {
      connected = false;
    });
    const owner = await Promise.any(
      [...dialogs].map(async (dialog) => {
        const id = await dialog.#opened;
        if (id === undefined || id !== port.sender?.tab?.windowId) throw new Error('Another window');
        return dialog;
      }),
    ).catch(ignore);
    if (!owner || owner.#port || !dialogs.has(owner)) return port.disconnect();
    if (!connected) return owner.#closedByUser();
    owner.#port = port;
    port.onDisconnect.addListener(() => owner.#closedByUser());
    port.onMessage.addListener((message) => {
      if (dialogs.has(owner) && v.is(DialogToBackgroundSchema, message)) owner.#events.onMessage(message);
    });
    for (const message of owner.#events.currentState()) port.postMessage(message);
  }

  static onTabRemoved(windowId: number): void {
    for (const dialog of dialogs) if (dialog.windowId === windowId) dialog.#closedByUser();
  }

  #closedByUser(): void {
    if (!dialogs.has(this)) return;
    this.close();
    this.#events.onClosed();
  }

  post(message: BackgroundToDialog): void {
    try {
      this.#port?.postMessage(message);
    } catch {
      // The window has just been closed, and its disconnect event is on the way.
    }
  }

  findWindow(): Promise<number | undefined> {
    return this.#opened;
  }

  close(): void {
    if (!dialogs.delete(this)) return;
    this.#port = undefined;
    void this.#opened.then((id) => (id === undefined ? undefined : browser.windows.remove(id))).catch(ignore);
  }
}
