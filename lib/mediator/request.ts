/** The life of a request: it takes its tab's one place, and has one ending. */
import { abortable } from '../shared/async/abortable.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { Asking, Ending, Environment, Request } from './environment.ts';

const RANKS: Record<Asking, number> = { passive: 0, pressed: 1, active: 2 };

/** Throws if the tab has a request already. But a call that the user has asked for replaces one of a lower rank. */
export function startRequest(env: Environment, asking: Asking, isSilent = false): Request {
  const { caller, document, requests, trace } = env;
  const rival = requests.get(document.tabId);
  const isAsked = asking !== 'passive' && caller.activation;
  if (rival && !(isAsked && RANKS[asking] > RANKS[rival.asking])) {
    // The user has pressed the site's button again, so they have lost sight of the dialog.
    if (isAsked) rival.ui.raise();
    const mode = rival.asking === 'active' ? 'active' : 'passive';
    throw new Failure('request-pending', `The pending call is in ${mode} mode.`);
  }
  rival?.end('page', new Failure('replaced-by-active'));

  const work = new AbortController();
  const { signal } = work;
  function end(ending: Ending, failure = new Failure('aborted')): void {
    if (request.ending) return;
    request.ending = ending;
    requests.delete(document.tabId);
    request.ui.close('failure');
    work.abort(failure);
  }
  const request: { -readonly [Name in keyof Request]: Request[Name] } = {
    asking,
    env,
    signal,
    end,
    ui: env.createUi({ asking, signal, end }, isSilent),
    wait: (promise, ifDismissed) =>
      abortable(promise, signal).catch((error) => Promise.reject((request.ending === 'user' && ifDismissed) || error)),
    ruleOutAutoReauthn(obstacle) {
      if (!request.obstacle) trace.add('gate', `No auto re-authentication. ${obstacle}`);
      request.obstacle ??= obstacle;
    },
  };
  requests.set(document.tabId, request);
  const endByPage = () => end('page', env.signal.reason);
  if (env.signal.aborted) endByPage();
  env.signal.addEventListener('abort', endByPage);
  return request;
}

/** The page is about to get its answer. This frees the tab's place, and stops the fetches that nothing waits for. */
export function finishRequest(request: Request): void {
  request.end('answer');
  request.ui.release({ isAbandoned: request.ending === 'page' });
}

/**
 * What the user did in one tab answers the same site's waiting calls in the others. They all end at once, with a prompt
 * or without, or the site could tell from which of them end where the user is logged in.
 */
export function settleOtherTabs(own: Request, by: 'dismissal' | 'sign-in' | 'auto-reauthn'): void {
  const { caller, profile, requests } = own.env;
  for (const other of requests.values()) {
    if (other === own || other.ui.stage === 'busy') continue;
    if (other.env.profile !== profile || other.env.caller.topOrigin !== caller.topOrigin) continue;
    // A dismissal pauses the prompts of the page and of all its frames. A sign-in is to one of them.
    if (by !== 'dismissal' && other.env.caller.origin !== caller.origin) continue;
    // Tabs that are restored together each sign in by themselves.
    if (by === 'auto-reauthn' && !other.obstacle) continue;
    other.end('other-tab', new Failure('settled-in-other-tab'));
  }
}
