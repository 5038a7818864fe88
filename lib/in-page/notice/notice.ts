/**
 * The notice is a small card in a corner of the page, which a passive call shows in place of a dialog. This script is
 * injected into the top frame for each such call, even if no card follows, so that the page learns nothing from it.
 */
import type { Runtime } from 'webextension-polyfill';
import type { BackgroundToNotice, Card, NoticeEvent } from '../../shared/messages/notice.ts';
import { NOTICE_PORT } from '../../shared/messages/ports.ts';
import { Box } from './box.ts';
import { ofDocument } from './element.ts';

declare const chrome: { runtime: Runtime.Static };

/** The card of each port that the background holds open, if it has one yet. Oldest first. */
const cards = new Map<Runtime.Port, Card | undefined>();
let box: Box | undefined;
let shown: Card | undefined;
let readingTimer: ReturnType<typeof setTimeout> | undefined;

function frontmost(): [Runtime.Port, Card | undefined] | undefined {
  const drawable = [...cards].filter(([, card]) => card);
  return drawable.findLast(([, card]) => card?.kind === 'report') ?? drawable.at(-1);
}

function tell(event: NoticeEvent): void {
  frontmost()?.[0].postMessage(event);
}

function restartReading(): void {
  clearTimeout(readingTimer);
  const isInSight = !ofDocument('hidden') && ofDocument('readyState') !== 'loading';
  if (shown?.readingMs && isInSight) readingTimer = setTimeout(tell, shown.readingMs, 'read');
}

function update(): void {
  if (cards.size > 0) box ??= new Box(tell, update);
  else if (!box?.isInUse) {
    box?.remove();
    box = undefined;
  }
  const card = frontmost()?.[1];
  if (card === shown) return;
  shown = card;
  box?.show(card);
  restartReading();
}

function onConnect(port: Runtime.Port): void {
  if (port.name !== NOTICE_PORT) return;
  cards.set(port, undefined);
  port.onMessage.addListener((message) => {
    if (cards.has(port)) cards.set(port, (message as BackgroundToNotice).card);
    update();
  });
  port.onDisconnect.addListener(() => {
    void chrome.runtime.lastError;
    cards.delete(port);
    update();
  });
  update();
}

/** A page in the back/forward cache is not told that its ports have closed. */
function onPageHide({ isTrusted }: Event): void {
  if (!isTrusted) return;
  cards.clear();
  update();
}

const onSightChange = ({ isTrusted }: Event) => isTrusted && restartReading();

export function startNotice(): void {
  const world = globalThis as { listenForNotices?(): void };
  // The script may be injected into one document many times, and the first copy keeps all the state. It adds its
  // listeners again each time, since `document.open()` removes them.
  world.listenForNotices ??= () => {
    if (!chrome.runtime.onConnect.hasListener(onConnect)) chrome.runtime.onConnect.addListener(onConnect);
    addEventListener('pagehide', onPageHide, true);
    for (const type of ['visibilitychange', 'DOMContentLoaded']) addEventListener(type, onSightChange, true);
  };
  world.listenForNotices();
}
