import { abortable } from '../shared/async/abortable.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import { redactQuery } from '../shared/diagnostics/redact.ts';
import {
  type Assertion,
  assertionBody,
  isPassingError,
  type ProviderError,
  readAssertion,
} from '../shared/protocol/assertion.ts';
import { corsProblem } from '../shared/protocol/responses.ts';
import { postRequest } from '../shared/protocol/wire.ts';
import { withRefusal } from '../state/site.ts';
import { mayPrompt } from './asking.ts';
import type { SignIn } from './environment.ts';
import { requester } from './requester.ts';
import type { Selection } from './select-account.ts';
import { checkWindowUrl, keepIfReachable } from './url-gate.ts';
import { validated, validation } from './validation.ts';
import { dialogView } from './views.ts';

export interface Grant {
  /** JSON text. */
  token: string;
  accountId: string;
}

/**
 * https://w3c-fedid.github.io/FedCM/#fetch-an-identity-assertion
 *
 * A failure is thrown, unless the user goes back from its dialog to the accounts. Then it is returned.
 */
export async function fetchIdentityAssertion(selection: Selection): Promise<Grant | Failure> {
  const { provider, account, returning } = selection.candidate;
  const { signIn } = provider;
  const { call, caller, send, signal } = signIn;
  const url = provider.config.idAssertionEndpoint;
  const body = assertionBody({
    ...provider.options,
    accountId: account.id,
    disclosureShownFor: returning ? [] : provider.disclosure,
    isAutoSelected: selection.isAutoSelected,
    mode: call.mode,
  });
  const answer = await send(postRequest('assertion', url, requester(caller, url), body), signal);

  let providerError: ProviderError = { error: '', url: '' };
  let assertion: Assertion;
  try {
    const onError = (error: ProviderError) => {
      providerError = error;
    };
    assertion = validated(readAssertion(url, answer, caller.origin, validation(signIn), onError));
  } catch (error) {
    const failure = Object.assign(Failure.from(error), { providerError });
    // Only an answer that the page may read counts, since the page can tell whether it has.
    const isForbidden = 'status' in answer && answer.status === 403 && !corsProblem(url, answer, caller.origin);
    const isRefusal = failure.code === 'assertion-error' ? !isPassingError(providerError) : isForbidden;
    if (isRefusal) await noteRefusal(selection, signIn);
    if ((await showErrorDialog(failure, selection, signIn)) === 'back') return failure;
    throw failure;
  }
  if ('token' in assertion) return { token: assertion.token, accountId: account.id };
  return showContinuationDialog(assertion.continueOn, selection, signIn);
}

/** Keeps the site's next call from picking the same account by itself. */
function noteRefusal({ candidate: { provider, account } }: Selection, { caller, profile, clock }: SignIn) {
  const key = { rp: caller.origin, idp: provider.origin, accountId: account.id };
  return profile.updateSite(caller.topOrigin, (site) => withRefusal(site, key, clock.now()));
}

/** Waits until the user has left the error dialog, so the page gets its rejection only then. */
async function showErrorDialog(failure: Failure, { candidate }: Selection, signIn: SignIn): Promise<'back' | 'end'> {
  const { ui, signal, trace } = signIn;
  const error = failure.providerError;
  trace.fail(failure);
  try {
    const canGoBack = mayPrompt(signIn);
    const view = { ...dialogView('Error', [candidate.provider], [], signIn), error, canGoBack };
    const { action } = await abortable(ui.ask(view), signal);
    if (action === 'back' && canGoBack) return 'back';
    if (action !== 'more-details') return 'end';
    const url = await keepIfReachable(error?.url, 'window', candidate.provider.origin, signIn);
    if (url) ui.openLink(url);
  } catch (reason) {
    if (Failure.from(reason).code !== 'dismissed') throw reason;
  }
  return 'end';
}

/** https://w3c-fedid.github.io/FedCM/#show-a-continuation-dialog */
async function showContinuationDialog(url: string, selection: Selection, signIn: SignIn): Promise<Grant> {
  const { caller, signal, trace, ui } = signIn;
  const { provider, account } = selection.candidate;
  const target = new URL(url);
  if (target.origin !== provider.origin || target.protocol === 'blob:') {
    throw new Failure('continuation-cross-origin', `It is not a page on ${provider.origin}.`, {
      member: 'continue_on',
      value: redactQuery(url),
    });
  }
  if (!mayPrompt(signIn)) throw new Failure('continuation-not-allowed', 'The call may not prompt the user.');
  if (selection.isAutoSelected && !caller.activation) {
    throw new Failure('continuation-not-allowed', 'This is an auto re-authentication without user activation.');
  }
  await checkWindowUrl(url, signIn);
  trace.add('dialog', `Continuation window: ${trace.revealsSecrets ? url : redactQuery(url)}`);
  const end = await abortable(ui.openProviderPage('continuation', url, provider.origin), signal);
  if (end.by === 'resolve') return { token: end.token, accountId: end.accountId || account.id };
  throw new Failure('continuation-closed', end.by === 'user' ? 'The user closed it.' : 'The page called close().');
}
