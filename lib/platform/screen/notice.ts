import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import {
  type BackgroundToNotice,
  type Card,
  NOTICE_EVENTS,
  NOTICE_TAG,
  type NoticeEvent,
} from '../../shared/messages/notice.ts';
import { NOTICE_PORT } from '../../shared/messages/ports.ts';
import { post } from '../runtime/index.ts';
import type { Notice } from '../ui/index.ts';
import { type Translate, wordCard } from './cards.ts';

/**
 * For the two elements that a page can reach: out of the flow and of no size, so that neither they nor a `::after` that
 * the page gives them take any room. An important rule of the user's beats every rule of the page's. A `style` attribute
 * would go into the page's saved copies of its markup, and violate its Content Security Policy when they come back.
 */
const NO_ROOM = 'all:initial;user-select:none;position:fixed;top:0;left:0;contain:strict;';
const USER_STYLE = `${NOTICE_TAG},${NOTICE_TAG}>span{${NO_ROOM.replaceAll(';', '!important;')}}`;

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
  const target = { tabId };
  Promise.all([
    browser.scripting.insertCSS({ target, css: USER_STYLE, origin: 'USER' }),
    browser.scripting.executeScript({ target, files: ['/notice.js'], injectImmediately: true }),
  ])
    .then(connect)
    .catch(ignore);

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
