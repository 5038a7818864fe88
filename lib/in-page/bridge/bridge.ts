import type { Runtime } from 'webextension-polyfill';
import type { BackgroundToBridge, BridgeToBackground, Outcome, Postponement } from '../../shared/messages/page.ts';
import { PAGE_PORT } from '../../shared/messages/ports.ts';
import { awaitLine, hear, SHUT_OUT, TO_BRIDGE, TO_PAGE, tell } from '../page/channel.ts';
import { noteDocumentStart } from './document-start.ts';
import { createLinger } from './linger.ts';
import { isInPress, listenForPresses } from './presses.ts';
import { readDocument } from './read-document.ts';

/** Both browsers have `chrome`. The `browser` polyfill would double the code that every frame has to load. */
declare const chrome: { runtime: Runtime.Static };

declare global {
  /** Another script keeps the page's calls from reaching us. The toolbar popup reads this, to say so. */
  var isShutOut: boolean | undefined;
}

const IS_FIREFOX = import.meta.env.FIREFOX;
const CAN_PRERENDER = !IS_FIREFOX;
const MAX_PENDING = 64;
/** Room for ten providers' worth of options, or a token at its limit, escaped. */
const MAX_MESSAGE_LENGTH = 16 * 1024 * 1024;
const FAILED: Outcome = { error: { name: 'NetworkError' } };
const ABORTED: Outcome = { error: { name: 'AbortError' } };

/** With one argument nothing is formatted, so a `%` in a provider's text stays text. */
const print = (level: 'error' | 'warn', text: string) => console[level](`FedCM Mediator ${text}`);

/** Set once the page has made a call. */
let hearLifeCycle: ((event: Event) => void) | undefined;
const onLifeCycle = (event: Event) => hearLifeCycle?.(event);

/** Called before the page can add listeners that stop these events, and again since `document.open()` removes ours. */
function watchLifeCycle() {
  addEventListener('pagehide', onLifeCycle, true);
  addEventListener('pageshow', onLifeCycle, true);
  addEventListener('visibilitychange', onLifeCycle, true);
  if (CAN_PRERENDER) addEventListener('prerenderingchange', onLifeCycle, true);
}

function relay(line: EventTarget): void {
  /** Each call that the background has, by its id. One that the page has aborted is undefined. */
  const pending = new Map<number, unknown>();
  /** A call that the background has put to rest while the page is hidden. See `mediator/resting.ts`. */
  let resting: (Postponement & { call: unknown }) | undefined;
  /** Messages that wait for a prerendered page to be shown. */
  const held: BridgeToBackground[] = [];
  let port: Runtime.Port | undefined;
  /**
   * What a new port has carried before any word from the background. Firefox drops a port that arrives while it stops an
   * idle background, so these are sent once more.
   */
  let unheard: BridgeToBackground[] | undefined;
  let linger: ReturnType<typeof createLinger> | undefined;

  const answer = (id: number, outcome: Outcome) => tell(line, TO_PAGE, JSON.stringify({ id, outcome }));

  function hangUp() {
    port?.disconnect();
    port = undefined;
    const ids = [...pending.keys()];
    pending.clear();
    for (const id of ids) answer(id, FAILED);
  }

  function onStopped() {
    port = undefined;
    print(
      'error',
      '[extension-stopped] The extension was stopped, updated or disabled. After an update, reload the page.',
    );
    hangUp();
  }

  function onMessage(received: unknown) {
    const message = received as BackgroundToBridge;
    if (IS_FIREFOX) unheard = undefined;
    linger?.onAwake();
    if ('print' in message) print(message.level, message.print);
    if (!('id' in message)) return;
    const { id } = message;
    const call = pending.get(id);
    if (!pending.delete(id)) return;
    if (pending.size === 0) hangUp();
    if ('outcome' in message) return answer(id, message.outcome);
    if (!call) return answer(id, ABORTED);
    resting = { ...message, call };
    resumeIfShown();
  }

  function start(message: { id: number; call: unknown; isInPress?: boolean }) {
    pending.set(message.id, message.call);
    // Events are synchronous, so this is the user activation of the very moment of the call.
    post({ ...message, document: readDocument() });
  }

  function resume() {
    if (resting) start(resting);
    resting = undefined;
  }

  const resumeIfShown = () => document.visibilityState === 'visible' && resume();

  /** Chromium logs the error of a closed port unless it is read. */
  function openPort(): Runtime.Port {
    const opened = chrome.runtime.connect({ name: PAGE_PORT });
    if (!IS_FIREFOX) opened.onDisconnect.addListener(() => chrome.runtime.lastError);
    return opened;
  }

  /** One port carries all the calls that are open, so that they keep their order. */
  function connect(): Runtime.Port {
    const opened = openPort();
    opened.onMessage.addListener(onMessage);
    opened.onDisconnect.addListener(() => {
      if (port !== opened) return;
      if (IS_FIREFOX && unheard) {
        const dropped = unheard;
        unheard = undefined;
        port = connect();
        return dropped.forEach(post);
      }
      onStopped();
      // Connecting again starts a new background, which removes the windows and header rules that the last one left.
      if (chrome.runtime?.id) openPort();
    });
    return opened;
  }

  function post(message: BridgeToBackground) {
    if (CAN_PRERENDER && Reflect.get(Document.prototype, 'prerendering', document)) return void held.push(message);
    try {
      if (!port) {
        port = connect();
        linger = createLinger();
        if (IS_FIREFOX) unheard = [];
      }
      if (IS_FIREFOX) unheard?.push(message);
      port.postMessage(message);
    } catch {
      onStopped();
    }
  }

  hearLifeCycle = (event) => {
    // A page in the back/forward cache must not be handed a token on its return.
    if (event.isTrusted && (event as PageTransitionEvent).persisted) hangUp();
    else resumeIfShown();
    if (CAN_PRERENDER) held.splice(0).forEach(post);
  };

  hear(line, SHUT_OUT, () => (globalThis.isShutOut = true));
  hear(line, TO_BRIDGE, (text) => {
    if (!text) return;
    const { id, call, abort } = JSON.parse(text);
    // What the page does next meets the resting call as it would have met a waiting one.
    resume();
    if (typeof id !== 'number' || pending.has(id) !== Boolean(abort)) return;
    if (abort) {
      pending.set(id, undefined);
      return post({ id, abort: true });
    }
    if (pending.size >= MAX_PENDING || text.length > MAX_MESSAGE_LENGTH) {
      print('error', `[invalid-message] The call is over the limit of 16 MiB, or ${MAX_PENDING} are pending.`);
      return void answer(id, FAILED);
    }
    watchLifeCycle();
    start({ id, call, isInPress: isInPress() });
    linger?.onCall(call?.method);
  });
}

/**
 * The bridge is the content script in the isolated world. It relays the page script's calls to the background. Until
 * the first call it only listens.
 */
export function startBridge(): void {
  if (!isSecureContext) return;
  noteDocumentStart();
  listenForPresses();
  watchLifeCycle();
  awaitLine(relay);
}
