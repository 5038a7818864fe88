/**
 * The FedCM API, for `/// <reference types="fedcm-mediator/types" />`. The names are those of the drafts:
 * https://w3c-fedid.github.io/FedCM/ and https://w3c-fedid.github.io/login-status/
 */

/// <reference lib="dom" />

interface IdentityProviderConfig {
  /** The URL of the provider's config file. */
  configURL: string;
  /** The name that the provider has given to the site. */
  clientId: string;
}

interface IdentityProviderRequestOptions extends IdentityProviderConfig {
  /** Offers only the accounts that list it under `login_hints`. */
  loginHint?: string;
  /** Offers only the accounts that list it under `domain_hints`. With `any`, those that list some. */
  domainHint?: string;
  /** What the user is told will be shared: some of `name`, `email`, `picture`, `username` and `tel`. */
  fields?: readonly string[];
  /** Goes to the provider as JSON. A nonce belongs here. */
  params?: unknown;
  /** @deprecated The draft has dropped it. Use `params: { nonce }`. */
  nonce?: string;
  /** A proposal: with `configURL: 'any'`, the type of registered provider to ask. */
  type?: string;
}

type IdentityCredentialRequestOptionsContext = 'signin' | 'signup' | 'use' | 'continue';
type IdentityCredentialRequestOptionsMode = 'active' | 'passive';

interface IdentityCredentialRequestOptions {
  providers: readonly IdentityProviderRequestOptions[];
  /** Chooses the dialog's title. The default is `signin`. */
  context?: IdentityCredentialRequestOptionsContext;
  /** `active` answers a click, and lets the user log in to the provider. The default is `passive`. */
  mode?: IdentityCredentialRequestOptionsMode;
}

interface CredentialRequestOptions {
  identity?: IdentityCredentialRequestOptions;
}

interface CredentialsContainer {
  /** A FedCM sign-in. Where there is no credential it rejects, and never resolves to null. */
  get(
    options: CredentialRequestOptions & { identity: IdentityCredentialRequestOptions; publicKey?: undefined },
  ): Promise<IdentityCredential>;
  // Repeated from the DOM's types, because `Parameters` and `ReturnType` read the last signature.
  get(options?: CredentialRequestOptions): Promise<Credential | null>;
}

interface IdentityCredentialDisconnectOptions extends IdentityProviderConfig {
  /** Anything by which the provider knows the account, such as its id or email address. */
  accountHint: string;
}

interface IdentityCredential extends Credential {
  /** Whatever JSON value the provider has sent, usually a string. Only the site's server can tell if it is genuine. */
  // biome-ignore lint/suspicious/noExplicitAny: the draft's type, since its shape is up to the provider
  readonly token: any;
  /** Whether the user was signed in without choosing an account. */
  readonly isAutoSelected: boolean;
  /** Which of the call's providers has answered. */
  readonly configURL: string;
}

declare var IdentityCredential: (abstract new () => IdentityCredential) & {
  prototype: IdentityCredential;
  /** Ends the connection between an account and this site, in the browser and at the provider. */
  disconnect(options: IdentityCredentialDisconnectOptions): Promise<void>;
};

interface IdentityCredentialErrorInit {
  error?: string;
  url?: string;
}

/** What `get()` rejects with when the provider gives no token for the chosen account. */
interface IdentityCredentialError extends DOMException {
  /** The provider's code, such as `access_denied`. It may be empty. */
  readonly error: string;
  /** The provider's page about the error. It may be empty. */
  readonly url: string;
}

declare var IdentityCredentialError: {
  prototype: IdentityCredentialError;
  new (message?: string, options?: IdentityCredentialErrorInit): IdentityCredentialError;
};

/** What an account lacks is an empty string. */
interface IdentityUserInfo {
  email: string;
  name: string;
  givenName: string;
  picture: string;
}

interface IdentityResolveOptions {
  /** The account that the token is for, if it is not the one that the user chose. */
  accountId?: string;
}

/** For the provider's own pages. */
declare var IdentityProvider: {
  /** Closes the login or continuation window. */
  close(): void;
  /** In the continuation window: ends the sign-in with this token. */
  resolve(token: unknown, options?: IdentityResolveOptions): Promise<void>;
  /** In the provider's frame on a site: the user's accounts, if one of them has signed in to that site before. */
  getUserInfo(config: IdentityProviderConfig): Promise<IdentityUserInfo[]>;
  /** A proposal, so test for it first: offers this provider to sites that ask for `configURL: 'any'`. */
  register(configURL: string): Promise<boolean>;
  /** A proposal, so test for it first: undoes `register()`. */
  unregister(configURL: string): Promise<void>;
};

// Optional, or `window` would have the type `never` in the fallback of `if ('IdentityCredential' in window)`.
interface Window {
  IdentityCredential?: typeof IdentityCredential;
  IdentityCredentialError?: typeof IdentityCredentialError;
  IdentityProvider?: typeof IdentityProvider;
}

// Newer DOM types have these too. They merge only while both are the same, and the alias `LoginStatus` never would.
interface NavigatorLogin {
  /** Tells the browser whether any user is logged in to this origin's provider. */
  setStatus(status: 'logged-in' | 'logged-out'): Promise<void>;
}

declare var NavigatorLogin: {
  prototype: NavigatorLogin;
  new (): NavigatorLogin;
};

interface Navigator {
  readonly login: NavigatorLogin;
}
