import { createQueue } from '../shared/async/queue.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { Trace } from '../shared/diagnostics/trace.ts';
import { RESTING } from '../shared/messages/log.ts';
import {
  type BridgeToBackground,
  type Call,
  type CallOf,
  type DocumentFacts,
  type Outcome,
  parseCall,
} from '../shared/messages/page.ts';
import { isWebOrigin } from '../shared/policy/sites.ts';
import { attemptToDisconnect } from './disconnect.ts';
import { discoverFromExternalSource } from './discover.ts';
import { close, type OwnWindow, resolve } from './end-provider-page.ts';
import type { Environment, Tab, TabSlot, Ui } from './environment.ts';
import { explainRefusal } from './explain-call.ts';
import { getUserInfo } from './get-user-info.ts';
import { setStatus } from './login-status.ts';
import { Rest } from './resting.ts';

/** The browser's side of one connected document. */
export interface DocumentHost extends OwnWindow {
  slot: TabSlot;
  allSlots(): TabSlot[];
  /** Settles after every response header that the browser saw before the call has taken effect. */
  environment(call: Call, facts: DocumentFacts): Promise<Omit<Environment, 'signal'>>;
  /** Settles once the calls that bear on this one, and that any document has made so far, have taken effect. */
  earlierChanges(call: Call): Promise<unknown>;
  /** Makes later calls of other documents wait for `applied`. */
  addChange(applied: Promise<unknown>): void;
  /** Starts a log entry for a call that failed before it had an environment. */
  trace(api: string): Trace;
  /** A pressed call is given the mode `active`, since it looks the same to the user. */
  createUi(call: Pick<CallOf<'get'>, 'mode' | 'mediation'>, env: Environment, dismiss: () => void): Ui;
  reply(id: number, outcome: Outcome): void;
  /** In place of a reply: has the call made again, with `restedAt`, once its document is in sight. */
  postpone(id: number, restedAt: number): void;
}

type Value = Extract<Outcome, { value: unknown }>['value'];

/** These wait for the network or the user, so later calls of the document do not wait for them to end. */
const FETCHING = new Set<Call['method']>(['get', 'disconnect', 'getUserInfo', 'register']);

const LASTING = new Set<Call['method']>([
  'disconnect',
  'preventSilentAccess',
  'setStatus',
  'unregister',
  'close',
  'resolve',
]);

/** Whether a call changes state and asks the user nothing. Pages often leave without awaiting such a call. */
export const outlivesDocument = ({ method }: Call) => LASTING.has(method);

function describeResult(value: Value): string {
  if (Array.isArray(value)) return `A list of ${value.length} accounts`;
  return value ? `IdentityCredential (isAutoSelected: ${value.isAutoSelected})` : 'Resolved';
}

/**
 * Serves the calls of one document, and answers each exactly once. They start in the order they were
 * made: pages call `close()` without awaiting `setStatus()`, and `get()` right after an abort.
 */
export class DocumentSession {
  readonly #host: DocumentHost;
  readonly #queue = createQueue();
  readonly #open = new Map<number, { controller: AbortController; isLasting: boolean }>();
  #disconnecting = false;

  constructor(host: DocumentHost) {
    this.#host = host;
  }

  /** Settles when the message has been dealt with in full. */
  async receive(message: BridgeToBackground): Promise<void> {
    const { id } = message;
    if ('abort' in message) return this.#open.get(id)?.controller.abort(new Failure('aborted'));
    if (this.#open.has(id)) return;
    const controller = new AbortController();
    const call = parseCall(message.call);
    const isLasting = call !== undefined && outlivesDocument(call);
    this.#open.set(id, { controller, isLasting });
    let trace: Trace | undefined;
    let outcome: Outcome;
    try {
      if (!call) throw new Failure('invalid-message', 'It does not match the schema.');
      const earlierChanges = this.#host.earlierChanges(call);
      const starting = this.#queue(async () => {
        const [parts] = await Promise.all([this.#host.environment(call, message.document), earlierChanges]);
        const env = { ...parts, isInPress: message.isInPress, restedAt: message.restedAt, signal: controller.signal };
        trace = env.trace;
        const running = this.#run(call, env);
        if (!FETCHING.has(call.method)) await running;
        return { running };
      });
      if (isLasting) this.#host.addChange(starting);
      const value = await (await starting).running;
      trace?.finish(describeResult(value), value && 'token' in value ? value.token : undefined);
      outcome = { value };
    } catch (error) {
      if (error instanceof Rest) {
        trace?.finish(RESTING);
        this.#open.delete(id);
        return this.#host.postpone(id, error.at);
      }
      const failure = Failure.from(error);
      trace ??= this.#host.trace(call?.method ?? 'unknown');
      trace.fail(failure);
      outcome = { error: failure.pageError };
      trace.finish([outcome.error.name, outcome.error.error].filter(Boolean).join(': '));
    }
    this.#open.delete(id);
    this.#host.reply(id, outcome);
  }

  /** The document has gone. That ends its open calls, except those that outlive it. */
  end(): void {
    for (const { controller, isLasting } of this.#open.values())
      if (!isLasting) controller.abort(new Failure('document-gone'));
  }

  async #run(call: Call, env: Environment): Promise<Value> {
    const host = this.#host;
    const tabFor = (mediation: CallOf<'get'>['mediation']): Tab => ({
      slot: host.slot,
      allSlots: host.allSlots,
      createUi: (isAsked, dismiss) => host.createUi({ mode: isAsked ? 'active' : 'passive', mediation }, env, dismiss),
    });
    switch (call.method) {
      case 'get':
        return discoverFromExternalSource(call, env, tabFor(call.mediation));
      case 'register':
      case 'unregister':
        if (env.variations?.serve) return env.variations.serve(call, env, tabFor('required'));
        throw new Failure('invalid-message', 'The setting "proposals" is off.');
      case 'disconnect':
        return this.#disconnect(call, env);
      case 'getUserInfo':
        return getUserInfo(call, env);
      case 'setStatus':
        return setStatus(call, env);
      case 'preventSilentAccess':
        if (!isWebOrigin(env.caller.origin)) return null;
        await env.profile.updateSite(env.caller.origin, (site) => ({ ...site, silentAccess: false }));
        return null;
      case 'close':
        return close(env, host);
      case 'resolve':
        return resolve(call, env, host);
      case 'refused':
        return explainRefusal(call, env);
    }
  }

  async #disconnect(call: CallOf<'disconnect'>, env: Environment): Promise<null> {
    if (this.#disconnecting) throw new Failure('disconnect-pending');
    this.#disconnecting = true;
    try {
      return await attemptToDisconnect(call, env);
    } finally {
      this.#disconnecting = false;
    }
  }
}
