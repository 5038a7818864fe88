import { abortable } from '../shared/async/abortable.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { Choice } from '../shared/messages/dialog.ts';
import { mayPrompt } from './asking.ts';
import type { SignIn } from './environment.ts';
import { type Candidate, orderCandidates, type Provider } from './provider.ts';
import type { ProviderList } from './provider-list.ts';
import { showIdpLoginDialog } from './show-idp-login-dialog.ts';
import { accountView, dialogView, loadingView } from './views.ts';

export interface Selection {
  candidate: Candidate;
  isAutoSelected: boolean;
}

/**
 * https://w3c-fedid.github.io/FedCM/#create-identity-credential-show-accounts
 *
 * Also covers auto re-authentication and logging in to a provider. `obstacle` is what rules out the former.
 */
export async function selectAccount(list: ProviderList, signIn: SignIn, obstacle?: string): Promise<Selection> {
  let triedLogin = false;
  let isRedrawn = false;
  for (;;) {
    if (list.ready.length === 0) {
      // Every provider that was on offer has logged out. Only a slow one may still come.
      signIn.ui.withdraw();
      await list.settle();
    }
    const providers = list.ready;
    const candidates = orderCandidates(providers);
    const auto = obstacle ?? list.autoReauthnCandidate;
    if (typeof auto !== 'string') return { candidate: auto, isAutoSelected: true };
    if (!mayPrompt(signIn)) throw new Failure('silent-not-possible', auto);
    if (!obstacle) signIn.trace.add('gate', `No auto re-authentication. ${auto}`);

    // A person is told that the provider is down, before being sent to its login page.
    const isDown = providers[0]?.mismatch?.isOutage && !signIn.ui.isScripted;
    const straightToLogin: boolean =
      candidates.length === 0 && signIn.call.mode === 'active' && list.size === 1 && !triedLogin && !isDown;
    const choice: Choice | undefined = straightToLogin
      ? { action: 'login', provider: 0 }
      : await showAccounts(list, candidates, isRedrawn, signIn);
    isRedrawn = choice === undefined;
    if (candidates.length > 0) obstacle ??= 'The user has been asked.';

    const loginTo = choice?.action === 'login' ? providers[choice.provider] : undefined;
    if (loginTo) {
      triedLogin = true;
      // As in Chromium, the login URL gets the RP's hints only from the mismatch dialog.
      const withHints = !straightToLogin && loginTo.source.passesHints && loginTo.mismatch !== undefined;
      await logIn(loginTo, signIn, { withHints, canGoBack: candidates.length > 0 || providers.length > 1 });
    }

    const candidate = choice?.action === 'account' ? candidates[choice.account] : undefined;
    // A chooser with one account already shows the disclosure, so it needs no sign-up step. The exception is a provider
    // whose client metadata, with the policy links, has not been requested yet.
    const isDisclosed = candidates.length === 1 && !candidate?.provider.owesMetadata;
    if (candidate && (isDisclosed || (await requestPermissionToSignUp(candidate, list, signIn)))) {
      return { candidate, isAutoSelected: false };
    }
  }
}

/** Resolves to no choice when a provider joins or leaves the list, so that it can be drawn again. */
async function showAccounts(list: ProviderList, candidates: Candidate[], isRedrawn: boolean, signIn: SignIn) {
  const { ui, signal } = signIn;
  const providers = list.ready;
  const change = list.nextChange();
  const type = candidates.length === 0 && providers.length === 1 ? 'ConfirmIdpLogin' : 'AccountChooser';
  const view = () => ({ ...dialogView(type, providers, candidates, signIn), isRedrawn });
  const metadata = providers.flatMap(({ metadataArrival }) => metadataArrival ?? []);
  try {
    if (metadata.length > 0) {
      // The accounts can be read meanwhile, but the user must see the links before agreeing.
      ui.show({ ...view(), awaitsMetadata: true });
      await abortable(Promise.all(metadata), signal);
    }
    return await abortable(Promise.race([ui.ask(view()), change]), signal);
  } catch (error) {
    // If the user dismissed a dialog without accounts, report why there were none. That helps a developer more.
    const dismissed = Failure.from(error).code === 'dismissed';
    throw (dismissed && candidates.length === 0 && providers[0]?.mismatch) || error;
  }
}

async function logIn(
  provider: Provider,
  signIn: SignIn,
  { withHints, canGoBack }: Record<'withHints' | 'canGoBack', boolean>,
) {
  if (provider.mismatch) signIn.trace.warnOf(provider.mismatch, { logOnly: true });
  if (await showIdpLoginDialog(provider, withHints)) {
    signIn.ui.show(loadingView(signIn));
    await provider.fetchAccounts();
  } else if (!canGoBack) throw new Failure('login-not-completed', provider.config.loginUrl);
}

/** https://w3c-fedid.github.io/FedCM/#request-permission-to-sign-up */
async function requestPermissionToSignUp(candidate: Candidate, list: ProviderList, signIn: SignIn): Promise<boolean> {
  if (candidate.returning || candidate.provider.disclosure.length === 0) return true;
  const view = () => accountView('SignUpPermission', candidate, signIn);
  if (candidate.provider.owesMetadata) {
    signIn.ui.show({ ...view(), awaitsMetadata: true });
    await abortable(candidate.provider.fetchClientMetadata(), signIn.signal);
  }
  const choice = await abortable(
    Promise.race([signIn.ui.ask(view()), list.leaving(candidate.provider)]),
    signIn.signal,
  );
  return choice?.action === 'account';
}
