import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { type BackgroundToNotice, type Card, NOTICE_EVENTS, type NoticeEvent } from '../../shared/messages/notice.ts';
import { NOTICE_PORT } from '../../shared/messages/ports.ts';
import { post } from '../runtime/index.ts';
import type { Notice } from '../ui/index.ts';
import { type Translate, wordCard } from './cards.ts';

/** Injects the notice into a tab's current document, and talks to it. Where that is not allowed, it does nothing. */
export function openNotice(tabId: number, onEvent: (event: NoticeEvent) => void, translate: Translate): Notice {
  let port: Runtime.Port | undefined;
  let card: Card | undefined;
  let isClosed = false;

  function connect(): void {
    if (isClosed) return;
    port = browser.tabs.connect(tabId, { name: NOTICE_PORT, frameId: 0 });
    port.onDisconnect.addListener(() => browser.runtime.lastError);
    port.onMessage.addListener((message) => {
      const event = NOTICE_EVENTS.find((name) => name === message);
      if (event && card && !isClosed) onEvent(event);
    });
    if (card) post<BackgroundToNotice>(port, { card });
  }
  const injection = { target: { tabId }, files: ['/notice.js' as const], injectImmediately: true };
  browser.scripting.executeScript(injection).then(connect).catch(ignore);

  return {
    show(content) {
      const before = card;
      card = content && wordCard(translate, content);
      if (JSON.stringify(card) !== JSON.stringify(before)) post<BackgroundToNotice>(port, { card });
    },
    close() {
      isClosed = true;
      port?.disconnect();
    },
  };
}
