import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf, CredentialData } from '../shared/messages/page.ts';
import { exceededLimit } from '../shared/protocol/json.ts';
import { MAX_PROVIDERS } from '../shared/protocol/limits.ts';
import { createIdentityCredential } from './create-identity-credential.ts';
import type { Environment } from './environment.ts';
import { explainOptions } from './explain-call.ts';
import { checkConfigUrl, checkDocument } from './gates.ts';
import { urlForPage } from './provider-overrides.ts';
import { PRESSED_MS, rejectionDelay } from './rejection-delay.ts';
import { finishRequest, settleOtherTabs, startRequest } from './request.ts';

/** The page script checks most of this too. It is checked again here, because a page can forge its messages. */
function checkCall(call: CallOf<'get'>, env: Environment): CallOf<'get'> {
  const active = call.mode === 'active';
  const maxProviders = active ? (env.variations?.maxActiveProviders ?? 1) : MAX_PROVIDERS;
  if (call.providers.length > maxProviders || (active && call.mediation === 'silent'))
    throw new Failure('invalid-message', 'The call has too many providers, or is both active and silent.');
  // In Chromium a wss: config URL passes as trustworthy, so it fails only its own provider and not the whole call. To
  // match that, such entries are dropped if there are others.
  const fetchable = call.providers.filter(({ configURL }) => URL.parse(configURL)?.protocol !== 'wss:');
  const providers = (fetchable.length > 0 ? fetchable : call.providers).map((entry) => {
    const limit = exceededLimit(entry.params ?? '');
    if (limit) throw new Failure('argument-too-large', `"params" ${limit}.`);
    return env.variations?.isWildcard?.(entry) ? entry : { ...entry, ...checkConfigUrl('get', entry.configURL, env) };
  });
  return { ...call, providers };
}

/**
 * https://w3c-fedid.github.io/FedCM/#browser-api-rp-sign-in
 *
 * This starts its request before its first `await`, so a tab's calls are admitted in the order they were made.
 */
export async function discoverFromExternalSource(
  unchecked: CallOf<'get'>,
  env: Environment,
  { isInPress, restedAt }: { isInPress?: boolean; restedAt?: number },
): Promise<CredentialData | 'resting'> {
  const { caller, clock, manner, profile, settings, trace } = env;
  trace.noteMode(unchecked.mode);
  explainOptions(unchecked, env);
  checkDocument(env);
  const call = checkCall(unchecked, env);
  const named = call.providers.filter((entry) => !env.variations?.isWildcard?.(entry));

  const [isSilent, startedAt] = [call.mediation === 'silent', clock.now()];
  const isPressed = call.mode === 'passive' && !isSilent && isInPress && caller.activation && !manner.sendsUnasked;
  if (isPressed) trace.add('gate', 'The call was made in a click or a key press, so it is asked for.');
  const request = startRequest(env, isPressed ? 'pressed' : call.mode, isSilent);
  const { asking, signal, ui } = request;
  const mayPrompt = !isSilent && (asking !== 'passive' || settings.passivePrompts !== 'never');

  // From here on, what happens may depend on a login status, which the page must not learn. So console lines are held
  // back until the call settles, and a failure that showed nothing gets the rejection delay.
  const hidesStatus = (call.mode === 'passive' || named.length < call.providers.length) && settings.rejectionDelay;
  const earlyEnd = (): Failure | undefined =>
    request.ending === 'page' || request.ending === 'other-tab' ? signal.reason : undefined;
  if (hidesStatus) trace.console.hold();
  try {
    const repeated = named.map(urlForPage).find((url, index, urls) => urls.indexOf(url) < index);
    if (repeated) throw new Failure('duplicate-provider', repeated);
    const signIn = { ...env, call, named, restedAt, mayPrompt, request, signal, ui };
    const credential = await createIdentityCredential(signIn);
    signal.throwIfAborted();
    settleOtherTabs(request, ui.close('success').wasWanted ? 'sign-in' : 'auto-reauthn');
    return credential;
  } catch (error) {
    if (request.ending === 'rest') return 'resting';
    const thrown = Failure.from(error);
    // If the page or another tab ended the call, report that and not a provider's failure. A page could stall one
    // provider, abort, and learn from the error whether another had failed already.
    const failure = (hidesStatus && thrown.needsDelay && earlyEnd()) || thrown;
    const { wasShown, wasWanted } = ui.close('failure');
    if (wasWanted) trace.noteWanted();
    trace.fail(failure);
    if (request.ending === 'user' && call.mode === 'passive' && !failure.providerError) {
      if (settings.cooldowns) await profile.countDismissal(caller.topOrigin);
      settleOtherTabs(request, 'dismissal');
    }
    // The request stays pending during the delay. Otherwise the page could make a second call, and learn from its being
    // accepted that no dialog is showing.
    if (hidesStatus && failure.needsDelay && !wasShown) {
      const delay = isPressed ? Math.max(0, startedAt + PRESSED_MS - clock.now()) : rejectionDelay(clock.random);
      trace.add('note', `The rejection is delayed by ${Math.round(delay)} ms.`);
      await clock.sleep(delay, signal);
    }
    throw failure;
  } finally {
    finishRequest(request);
    if (hidesStatus) trace.console.release(earlyEnd());
  }
}
