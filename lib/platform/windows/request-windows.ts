import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import type { ProviderPageEnd } from '../../mediator/environment.ts';
import type { Choice, DialogToBackground, DialogView } from '../../messages/dialog.ts';
import { type DialogStyle, DialogWindow } from './dialog-window.ts';
import { openWebPage } from './open-window.ts';
import { ProviderWindow } from './provider-window.ts';

export interface NumberedView {
  serial: number;
  view: DialogView;
}

interface WindowEvents {
  /** `serial` is that of the view that the user saw. */
  onChoice(choice: Choice, serial: number): void;
  /** The user closed the dialog, or it could not be opened. */
  onClosed(): void;
}

function toDataUrl(type: string | undefined, bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  // An <img> sniffs raster formats, and runs and loads nothing for SVG.
  return `data:${type === 'image/svg+xml' ? type : 'image/png'};base64,${btoa(binary)}`;
}

/** The windows of one request: its dialog, and a provider's page. It opens them when told to. */
export class RequestWindows {
  readonly #tab: Tabs.Tab;
  readonly #events: WindowEvents;
  /** Data URLs, by their source URL. */
  readonly pictures: Map<string, string>;
  #shown?: NumberedView;
  #dialog?: DialogWindow;
  #providerWindow?: ProviderWindow;

  constructor(tab: Tabs.Tab, events: WindowEvents, pictures = new Map<string, string>()) {
    this.pictures = pictures;
    this.#tab = tab;
    this.#events = events;
  }

  get hasDialog(): boolean {
    return this.#dialog !== undefined;
  }

  get dialogWindowId(): number | undefined {
    return this.#dialog?.windowId;
  }

  /** Draws a view, in a new window of that style if there is none yet. */
  showDialog({ serial, view }: NumberedView, style: DialogStyle): void {
    this.#shown = { serial, view };
    this.#dialog?.post(this.#shown);
    this.#dialog ??= new DialogWindow(this.#tab, style, {
      currentState: () => [
        ...(this.#shown ? [this.#shown] : []),
        ...[...this.pictures].map(([picture, dataUrl]) => ({ picture, dataUrl })),
      ],
      onMessage: this.#onMessage,
      onClosed: this.#events.onClosed,
    });
  }

  get hasProviderPage(): boolean {
    return this.#providerWindow !== undefined;
  }

  /** The id of the window that the user has to answer. */
  async findWindow(): Promise<number | undefined> {
    return (this.#dialog ?? this.#providerWindow)?.findWindow();
  }

  async raise(): Promise<void> {
    const id = await (this.#dialog?.findWindow() ?? this.#providerWindow?.findWindow(true));
    const window = id === undefined ? undefined : await browser.windows.get(id).catch(ignore);
    if (id === undefined || !window) return;
    this.#dialog?.post({ raised: true });
    const restored = window.state === 'minimized' ? { state: 'normal' as const } : {};
    await browser.windows.update(id, { focused: true, ...restored }).catch(ignore);
  }

  #onMessage = (message: DialogToBackground) => {
    if ('choice' in message) return this.#events.onChoice(message.choice, message.serial);
    const links = this.#shown?.view.providers.flatMap((provider) => [
      provider.privacyPolicyUrl,
      provider.termsOfServiceUrl,
    ]);
    if (links?.includes(message.openLink)) this.openLink(message.openLink);
  };

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    const dataUrl = toDataUrl(type, bytes);
    this.pictures.set(url, dataUrl);
    this.#dialog?.post({ picture: url, dataUrl });
  }

  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    this.#providerWindow = new ProviderWindow(this.#tab, kind, url, idpOrigin);
    return this.#providerWindow.ended.finally(() => {
      this.#providerWindow = undefined;
    });
  }

  openLink(url: string): void {
    void openWebPage(this.#tab, url).catch(ignore);
  }

  closeDialog(): void {
    this.#dialog?.close();
    this.#dialog = undefined;
    this.#shown = undefined;
  }

  closeAll(): void {
    this.closeDialog();
    this.#providerWindow?.close();
    this.#providerWindow = undefined;
  }
}
