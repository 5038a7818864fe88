import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';

const isOwnUrl = (url: string | undefined) => `${url}/`.startsWith(`${location.origin}/`);

/** Whether one of the extension's own pages is sending. A content script has our id too, but its web page's URL. */
export const isOwnPage = (sender?: Runtime.MessageSender) => sender?.id === browser.runtime.id && isOwnUrl(sender.url);

/** Whether the background made a request. */
export const isOwnRequest = (details: { tabId: number; initiator?: string; originUrl?: string }) =>
  details.tabId === -1 && isOwnUrl(details.initiator ?? details.originUrl);
