/** An ordinary oidc-provider. What FedCM changes is the session cookie, `fedcm_origins` and `Set-Login`. */
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import Provider, { errors, type KoaContextWithOIDC } from 'oidc-provider';
import { OWN_CLIENT } from './login.ts';
import { logoutPage, messagePage } from './pages.ts';
import type { Settings } from './settings.ts';
import { findUser, profileOf } from './users.ts';

const MINUTE = 60;
const DAY = 24 * 60 * MINUTE;

const isOrigin = (value: unknown) => typeof value === 'string' && URL.parse(value)?.origin === value;

function announceLogin(ctx: KoaContextWithOIDC) {
  if (ctx.oidc.session?.accountId) ctx.set('Set-Login', 'logged-in');
}

/** A logout from a single client leaves the session. */
function announceLogout(ctx: KoaContextWithOIDC) {
  if (ctx.oidc.params?.logout) ctx.set('Set-Login', 'logged-out');
}

/**
 * The provider's own client needs no consent, and must not have that step: Chromium fetches the accounts as soon as it
 * sees `Set-Login`, and each further step gives the session a new id, so that the fetch would find nobody.
 */
async function loadExistingGrant({ oidc: { provider, client, session, result } }: KoaContextWithOIDC) {
  const clientId = client?.clientId ?? '';
  const grantId = result?.consent?.grantId ?? session?.grantIdFor(clientId);
  const existing = grantId ? await provider.Grant.find(grantId) : undefined;
  if (existing || clientId !== OWN_CLIENT) return existing;
  const grant = new provider.Grant({ accountId: session?.accountId, clientId });
  grant.addOIDCScope('openid');
  await grant.save();
  return grant;
}

export function createProvider({ issuer, shopOrigin }: Settings): Provider {
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'shop',
        client_name: 'Example shop',
        token_endpoint_auth_method: 'none',
        redirect_uris: [`${shopOrigin}/callback`],
        fedcm_origins: [shopOrigin],
        // A real client has these on its own site.
        policy_uri: `${issuer}/shop/privacy.txt`,
        tos_uri: `${issuer}/shop/terms.txt`,
      },
      {
        client_id: OWN_CLIENT,
        client_name: 'Example ID',
        token_endpoint_auth_method: 'none',
        redirect_uris: [`${issuer}/`],
        response_types: ['none'],
        grant_types: [],
      },
    ],
    // FedCM gives an ID token to a page, with no client secret. So a client has to opt in, by listing its origins.
    extraClientMetadata: {
      properties: ['fedcm_origins'],
      validator(_ctx, name, value) {
        if (value !== undefined && !(Array.isArray(value) && value.every(isOrigin)))
          throw new errors.InvalidClientMetadata(`${name} must be a list of origins`);
      },
    },
    cookies: {
      keys: [randomBytes(32).toString('base64url')],
      // The session. FedCM's requests are cross-site, and carry no other kind of cookie.
      long: { httpOnly: true, secure: true, sameSite: 'none' },
      // A login in progress. This stays Lax, so that no other site can post the login or consent form.
      short: { httpOnly: true, secure: true, sameSite: 'lax' },
    },
    // The keys, like the sessions and grants, last only until a restart. In production, store them.
    jwks: { keys: [generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' })] },
    clientDefaults: { id_token_signed_response_alg: 'ES256' },
    routes: { jwks: '/jwks.json' },
    ttl: {
      IdToken: 5 * MINUTE,
      AccessToken: 60 * MINUTE,
      Interaction: 30 * MINUTE,
      Session: 14 * DAY,
      Grant: 14 * DAY,
    },
    claims: { openid: ['sub'], profile: ['name', 'given_name', 'picture'], email: ['email'] },
    findAccount(_ctx, id) {
      const user = findUser(id);
      return user && { accountId: id, claims: () => ({ sub: id, ...profileOf(user, issuer) }) };
    },
    loadExistingGrant,
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: {
        logoutSource(ctx, form) {
          ctx.body = logoutPage(form);
        },
        postLogoutSuccessSource: (ctx) => ctx.redirect('/'),
      },
    },
    renderError(ctx, { error, error_description }) {
      ctx.body = messagePage(error_description ?? error);
    },
  });

  // An https issuer is behind a proxy that ends TLS.
  if (issuer.startsWith('https:')) provider.proxy = true;
  // Browsers take a Secure cookie from http://localhost, but Koa would refuse to send one.
  else Object.defineProperty(provider.request, 'secure', { value: true });

  provider.on('interaction.ended', announceLogin);
  // For a session that the browser has not heard of, such as one from before FedCM was added.
  provider.on('authorization.accepted', announceLogin);
  provider.on('end_session.success', announceLogout);

  return provider;
}
