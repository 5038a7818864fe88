import { within } from '../shared/async/timers.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { Choice } from '../shared/messages/dialog.ts';
import type { SignIn } from './environment.ts';
import { type Candidate, orderCandidates, type Provider } from './provider.ts';
import type { ProviderList } from './provider-list.ts';
import { showIdpLoginDialog } from './show-idp-login-dialog.ts';
import { GRACE_MS } from './verdicts.ts';
import { accountView, dialogView, loadingView } from './views.ts';

export interface Selection {
  candidate: Candidate;
  isAutoSelected: boolean;
}

/**
 * https://w3c-fedid.github.io/FedCM/#create-identity-credential-show-accounts
 *
 * Also covers auto re-authentication and logging in to a provider. `backFrom` is the provider whose error the user has
 * gone back from.
 */
export async function selectAccount(list: ProviderList, signIn: SignIn, backFrom?: Provider): Promise<Selection> {
  const { call, manner, mayPrompt, request, trace } = signIn;
  if (backFrom && list.ready.includes(backFrom)) await fetchAccountsAgain(backFrom);
  let isFirstStep = !backFrom;
  let isRedrawn = false;
  for (;;) {
    if (list.ready.length === 0) await list.settle();
    const providers = list.ready;
    const candidates = orderCandidates(providers);
    const auto = list.autoReauthnCandidate;
    if (typeof auto !== 'string') return { candidate: auto, isAutoSelected: true };
    if (!mayPrompt) throw new Failure('silent-not-possible', auto);
    // With no account to show, a login may yet bring one for it.
    if (candidates.length > 0) request.ruleOutAutoReauthn(auto);
    else if (!request.obstacle) trace.add('gate', `No auto re-authentication. ${auto}`);

    // A person is told that the provider is down, before being sent to its login page.
    const isDown = providers[0]?.mismatch?.isOutage && !manner.isScripted;
    const straightToLogin: boolean =
      candidates.length === 0 && call.mode === 'active' && list.sources.length === 1 && isFirstStep && !isDown;
    const choice: Choice | undefined = straightToLogin
      ? { action: 'login', provider: 0 }
      : await showAccounts(list, candidates, isRedrawn, signIn);
    isRedrawn = choice === undefined;

    const loginTo = choice?.action === 'login' ? providers[choice.provider] : undefined;
    if (loginTo) {
      isFirstStep = false;
      // As in Chromium, the login URL gets the RP's hints only from the mismatch dialog.
      const withHints = !straightToLogin && !loginTo.source.isUnnamed && loginTo.mismatch !== undefined;
      const canGoBack = candidates.length > 0 || providers.length > 1;
      const hasLoggedIn = await showIdpLoginDialog(loginTo, withHints);
      if (!hasLoggedIn) request.ruleOutAutoReauthn('The login window was closed without a login.');
      await (hasLoggedIn || canGoBack ? fetchAccountsAgain(loginTo) : requireUnannouncedLogin(loginTo));
    }

    const candidate = choice?.action === 'account' ? candidates[choice.account] : undefined;
    // A chooser with one account already shows the disclosure, so it needs no sign-up step. The exception is a provider
    // whose client metadata, with the policy links, has not been requested yet.
    const isDisclosed = candidates.length === 1 && !candidate?.provider.owesMetadata;
    if (candidate && (isDisclosed || (await requestPermissionToSignUp(candidate, list)))) {
      return { candidate, isAutoSelected: false };
    }
  }
}

/** The user may have logged in or out since the list was drawn, and a provider need not say so. */
async function fetchAccountsAgain(provider: Provider): Promise<void> {
  provider.signIn.ui.show(loadingView(provider.signIn));
  await provider.fetchAccounts();
  provider.prepareDialog();
}

/**
 * For a login window that has closed without a status, and with no list to go back to. The user has most likely given
 * up, so the look at the accounts gets no window and little time.
 */
async function requireUnannouncedLogin(provider: Provider): Promise<void> {
  const { manner, settings } = provider.signIn;
  if (!manner.isScripted && !settings.strict) {
    await within(GRACE_MS, provider.fetchAccounts());
    if (provider.candidates.length > 0) return provider.prepareDialog();
    if (provider.mismatch?.isOutage) throw provider.mismatch;
  }
  throw new Failure('login-not-completed', provider.config.loginUrl);
}

/** Resolves to no choice when a provider joins or leaves the list, so that it can be drawn again. */
async function showAccounts(list: ProviderList, candidates: Candidate[], isRedrawn: boolean, signIn: SignIn) {
  const { request, ui } = signIn;
  const providers = list.ready;
  const change = list.until(() => list.ready.length !== providers.length);
  const type = candidates.length === 0 && providers.length === 1 ? 'ConfirmIdpLogin' : 'AccountChooser';
  const view = () => ({ ...dialogView(type, providers, candidates, signIn), isRedrawn });
  // If the user dismisses a dialog without accounts, report why there were none. That helps a developer more.
  const ifDismissed = candidates.length === 0 ? providers[0]?.mismatch : undefined;
  const metadata = providers.flatMap(({ metadataArrival }) => metadataArrival ?? []);
  if (metadata.length > 0) {
    // The accounts can be read meanwhile, but the user must see the links before agreeing.
    ui.show({ ...view(), awaitsMetadata: true });
    await request.wait(Promise.all(metadata), ifDismissed);
  }
  return request.wait(Promise.race([ui.ask(view(), list), change]), ifDismissed);
}

/** https://w3c-fedid.github.io/FedCM/#request-permission-to-sign-up */
async function requestPermissionToSignUp(candidate: Candidate, list: ProviderList): Promise<boolean> {
  const { provider, returning } = candidate;
  const { request, ui } = provider.signIn;
  if (returning || provider.disclosure.length === 0) return true;
  const view = () => accountView('SignUpPermission', candidate, provider.signIn);
  if (provider.owesMetadata) {
    ui.show({ ...view(), awaitsMetadata: true });
    await request.wait(provider.fetchClientMetadata());
  }
  const loggedOut = list.until(() => !list.ready.includes(provider));
  return (await request.wait(Promise.race([ui.ask(view(), list), loggedOut])))?.action === 'account';
}
