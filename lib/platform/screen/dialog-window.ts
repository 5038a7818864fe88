/** The popups with `dialog.html` in them. */
import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { delay } from '../../shared/async/timers.ts';
import { type BackgroundToDialog, DialogToBackgroundSchema } from '../../shared/messages/dialog.ts';
import { DIALOG_WIDTH } from '../../shared/messages/dialog-size.ts';
import { post } from '../runtime/index.ts';
import type { Dialog, DialogOptions } from '../ui/index.ts';
import { openWindow, raiseWindow } from './open-window.ts';
import { forgetOnceClosed } from './recently-closed.ts';

/** A first guess; the page then fits the window to its content. */
const HEIGHT = 340;
/** Neither browser sends our requests while it opens a window. So one that would only wait for them lets them go first. */
const REQUESTS_FIRST_MS = 20;
/** A page goes just before its window when the user closes that. If the window is still there after this, it crashed. */
const CLOSING_MS = 2000;

export function createDialogWindows(openLink: (tab: Tabs.Tab, url: string) => void) {
  const url = browser.runtime.getURL('/dialog.html');
  const open = new Map<Dialog, { attach(port: Runtime.Port): boolean; onGone(fault?: string): void }>();

  function openDialog(tab: Tabs.Tab, { shown, at, focused, pictures, onChoice, onClosed }: DialogOptions): Dialog {
    let port: Runtime.Port | undefined;
    let ownTabId: number | undefined;
    let crash: string | undefined;
    const tell = (message: BackgroundToDialog) => void post(port, message);
    const popup = { url, type: 'popup' as const, focused };
    async function create() {
      const { id, tabs } = await openWindow(tab, { width: DIALOG_WIDTH, height: HEIGHT, at }, popup);
      dialog.windowId = id;
      ownTabId = tabs?.[0]?.id;
      forgetOnceClosed(tabs?.[0], url);
      return id;
    }
    const opening = (shown.view.type === 'Loading' ? delay(REQUESTS_FIRST_MS).then(create) : create()).catch(
      (error) => void onGone(`Its window could not be opened: ${error}`),
    );

    function onGone(fault = crash): void {
      if (!open.has(dialog)) return;
      dialog.close();
      onClosed(fault);
    }

    function onMessage(message: unknown): void {
      if (!open.has(dialog) || !v.is(DialogToBackgroundSchema, message)) return;
      const links = shown.view.providers.flatMap((one) => [one.privacyPolicyUrl, one.termsOfServiceUrl]);
      if ('choice' in message) onChoice(message.choice, message.serial);
      else if ('crash' in message) crash = message.crash;
      else if (links.includes(message.openLink)) openLink(tab, message.openLink);
    }

    /** A dialog takes one port in its life: that of the page that it was opened with. */
    function attach(first: Runtime.Port): boolean {
      if (port) return false;
      port = first;
      port.onDisconnect.addListener(() => setTimeout(onGone, CLOSING_MS, 'Its page has gone, but not its window.'));
      port.onMessage.addListener(onMessage);
      tell(shown);
      for (const [picture, dataUrl] of pictures) tell({ picture, dataUrl });
      return true;
    }

    const dialog: Dialog = {
      show(next) {
        shown = next;
        tell(next);
      },
      addPicture: (picture, dataUrl) => tell({ picture, dataUrl }),
      findWindow: () => opening,
      raise: async () => raiseWindow(await opening, () => tell({ raised: true })),
      close() {
        // Closed as a window, it would be in Chromium's "Recently closed".
        if (open.delete(dialog))
          opening.then(() => (ownTabId === undefined ? undefined : browser.tabs.remove(ownTabId))).catch(ignore);
      },
    };
    open.set(dialog, { attach, onGone });
    return dialog;
  }

  /** A window's page may connect, or the window close, before `windows.create` has told us its id. */
  async function findIn(windowId: number | undefined) {
    const dialogs = [...open.keys()];
    const isIt = (dialog: Dialog) => windowId !== undefined && dialog.windowId === windowId;
    if (!dialogs.some(isIt)) await Promise.all(dialogs.map((dialog) => dialog.findWindow()));
    return [...open].find(([dialog]) => isIt(dialog))?.[1];
  }

  browser.tabs.onRemoved.addListener(async (_, { windowId }) => (await findIn(windowId))?.onGone());

  /** Gives a dialog page's port to the dialog in whose window the browser says it is. */
  async function connectDialog(port: Runtime.Port): Promise<void> {
    if ((await findIn(port.sender?.tab?.windowId))?.attach(port)) return;
    // The page closes itself. It may be one that the browser has restored, and would restore again.
    forgetOnceClosed(port.sender?.tab, url);
    port.disconnect();
  }

  return { openDialog, connectDialog };
}
