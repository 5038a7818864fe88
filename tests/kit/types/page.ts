// What a site and a provider write. It is compiled, and never run.
/// <reference types="fedcm-mediator/types" />

declare function send(token: string): void;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const provider = { configURL: 'https://idp.example/config.json', clientId: 'shop' };

export async function signIn(nonce: string, signal: AbortSignal) {
  if (!('IdentityCredential' in window)) return window.location.assign('/login');
  try {
    const credential = await navigator.credentials.get({
      identity: {
        mode: 'active',
        context: 'signup',
        providers: [{ ...provider, params: { nonce }, fields: ['email'] }],
      },
      mediation: 'required',
      signal,
    });
    send(credential.token);
    await fetch('/session', { method: 'POST', body: credential.token });
    return credential.isAutoSelected && credential.configURL.length;
  } catch (error) {
    if (error instanceof IdentityCredentialError) send(error.error + error.url + error.message);
  }
}

export async function withOptionsMadeEarlier(options: CredentialRequestOptions) {
  const credential = await navigator.credentials.get(options);
  // @ts-expect-error: it may be of any type
  credential?.token;
  if (credential instanceof IdentityCredential) send(credential.token.id_token);
  const constant = { identity: { mode: 'active', providers: [{ ...provider, fields: ['name'] }] } } as const;
  send((await navigator.credentials.get(constant)).token);
}

export async function featureTests() {
  if (window.IdentityCredential) await window.IdentityCredential.disconnect({ ...provider, accountHint: 'alice' });
  if (globalThis.IdentityCredential) await IdentityCredential.disconnect({ ...provider, accountHint: 'alice' });
  if (typeof IdentityProvider !== 'undefined') IdentityProvider.close();
  if (!('IdentityProvider' in window)) window.close();
  if ('login' in navigator) await navigator.login.setStatus('logged-in');
}

export async function onTheProvidersPages() {
  const [user] = await IdentityProvider.getUserInfo(provider);
  await IdentityProvider.resolve({ code: user?.givenName }, { accountId: 'alice' });
  return new IdentityCredentialError('Refused', { error: 'access_denied' });
}

export async function otherCredentials(publicKey: PublicKeyCredentialRequestOptions) {
  const passkey = await navigator.credentials.get({ publicKey });
  const either = await navigator.credentials.get({ publicKey, identity: { providers: [provider] } });
  const password = await navigator.credentials.get({ password: true });
  true satisfies Same<typeof passkey | typeof either | typeof password, Credential | null>;
  true satisfies Same<ReturnType<CredentialsContainer['get']>, Promise<Credential | null>>;
}

// As a site does that uses passwords, which the DOM's types lack too.
declare global {
  interface CredentialRequestOptions {
    password?: boolean;
  }
}

export async function mistakes(credential: IdentityCredential) {
  // @ts-expect-error
  await navigator.credentials.get({ identiy: { providers: [provider] } });
  // @ts-expect-error
  await navigator.credentials.get({ identity: { provider: [provider] } });
  // @ts-expect-error
  await navigator.credentials.get({ identity: { providers: [{ configUrl: '', clientId: '' }] } });
  // @ts-expect-error
  await navigator.credentials.get({ identity: { providers: [{ ...provider, loginhint: '' }] } });
  // @ts-expect-error
  await navigator.credentials.get({ identity: { providers: [provider], mode: 'button' } });
  // @ts-expect-error
  await navigator.credentials.get({ identity: { providers: [provider], mediation: 'silent' } });
  // @ts-expect-error
  await IdentityCredential.disconnect(provider);
  // @ts-expect-error
  await navigator.login.setStatus('loggedin');
  // @ts-expect-error
  credential.tokn;
  // @ts-expect-error
  new IdentityCredential();
}
