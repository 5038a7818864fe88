/** The way of a call, from a page's port to its answer. */
import * as v from 'valibot';
import type { Runtime } from 'webextension-polyfill';
import { preventSilentAccess } from '../../mediator/auto-reauthn.ts';
import { attemptToDisconnect } from '../../mediator/disconnect.ts';
import { discoverFromExternalSource } from '../../mediator/discover.ts';
import { close, resolve } from '../../mediator/end-provider-page.ts';
import type { Environment } from '../../mediator/environment.ts';
import { explainRefusal } from '../../mediator/explain-call.ts';
import { getUserInfo } from '../../mediator/get-user-info.ts';
import { setStatus } from '../../mediator/login-status.ts';
import { abortable } from '../../shared/async/abortable.ts';
import { within } from '../../shared/async/timers.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { Trace } from '../../shared/diagnostics/trace.ts';
import { changesState } from '../../shared/messages/changes-state.ts';
import { RESTING } from '../../shared/messages/log.ts';
import { BridgeToBackgroundSchema, type Call, type CallMessage, parseCall } from '../../shared/messages/page.ts';
import { HUNG_FRAME_MS, OPAQUE, post, profileIdOf } from '../runtime/index.ts';
import { createEnvironment, type Page, providersOf, startTrace } from './call-environment.ts';
import type { Services } from './services.ts';

async function run(call: Call, message: CallMessage, env: Environment) {
  if (call.method === 'get') return discoverFromExternalSource(call, env, message);
  if (call.method === 'disconnect') return attemptToDisconnect(call, env);
  if (call.method === 'getUserInfo') return getUserInfo(call, env);
  if (call.method === 'setStatus') return setStatus(call, env);
  if (call.method === 'preventSilentAccess') return preventSilentAccess(env);
  if (call.method === 'close') return close(env);
  if (call.method === 'resolve') return resolve(call, env);
  if (call.method === 'refused') return explainRefusal(call, env);
  return env.variations?.serve?.(call, env) ?? Promise.reject(new Failure('invalid-message', '"proposals" is off.'));
}

/** Resolves to the call's one answer. `signal` aborts when the page does, or has gone. */
async function serveCall(services: Services, page: Page, message: CallMessage, signal: AbortSignal) {
  const { callers, clock, profiles, turns } = services;
  const { profile, origin, lastStart } = page;
  const call = parseCall(message.call);
  const start = Promise.withResolvers<void>();
  page.lastStart = lastStart.then(() => start.promise);
  // As in Chromium, an abort comes too late for a call that fails at once. So it cuts short only a wait that hangs.
  const unlessAborted = async <Value extends object>(work: Promise<Value>) =>
    call?.method === 'get' ? ((await within(HUNG_FRAME_MS, work)) ?? abortable(work, signal)) : work;
  let trace: Trace | undefined;
  try {
    if (!call) throw new Failure('invalid-message', 'It does not match the schema.');

    // 1. Who is calling.
    const identifying = Promise.all([
      callers.identify(page, message.document),
      services.settings.read(),
      services.isScripted(message.document.webdriver),
    ]);
    const earlierChanges = turns.noteEarlier(profile);
    turns.hold({ kind: changesState(call.method) ? 'change' : 'call', profile, origin }, start.promise, identifying);
    const [caller, settings, isScripted] = await unlessAborted(identifying);

    // 2. Wait for the document's earlier calls to start, and for the changes from its site and its providers'. A
    // wildcard waits for all sites, or the page could time it and learn which it stands for.
    const urls = call.method === 'get' ? providersOf(call, settings).map(({ configURL }) => configURL) : [];
    const sites = urls.every((url) => URL.canParse(url)) ? [origin, ...urls] : undefined;
    await unlessAborted(Promise.all([lastStart, earlierChanges(sites)]));
    await profiles.get(profile).refresh();

    // 3. Run. Each method takes its effect, or its place in the profile's queue, before its first `await`.
    trace = startTrace(services, page, call, { caller, settings });
    const env = createEnvironment(services, page, message.document, { caller, settings, isScripted, trace, signal });
    start.resolve();
    const value = await run(call, message, env);

    // 4. Answer.
    if (value === 'resting') {
      trace.finish(RESTING);
      return { restedAt: clock.now() };
    }
    if (Array.isArray(value)) trace.finish(`A list of ${value.length} accounts`);
    else if (value) trace.finish(`IdentityCredential (isAutoSelected: ${value.isAutoSelected})`, value.token);
    else trace.finish('Resolved');
    return { outcome: { value } };
  } catch (thrown) {
    start.resolve();
    const failure = Failure.from(thrown);
    const error = failure.pageError;
    trace ??= startTrace(services, page, call);
    trace.fail(failure);
    trace.finish([error.name, error.error].filter(Boolean).join(': '));
    return { outcome: { error } };
  }
}

/** A port belongs to one document, so answers can reach no other. */
export function servePage(services: Services, port: Runtime.Port) {
  const { sender } = port;
  const tab = sender?.tab;
  // The bridge holds back the calls of a prerendered page.
  if (!sender || tab?.id === undefined || sender.documentLifecycle === 'prerender') return void port.disconnect();
  const open = new Map<number, AbortController>();
  const page: Page = {
    tab,
    tabId: tab.id,
    frameId: sender.frameId ?? -1,
    origin: sender.origin ?? OPAQUE,
    profile: profileIdOf(services.kind, tab),
    lastStart: Promise.resolve(),
    print: (level, print) => post(port, { level, print }),
    end() {
      for (const controller of open.values()) controller.abort(new Failure('document-gone'));
    },
  };

  async function receive(message: unknown): Promise<void> {
    if (!v.is(BridgeToBackgroundSchema, message)) return;
    const { id } = message;
    if ('abort' in message) return open.get(id)?.abort(new Failure('aborted'));
    if (open.has(id)) return;
    const controller = new AbortController();
    open.set(id, controller);
    const answer = await services.keepAwake(serveCall(services, page, message, controller.signal));
    open.delete(id);
    post(port, { id, ...answer });
  }

  return { receive, end: page.end };
}
