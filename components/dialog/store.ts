import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { BackgroundToDialog, Choice, DialogToBackground, DialogView } from '../../lib/shared/messages/dialog.ts';
import { DIALOG_PORT } from '../../lib/shared/messages/ports.ts';

interface DialogState {
  serial: number;
  view?: DialogView;
  /** How often the window has been brought to the front. */
  raises: number;
  /** Data URLs of the bytes that the background fetched, by their source URL. */
  pictures: Record<string, string>;
}

export const useDialog = create<DialogState>(() => ({ serial: 0, raises: 0, pictures: {} }));

let post: (message: DialogToBackground) => void = () => {};

export const choose = (choice: Choice) => post({ serial: useDialog.getState().serial, choice });
export const openLink = (url: string) => post({ openLink: url });
export const reportCrash = (error: unknown) => post({ crash: String(error) });

/** The window lives only as long as the background serves it. */
export function connectDialog(): void {
  const port = browser.runtime.connect({ name: DIALOG_PORT });
  let arrived: Record<string, string> | undefined;
  post = (message) => port.postMessage(message);
  port.onDisconnect.addListener(async () => {
    const tab = await browser.tabs.getCurrent();
    if (tab?.id !== undefined) await browser.tabs.remove(tab.id);
  });
  port.onMessage.addListener((received) => {
    const message = received as BackgroundToDialog;
    if ('view' in message) return useDialog.setState(message);
    if ('raised' in message) return useDialog.setState(({ raises }) => ({ raises: raises + 1 }));
    // A long list brings hundreds of pictures; they are drawn in batches.
    if (!arrived) {
      setTimeout(() => {
        useDialog.setState(({ pictures }) => ({ pictures: { ...pictures, ...arrived } }));
        arrived = undefined;
      }, 30);
    }
    arrived = Object.assign(arrived ?? {}, { [message.picture]: message.dataUrl });
  });
}
