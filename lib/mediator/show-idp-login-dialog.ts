import { appendQuery } from '../shared/protocol/urls.ts';
import type { Provider } from './provider.ts';
import { requireReachable } from './url-gate.ts';

/**
 * https://w3c-fedid.github.io/FedCM/#show-an-idp-login-dialog. Resolves to whether it succeeded.
 *
 * The provider must set its status to logged-in while the window is open. The stored status proves nothing, since it
 * may have been logged-in all along.
 */
export async function showIdpLoginDialog(provider: Provider, withHints: boolean): Promise<boolean> {
  const { signIn } = provider;
  const { profile, request, settings, signal, trace, ui } = signIn;
  const { loginHint, domainHint } = provider.options;
  const hints = withHints ? { login_hint: loginHint, domain_hint: domainHint } : {};
  const url = appendQuery(provider.config.loginUrl, hints);
  if (provider.mismatch) trace.warnOf(provider.mismatch, { logOnly: true });
  await requireReachable(url, 'window', signIn);
  let signalled = false;
  profile.onLoginStatus(signal, (origin, isLoggedIn) => {
    signalled ||= isLoggedIn && origin === provider.origin;
  });
  trace.add('dialog', `Login window: ${url}`);
  const { by } = await request.wait(ui.openProviderPage('login', url, provider.origin));
  const how = by === 'user' ? 'the user or by window.close()' : 'IdentityProvider.close()';
  trace.add('dialog', `The login window was closed by ${how}.`);
  if (!signalled) return false;
  if (by === 'user') trace.warn('login-window-left-open', provider.config.loginUrl, { logOnly: true });
  return by !== 'user' || !settings.strict;
}
