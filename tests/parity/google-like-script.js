/** Makes the calls that Google's sign-in script makes. Runs in the page, from its first script. */
export function signInScript(idp) {
  const version = Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]);
  const usesFedCm = 'IdentityCredential' in window && version >= 108 && !/Edg|OPR/.test(navigator.userAgent);
  let knowsMode = false;
  const probe = Object.defineProperty({}, 'mode', {
    get() {
      knowsMode = true;
    },
  });
  navigator.credentials.get({ identity: probe }).catch(() => {});

  window.signIn = async (mode, mediation) => {
    if (!usesFedCm || !knowsMode) return 'fallback';
    const provider = {
      url: `${idp}/`,
      configURL: `${idp}/${mode}/config.json`,
      clientId: 'client',
      nonce: 'n-1',
      fields: ['name', 'email', 'picture'],
      params: { response_type: 'id_token', scope: 'email profile openid', state: undefined },
      loginHint: 'alice@example.com',
      domainHint: 'any',
    };
    const request = { context: 'signin', mode, providers: [provider], autoReauthn: mediation === 'optional' };
    return navigator.credentials.get({
      signal: new AbortController().signal,
      mediation,
      federated: request,
      identity: request,
    });
  };
}
