import type { TestAccount } from './behaviour.ts';
import { CONFIG_PATH } from './endpoints.ts';
import { html, page, script } from './html.ts';
import { type Handler, type Incoming, json, redirect } from './http.ts';
import { drawIcon } from './icon.ts';
import type { IdpState } from './state.ts';

const label = ({ name, username, email, tel, id }: TestAccount) => name ?? username ?? email ?? tel ?? id;

async function showPersonalButton(config: IdentityProviderConfig): Promise<void> {
  const [user] = await IdentityProvider.getUserInfo(config).catch(() => []);
  document.body.textContent = user
    ? `getUserInfo(): welcome back, ${user.name} (${user.email}).`
    : 'getUserInfo(): no returning account.';
}

function offerRegistration(configURL: string): void {
  const show = (text: string) => document.querySelector('#registration')?.replaceChildren(text);
  for (const method of ['register', 'unregister'] as const) {
    document.getElementById(method)?.addEventListener('click', () => {
      if (!('IdentityProvider' in window && method in IdentityProvider))
        return show('Turn on "Proposals" in the settings of the extension, and reload.');
      IdentityProvider[method](configURL).then(
        () => show(method === 'register' ? 'Registered.' : 'Not registered.'),
        (error) => show(String(error)),
      );
    });
  }
}

const registration = (configURL: string) => html`<h2>Use it on other sites</h2>
<button id="register" class="main">Register</button><button id="unregister">Unregister</button>
<p id="registration" role="status"></p>${script(offerRegistration, configURL)}`;

/** The pages that people see. */
export function idpPages(idp: IdpState): Record<string, Handler> {
  const ids = (request: Incoming) => idp.loggedIn(request).map(({ id }) => id);
  /** The session cookie is SameSite=None, so forms must check where they came from. */
  const ownForm =
    (handler: Handler): Handler =>
    (request) =>
      request.headers.origin === idp.origin ? handler(request) : json({ error: 'Cross-origin form' }, 403);

  const loginPage: Handler = (request) => {
    const { name, accounts } = idp.behaviour;
    const hint = request.url.searchParams.get('login_hint') ?? request.url.searchParams.get('domain_hint');
    const [current, others] = [idp.loggedIn(request), accounts.filter(({ id }) => !ids(request).includes(id))];
    return page(
      name,
      html`<h1>${name}</h1><p>A demo provider. Its accounts are fictional and need no password.</p>
${hint && html`<p>The site asked for <b>${hint}</b>.</p>`}
<form method="post" action="/login">${others.map((account) => html`<button name="account" value="${account.id}">Log in as ${label(account)}</button>`)}</form>
<p>Logged in: ${current.map(label).join(', ') || 'nobody'}.</p>
<form method="post" action="/logout"><button>Log out</button>
<button name="quietly" value="1">Let the session expire without telling the browser</button></form>
${idp.behaviour.types.length > 0 ? registration(idp.origin + CONFIG_PATH) : ''}
${request.url.searchParams.has('done') ? script(() => 'IdentityProvider' in window && IdentityProvider.close(), null) : ''}`,
    );
  };

  return {
    'GET /': loginPage,
    'GET /login': loginPage,
    'POST /login': ownForm((request) =>
      redirect('/login?done', idp.sessions.start(request, [...ids(request), ...request.form.getAll('account')])),
    ),
    'POST /logout': ownForm((request) => {
      const headers = idp.sessions.start(request, []);
      return redirect('/login', request.form.has('quietly') ? {} : headers);
    }),

    /** A short cut for scripts: logs in as exactly the given accounts, then goes on to a client's page. */
    'GET /session': (request) => {
      const next = URL.parse(request.url.searchParams.get('next') ?? '');
      const known = next && idp.isClientOrigin(next.origin);
      return redirect(
        known ? next.href : '/login',
        idp.sessions.start(request, request.url.searchParams.getAll('account')),
      );
    },

    'GET /consent': ({ url }) => {
      const grant = url.searchParams.get('grant') ?? '';
      const asked = idp.grants.get(grant);
      if (!asked) return json({ error: 'Unknown grant' }, 404);
      return page(
        'Allow access?',
        html`<h1>Allow access?</h1><p>${asked.clientId} asks for: ${asked.params.scope ?? 'your profile'}.</p>
<form method="post"><button id="allow" class="main" name="grant" value="${grant}">Allow</button>
<button id="deny" type="button" onclick="IdentityProvider.close()">Deny</button></form>`,
      );
    },
    'POST /consent': ownForm(async (request) => {
      const grant = request.form.get('grant') ?? '';
      const asked = idp.grants.get(grant);
      if (!asked || !ids(request).includes(asked.accountId)) return json({ error: 'Unknown grant' }, 404);
      idp.grants.delete(grant);
      return page(
        'Done',
        script((token) => IdentityProvider.resolve(token), await idp.issueToken(asked)),
      );
    }),

    'GET /button': ({ url }) => {
      const config = { configURL: idp.origin + CONFIG_PATH, clientId: url.searchParams.get('client_id') ?? '' };
      return page('Button', script(showPersonalButton, config), { framed: true });
    },
    'GET /error': ({ url }) =>
      page('Error', html`<h1>Sign-in failed</h1><p>The code was ${url.searchParams.get('error')}.</p>`),
    'GET /icon.png': () => ({ headers: { 'Content-Type': 'image/png' }, body: drawIcon(idp.behaviour.color) }),
  };
}
