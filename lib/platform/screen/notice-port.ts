import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { type BackgroundToNotice, type Card, NOTICE_EVENTS, type NoticeEvent } from '../../shared/messages/notice.ts';
import { NOTICE_PORT } from '../../shared/messages/ports.ts';
import type { CardContent, Notice } from '../ui/index.ts';
import { type Translate, wordCard } from './cards.ts';

/** Injects the notice into a tab's current document, and talks to it. Where that is not allowed, it does nothing. */
export class NoticePort implements Notice {
  readonly #translate: Translate;
  #port?: Runtime.Port;
  #card?: Card;
  #isClosed = false;

  constructor(tabId: number, onEvent: (event: NoticeEvent) => void, translate: Translate) {
    this.#translate = translate;
    const injection = { target: { tabId }, files: ['/notice.js' as const], injectImmediately: true };
    browser.scripting
      .executeScript(injection)
      .then(() => this.#connect(tabId, onEvent))
      .catch(ignore);
  }

  #connect(tabId: number, onEvent: (event: NoticeEvent) => void): void {
    if (this.#isClosed) return;
    this.#port = browser.tabs.connect(tabId, { name: NOTICE_PORT, frameId: 0 });
    this.#port.onDisconnect.addListener(() => {
      void browser.runtime.lastError;
      this.#port = undefined;
    });
    this.#port.onMessage.addListener((message) => {
      const event = NOTICE_EVENTS.find((name) => name === message);
      if (event && this.#card) onEvent(event);
    });
    if (this.#card) this.#post();
  }

  #post(): void {
    try {
      this.#port?.postMessage({ card: this.#card } satisfies BackgroundToNotice);
    } catch {
      // The document has just gone.
    }
  }

  show(content: CardContent | undefined): void {
    const card = content && wordCard(this.#translate, content);
    if (this.#isClosed || JSON.stringify(card) === JSON.stringify(this.#card)) return;
    this.#card = card;
    this.#post();
  }

  close(): void {
    this.#isClosed = true;
    this.#card = undefined;
    this.#port?.disconnect();
    this.#port = undefined;
  }
}
