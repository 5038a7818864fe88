/** Sends calls to the bridge, our content script in the isolated world, and settles their promises. */
import type { BridgeToPage, Call, CallOf, Outcome, PageToBridge } from '../../shared/messages/page.ts';
import { create, keys, NativeDOMException, NativePromise, parse, startTimer, stringify } from './built-ins.ts';
import { hear, listen, openLine, SHUT_OUT, TO_BRIDGE, TO_PAGE, tell } from './channel.ts';
import { createIdentityError } from './identity-credential-error.ts';
import { createLayout, type See } from './layout.ts';
import { isObject, Refusal } from './webidl.ts';

const HEARTBEAT_MS = 500;
const GENERIC_MESSAGES: Partial<Record<Call['method'], string>> = {
  disconnect: 'Error disconnecting account.',
  getUserInfo: 'Error retrieving user info.',
};
const { isArray } = Array;

/** JSON that pays no heed to a `toJSON` that the page has put on a prototype. */
function serialize(value: unknown): string {
  if (isArray(value)) return `[${value.map(serialize).join()}]`;
  if (!isObject(value)) return stringify(value);
  const members = keys(value).filter((key) => value[key] !== undefined);
  return `{${members.map((key) => `"${key}":${serialize(value[key])}`).join()}}`;
}

const pending: Record<number, (outcome: Outcome) => void> = create(null);
let line: EventTarget | undefined;
let lastId = 0;

function post(message?: PageToBridge, type = TO_BRIDGE): boolean {
  if (!line) {
    line = openLine();
    if (!line) return false;
    hear(line, TO_PAGE, (text) => {
      const { id, outcome }: BridgeToPage = parse(text);
      pending[id]?.(outcome);
    });
  }
  return tell(line, type, message ? serialize(message) : '');
}

/** In a later task, since the bridge may not have started yet. */
export const reportShutOut = () => startTimer(() => post(undefined, SHUT_OUT));

export interface Invocation {
  call: Call;
  signal?: AbortSignal;
  /** Turns the background's value into the page's. */
  convert?(value: never): unknown;
}

function send(
  { call, signal, convert }: Invocation,
  resolve: (value: unknown) => void,
  reject: (error: unknown) => void,
) {
  const id = ++lastId;
  // An abort does not reject at once. The background answers it, so a failure that it had already decided on wins.
  const abort = () => post({ id, abort: true }) || lost();
  const lost = () => pending[id]?.({ error: { name: signal?.aborted ? 'AbortError' : 'NetworkError' } });
  // When the extension is disabled or updated, Firefox stops the bridge without any event. An empty message that
  // nobody takes shows that it is gone. A hidden page does not look until it is shown.
  function watchBridge(): void {
    if (!pending[id]) return;
    if (!post()) lost();
    else if (document.hidden) listen(window, 'visibilitychange', watchBridge, { once: true });
    else startTimer(watchBridge, HEARTBEAT_MS);
  }
  pending[id] = (outcome) => {
    delete pending[id];
    signal?.removeEventListener('abort', abort);
    if (signal?.aborted && ('value' in outcome || outcome.error.name === 'AbortError')) return reject(signal.reason);
    if ('value' in outcome) return resolve(convert?.(outcome.value as never));
    const { name, message = GENERIC_MESSAGES[call.method] ?? 'Error retrieving a token.' } = outcome.error;
    const ours = name === 'IdentityCredentialError';
    reject(ours ? createIdentityError(message, outcome.error) : new NativeDOMException(message, name));
  };
  signal?.addEventListener('abort', abort);
  if (!post({ id, call })) lost();
  if (import.meta.env.FIREFOX) watchBridge();
}

/** For a call whose outcome nobody waits for. */
export const notify = (call: Call) => void post({ id: ++lastId, call });

/** Whatever `prepare` throws becomes the rejection, as with a native promise-returning method. */
export const invoke = (api: CallOf<'refused'>['api'], prepare: (see: See) => Invocation) =>
  new NativePromise<unknown>((resolve, reject) => {
    const { layout, see, isProbe } = createLayout();
    try {
      // Only a frame that has been removed has no `top`.
      if (!window.top) throw new NativeDOMException('Context is detached', 'InvalidStateError');
      const invocation = prepare(see);
      if (invocation.call.method === 'get') invocation.call.layout = layout;
      send(invocation, resolve, reject);
    } catch (error) {
      if (error instanceof Refusal && !isProbe()) notify({ method: 'refused', api, note: error.note, layout });
      reject(error instanceof Refusal ? error.error : error);
    }
  });
