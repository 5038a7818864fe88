export interface Variant {
  mode?: IdentityCredentialRequestOptionsMode;
  mediation?: CredentialMediationRequirement;
  provider?: Partial<IdentityProviderRequestOptions>;
  params?: object;
  bothProviders?: boolean;
  anyProvider?: boolean;
}

/** Runs in the RP's page, as source text. */
export function runDemoPage(providers: [IdentityProviderConfig, IdentityProviderConfig]): void {
  const show = (text: string) => document.querySelector('#result')?.replaceChildren(text);
  const post = async (path: string, body = {}) =>
    (await fetch(path, { method: 'POST', body: new URLSearchParams(body) })).json();
  let signedIn = { sub: 'alice', provider: providers[0] };
  let pending: AbortController | undefined;

  async function signIn({ mode, mediation = 'required', provider, params, bothProviders, anyProvider }: Variant) {
    pending?.abort();
    pending = new AbortController();
    const { signal } = pending;
    const { nonce } = await post('/nonce');
    const any = { configURL: 'any', clientId: `${location.origin}/`, type: 'indieauth' };
    const listed = (anyProvider ? [any] : providers)
      .slice(0, bothProviders ? 2 : 1)
      .map((config) => ({ ...config, ...provider, params: { nonce, ...params } }));
    const credential = await navigator.credentials.get({ identity: { mode, providers: listed }, mediation, signal });
    const { claims, error } = await post('/verify', { token: credential.token, configURL: credential.configURL });
    if (error) return `The server refused the token: ${error}`;
    signedIn = {
      sub: claims.sub,
      provider: providers.find(({ configURL }) => configURL === credential.configURL) ?? {
        configURL: credential.configURL,
        clientId: any.clientId,
      },
    };
    document
      .querySelector<HTMLIFrameElement>('#personal')
      ?.setAttribute('src', document.querySelector('#personal')?.getAttribute('src') ?? '');
    const how = credential.isAutoSelected ? ', automatically' : '';
    return `Signed in as ${claims.name ?? claims.sub}${how}. The server verified the token:\n${JSON.stringify(claims, null, 2)}`;
  }

  async function run({ id, dataset }: HTMLButtonElement): Promise<string> {
    if (!('IdentityCredential' in window)) return 'This browser has no FedCM. Is the extension loaded?';
    if (id === 'sign-out')
      return navigator.credentials.preventSilentAccess().then(() => 'Signed out. The next sign-in will ask.');
    if (id !== 'disconnect') return signIn(JSON.parse(dataset.variant ?? '{}'));
    await IdentityCredential.disconnect({ ...signedIn.provider, accountHint: signedIn.sub });
    return `Disconnected ${signedIn.sub}.`;
  }

  for (const button of document.querySelectorAll('button')) {
    button.addEventListener('click', () => {
      show('Waiting… A passive call that shows no dialog fails after a random delay of up to a minute.');
      document.querySelector('#result')?.scrollIntoView({ block: 'nearest' });
      run(button).then(show, (error) => {
        const code = error.error ? ` (${error.error})` : '';
        if (error.name !== 'AbortError')
          show(`${error.name}${code}: ${error.message}\nThe console and the extension's log have the cause.`);
      });
    });
  }
}
