import { abortable } from '../async/abortable.ts';
import { appendQuery } from '../protocol/urls.ts';
import type { SignIn } from './environment.ts';
import type { Provider } from './provider.ts';

/**
 * https://w3c-fedid.github.io/FedCM/#show-an-idp-login-dialog. Resolves to whether it succeeded.
 *
 * The stored status may have been logged-in all along, so the provider must say so anew.
 */
export async function showIdpLoginDialog(provider: Provider, signIn: SignIn): Promise<boolean> {
  const { profile, signal, trace, ui } = signIn;
  const { loginHint, domainHint } = provider.options;
  // "Use another account" is a request for one that the hints did not find.
  const hints = provider.mismatch ? { login_hint: loginHint, domain_hint: domainHint } : {};
  const url = appendQuery(provider.config.loginUrl, hints);
  let signalled = false;
  const stopListening = profile.onLoggedIn((origin) => {
    signalled ||= origin === provider.origin;
  });
  try {
    trace.add('dialog', `Login window: ${url}`);
    const { by } = await abortable(ui.openProviderPage('login', url, provider.origin), signal);
    const status = (await profile.getLoginStatus(provider.origin))?.status;
    trace.add('dialog', `The login window was closed by ${by === 'user' ? 'the user' : 'the provider'}.`);
    return by === 'close' && signalled && status === 'logged-in';
  } finally {
    stopListening();
  }
}
