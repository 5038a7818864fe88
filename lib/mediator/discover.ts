import { type Code, Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf, CredentialData } from '../shared/messages/page.ts';
import { exceededLimit } from '../shared/protocol/json.ts';
import { MAX_PROVIDERS } from '../shared/protocol/limits.ts';
import { askingOf, PRESSED_MS } from './asking.ts';
import { createIdentityCredential } from './create-identity-credential.ts';
import type { Environment, Tab } from './environment.ts';
import { explainOptions } from './explain-call.ts';
import { checkDocument } from './gates.ts';
import { checkNamedEntry, planNamedProviders } from './named-providers.ts';
import { settleOtherTabs } from './other-tabs.ts';
import { urlForPage } from './provider-overrides.ts';
import { rejectionDelay } from './rejection-delay.ts';
import { Rest } from './resting.ts';
import { takeSlot } from './tab-slot.ts';

const ENDINGS_BY_PAGE: Code[] = ['aborted', 'document-gone', 'replaced-by-active'];

/** The page script checks most of this too. It is checked again here, because a page can forge its messages. */
function checkCall(call: CallOf<'get'>, env: Environment): CallOf<'get'> {
  const active = call.mode === 'active';
  if (
    call.providers.length > (active ? (env.variations?.maxActiveProviders ?? 1) : MAX_PROVIDERS) ||
    (active && call.mediation === 'silent')
  ) {
    throw new Failure('invalid-message', 'The call has too many providers, or is both active and silent.');
  }
  // In Chromium a wss: config URL passes as trustworthy, so it fails only its own provider and not the whole call. To
  // match that, such entries are dropped if there are others.
  const fetchable = call.providers.filter(({ configURL }) => URL.parse(configURL)?.protocol !== 'wss:');
  const providers = (fetchable.length > 0 ? fetchable : call.providers).map((provider) => {
    const limit = exceededLimit(provider.params ?? '');
    if (limit) throw new Failure('argument-too-large', `"params" ${limit}.`);
    return (env.variations?.checkEntry ?? checkNamedEntry)(provider, env);
  });
  return { ...call, providers };
}

/**
 * https://w3c-fedid.github.io/FedCM/#browser-api-rp-sign-in
 *
 * A tab may have only one pending request. This claims that place (`takeSlot`) before its first `await`, so calls are
 * admitted in the order they were made.
 */
export async function discoverFromExternalSource(
  unchecked: CallOf<'get'>,
  env: Environment,
  tab: Tab,
): Promise<CredentialData> {
  const { settings, clock, trace } = env;
  trace.noteMode(unchecked.mode);
  explainOptions(unchecked, env);
  checkDocument(env);
  const call = checkCall(unchecked, env);
  const plan = (env.variations?.planProviders ?? planNamedProviders)(call.providers);

  const startedAt = clock.now();
  const { end, signal, ui, pending } = takeSlot(tab, askingOf(call, env), env);
  if (pending.asking === 'pressed')
    trace.add('gate', 'The call was made in a click or a key press, so it is asked for.');
  const endingByPage = (): Failure | undefined =>
    ENDINGS_BY_PAGE.includes(signal.reason?.code) ? signal.reason : undefined;
  const earlyEnding = (): Failure | undefined =>
    signal.reason?.code === 'settled-in-other-tab' ? signal.reason : endingByPage();
  // From here on, what happens may depend on a login status, which the page must not learn. So console lines are held
  // back until the call settles, and a failure that showed nothing gets the rejection delay.
  const hidesStatus = (call.mode === 'passive' || plan.alwaysDelaysRejection) && settings.rejectionDelay;
  if (hidesStatus) trace.holdPrints();
  try {
    const urls = plan.named.map(urlForPage);
    const repeated = urls.find((url, index) => urls.indexOf(url) < index);
    if (repeated) throw new Failure('duplicate-provider', repeated);
    const rest = () => end.abort(new Rest(clock.now()));
    const credential = await createIdentityCredential({ ...env, call, plan, pending, signal, ui, rest });
    signal.throwIfAborted();
    ui.close('success');
    settleOtherTabs(tab, pending, ui.isWanted ? 'sign-in' : 'auto-reauthn');
    return credential;
  } catch (error) {
    if (signal.reason instanceof Rest) throw signal.reason;
    const thrown = Failure.from(error);
    // If the page or another tab ended the call, report that and not a provider's failure. A page could stall one
    // provider, abort, and learn from the error whether another had failed already.
    const failure = (hidesStatus && thrown.needsDelay && earlyEnding()) || thrown;
    ui.close('failure');
    if (ui.isWanted) trace.noteWanted();
    trace.fail(failure);
    if (call.mode === 'passive' && !failure.providerError && end.signal.reason?.code === 'dismissed') {
      if (settings.cooldowns) await env.profile.countDismissal(env.caller.topOrigin);
      settleOtherTabs(tab, pending, 'dismissal');
    }
    // The request stays pending during the delay. Otherwise the page could make a second call, and learn from its being
    // accepted that no dialog is showing.
    if (hidesStatus && failure.needsDelay && !ui.wasShown) {
      const delay =
        pending.asking === 'pressed' ? Math.max(0, startedAt + PRESSED_MS - clock.now()) : rejectionDelay(clock.random);
      trace.add('note', `The rejection is delayed by ${Math.round(delay)} ms.`);
      await clock.sleep(delay, signal);
    }
    throw failure;
  } finally {
    ui.release();
    if (endingByPage()) ui.abandon();
    if (hidesStatus) trace.releasePrints(earlyEnding());
    // Frees the slot, and stops the fetches that nothing waits for.
    end.abort(new Failure('aborted'));
  }
}
