import type { Failure } from '../shared/diagnostics/failures.ts';
import type { DialogType, DialogView, ProviderView } from '../shared/messages/dialog.ts';
import { isSameSite, siteHost } from '../shared/policy/sites.ts';
import type { SignIn } from './environment.ts';
import type { Candidate, Provider } from './provider.ts';
import type { Answering } from './provider-overrides.ts';

function baseView(type: DialogType, { call, caller }: SignIn) {
  return {
    type,
    context: call.context,
    rpSite: siteHost(caller.origin),
    topSite: isSameSite(caller.origin, caller.topOrigin) ? undefined : siteHost(caller.topOrigin),
  };
}

export function loadingView(signIn: SignIn, named: readonly Answering[] = signIn.named): DialogView {
  const providers = named.map(({ configURL }) => ({
    configUrl: configURL,
    site: siteHost(configURL),
    disclosure: [],
  }));
  return { ...baseView('Loading', signIn), providers, accounts: [] };
}

/** `base` names the provider. The user is told of an outage even where the page may not be. */
export function errorView({ isOutage, providerError }: Failure, base: DialogView): DialogView {
  const { error = '', url = '' } = providerError ?? {};
  return { ...base, type: 'Error', error: { error: isOutage ? 'temporarily_unavailable' : error, url } };
}

function providerView(provider: Provider): ProviderView {
  const { config, mismatch, disclosure, metadata } = provider;
  const otherAccount = config.supportsUseOtherAccount ? 'other-account' : undefined;
  const login = mismatch ? 'mismatch' : otherAccount;
  const [site, isDown] = [siteHost(config.url), mismatch?.isOutage];
  return { configUrl: config.url, site, ...config.branding, disclosure, ...metadata, login, isDown };
}

export function dialogView(
  type: DialogType,
  providers: readonly Provider[],
  candidates: readonly Candidate[],
  signIn: SignIn,
): DialogView {
  return {
    ...baseView(type, signIn),
    providers: providers.map(providerView),
    accounts: candidates.map(({ provider, account, returning }) => {
      const { id, name, givenName, username, email, tel, picture } = account;
      return { provider: providers.indexOf(provider), id, name, givenName, username, email, tel, picture, returning };
    }),
  };
}

export const accountView = (type: DialogType, candidate: Candidate, signIn: SignIn) =>
  dialogView(type, [candidate.provider], [candidate], signIn);
