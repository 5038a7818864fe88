/// <reference types="fedcm-mediator/types" />

async function post(path: string, fields: Record<string, string>) {
  const response = await fetch(path, { method: 'POST', body: new URLSearchParams(fields) });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.problem);
  return answer;
}

async function signIn(provider: string, mode: 'active' | 'passive') {
  // The server makes the nonce, which is in `params`.
  const { configURL, clientId, params } = await post('/fedcm/start', { provider });
  const credential = await navigator.credentials.get({
    identity: { mode, providers: [{ configURL, clientId, params }] },
  });
  await post('/fedcm/finish', { provider, token: credential.token });
  location.assign('/');
}

function explain(error: Error): string {
  if (!(error instanceof DOMException)) return error.message;
  if (window.IdentityCredentialError && error instanceof IdentityCredentialError)
    return `The provider refused the sign-in (${error.error || 'no reason given'}).`;
  // The browser does not tell a site whether the user closed the dialog or something failed.
  return 'The sign-in did not finish. Try again, or use a password.';
}

function show(problem: string) {
  document.querySelector('#problem')?.replaceChildren(problem);
}

// Without FedCM the buttons stay hidden, and the password form is all that there is.
if ('IdentityCredential' in window) {
  document.querySelector('#providers')?.removeAttribute('hidden');

  for (const button of document.querySelectorAll<HTMLElement>('[data-provider]')) {
    button.addEventListener('click', () => {
      show('');
      signIn(button.dataset.provider ?? '', 'active').catch((error) => show(explain(error)));
    });
  }

  const promptProvider = document.querySelector<HTMLElement>('[data-prompt]')?.dataset.prompt;
  if (promptProvider) {
    signIn(promptProvider, 'passive').catch((error) => {
      // Most visitors have no account or close the prompt, and need not hear of that.
      if (!(error instanceof DOMException)) show(explain(error));
    });
  }

  const signOut = document.querySelector<HTMLFormElement>('#sign-out');
  signOut?.addEventListener('submit', (event) => {
    event.preventDefault();
    // Or the next page's prompt would sign the user straight back in.
    navigator.credentials.preventSilentAccess().finally(() => signOut.submit());
  });
}
