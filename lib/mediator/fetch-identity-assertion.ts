import { Failure } from '../shared/diagnostics/failures.ts';
import { redactQuery } from '../shared/diagnostics/redact.ts';
import { assertionBody, isPassingError, type ProviderError, readAssertion } from '../shared/protocol/assertion.ts';
import { corsProblem } from '../shared/protocol/responses.ts';
import { postRequest } from '../shared/protocol/wire.ts';
import { withRefusal } from '../state/site.ts';
import type { SignIn } from './environment.ts';
import type { Provider } from './provider.ts';
import type { Selection } from './select-account.ts';
import { keepIfReachable, requester, requireReachable, send } from './url-gate.ts';
import { validated, validation } from './validation.ts';
import { dialogView, errorView } from './views.ts';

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
  const { call, caller, clock, profile } = signIn;
  const url = provider.config.idAssertionEndpoint;
  const body = assertionBody({
    ...provider.options,
    accountId: account.id,
    disclosureShownFor: returning ? [] : provider.disclosure,
    isAutoSelected: selection.isAutoSelected,
    mode: call.mode,
  });
  const answer = await send(postRequest('assertion', url, requester(url, signIn), body), signIn);

  let providerError: ProviderError = { error: '', url: '' };
  const onError = (error: ProviderError) => (providerError = error);
  const reading = async () => validated(readAssertion(url, answer, caller.origin, validation(signIn), onError));
  const outcome = await reading().catch(Failure.from);
  if ('token' in outcome) return { token: outcome.token, accountId: account.id };
  if ('continueOn' in outcome) return showContinuationDialog(outcome.continueOn, selection, signIn);

  // Only an answer that the page may read counts, since the page can tell whether it has.
  const isForbidden = 'status' in answer && answer.status === 403 && !corsProblem(url, answer, caller.origin);
  const isRefusal = outcome.code === 'assertion-error' ? !isPassingError(providerError) : isForbidden;
  // This keeps the site's next call from picking the same account by itself.
  const key = { rp: caller.origin, idp: provider.origin, accountId: account.id };
  if (isRefusal) await profile.updateSite(caller.topOrigin, (site) => withRefusal(site, key, clock.now()));
  await showErrorDialog(Object.assign(outcome, { providerError }), provider);
  return outcome;
}

/** Resolves if the user goes back. Otherwise it throws, so the page gets its rejection once they have left the dialog. */
async function showErrorDialog(failure: Failure, provider: Provider): Promise<void> {
  const { signIn } = provider;
  const { mayPrompt: canGoBack, request, trace, ui } = signIn;
  trace.fail(failure);
  const view = { ...errorView(failure, dialogView('Error', [provider], [], signIn)), canGoBack };
  const { action } = await request.wait(ui.ask(view), failure);
  if (action === 'back' && canGoBack) return;
  const url = action === 'more-details' && (await keepIfReachable(view.error?.url, 'window', signIn));
  if (url) ui.openLink(url);
  throw failure;
}

/** https://w3c-fedid.github.io/FedCM/#show-a-continuation-dialog */
async function showContinuationDialog(url: string, selection: Selection, signIn: SignIn): Promise<Grant> {
  const { caller, mayPrompt, request, trace, ui } = signIn;
  const { provider, account } = selection.candidate;
  const target = new URL(url);
  if (target.origin !== provider.origin || target.protocol === 'blob:') {
    throw new Failure('continuation-cross-origin', `It is not a page on ${provider.origin}.`, {
      member: 'continue_on',
      value: redactQuery(url),
    });
  }
  if (!mayPrompt) throw new Failure('continuation-not-allowed', 'The call may not prompt the user.');
  if (selection.isAutoSelected && !caller.activation) {
    throw new Failure('continuation-not-allowed', 'This is an auto re-authentication without user activation.');
  }
  await requireReachable(url, 'window', signIn);
  trace.add('dialog', `Continuation window: ${trace.revealsSecrets ? url : redactQuery(url)}`);
  const end = await request.wait(ui.openProviderPage('continuation', url, provider.origin));
  if (end.by === 'resolve') return { token: end.token, accountId: end.accountId || account.id };
  throw new Failure('continuation-closed', end.by === 'user' ? 'The user closed it.' : 'The page called close().');
}
