import { randomUUID } from 'node:crypto';
import type { AssertionRequest } from './behaviour.ts';
import { type Handler, type Incoming, json, notFound } from './http.ts';
import { ICON_SIZE } from './icon.ts';
import type { IdpState } from './state.ts';

export const CONFIG_PATH = '/fedcm/config.json';

/** The endpoints that the browser fetches. */
export function fedcmEndpoints(idp: IdpState): Record<string, Handler> {
  const endpoints = () => ({ accounts_endpoint: `${idp.origin}/fedcm/accounts`, login_url: `${idp.origin}/login` });
  const originsOf = (clientId: string | null) =>
    Object.entries(idp.behaviour.clients).find(([id]) => id === clientId)?.[1] ?? [];

  /** A page cannot send this header, so it rules out cross-site request forgery. */
  const fedcmOnly =
    (handler: Handler): Handler =>
    (request) =>
      request.headers['sec-fetch-dest'] === 'webidentity'
        ? handler(request)
        : json({ error: { error: 'invalid_request' } }, 400);

  /** The browser cannot know which site a client id belongs to; only the provider can check that. */
  const fromClient = (answer: (request: Incoming, clientId: string) => Promise<[body: object, status?: number]>) =>
    fedcmOnly(async (request) => {
      const { origin = '' } = request.headers;
      const clientId = request.form.get('client_id') ?? '';
      const [body, status] = idp.isClientOrigin(origin, clientId)
        ? await answer(request, clientId)
        : refusal('unauthorized_client');
      return json(body, status, { 'Access-Control-Allow-Origin': origin, 'Access-Control-Allow-Credentials': 'true' });
    });

  const refusal = (error: string): [object, number] => [
    { error: { error, url: `${idp.origin}/error?${new URLSearchParams({ error })}` } },
    400,
  ];

  return {
    'GET /.well-known/web-identity': ({ url }) =>
      idp.behaviour.wellKnown === (url.hostname.startsWith('web-identity.') ? 'subdomain' : 'apex')
        ? json({ provider_urls: [idp.origin + CONFIG_PATH], ...endpoints() })
        : notFound(),

    [`GET ${CONFIG_PATH}`]: () =>
      json({
        ...endpoints(),
        client_metadata_endpoint: '/fedcm/client-metadata',
        id_assertion_endpoint: '/fedcm/assertion',
        disconnect_endpoint: '/fedcm/disconnect',
        supports_use_other_account: true,
        types: idp.behaviour.types.length > 0 ? idp.behaviour.types : undefined,
        branding: {
          name: idp.behaviour.name,
          background_color: idp.behaviour.color,
          color: '#ffffff',
          icons: [{ url: `${idp.origin}/icon.png`, size: ICON_SIZE }],
        },
      }),

    'GET /fedcm/accounts': fedcmOnly((request) => {
      const accounts = idp.loggedIn(request).map(({ claims: _, ...account }) => ({
        login_hints: [account.id, account.email].filter(Boolean),
        ...account,
        approved_clients: idp.approvals.of(account),
      }));
      return json({ accounts }, accounts.length > 0 ? 200 : 401);
    }),

    'GET /fedcm/client-metadata': fedcmOnly(({ url, headers }) => {
      const clientId = url.searchParams.get('client_id') ?? '';
      const [first = '*'] = originsOf(clientId);
      const origin = first !== '*' ? first : idp.isClientOrigin(headers.origin ?? '', clientId) && headers.origin;
      if (!origin) return json({}, 404);
      return json({
        privacy_policy_url: `${origin}/privacy`,
        terms_of_service_url: `${origin}/terms`,
        client_is_third_party_to_top_frame_origin: url.searchParams.has('top_frame_origin'),
      });
    }),

    'POST /fedcm/assertion': fromClient(async (request, clientId) => {
      const { form } = request;
      const account = idp.loggedIn(request).find(({ id }) => id === form.get('account_id'));
      if (!account) return refusal('access_denied');
      const params = { nonce: form.get('nonce') ?? undefined, ...JSON.parse(form.get('params') ?? '{}') };
      const asked: AssertionRequest = { clientId, accountId: account.id, params };
      const { error, continuation } = idp.behaviour;
      const code = typeof error === 'function' ? error(asked) : error;
      if (code) return refusal(code);
      if (!(typeof continuation === 'function' ? continuation(asked) : continuation))
        return idp.issueToken(asked).then(
          (token): [object] => [{ token }],
          () => refusal('server_error'),
        );
      const grant = randomUUID();
      idp.grants.set(grant, asked);
      return [{ continue_on: `/consent?grant=${grant}` }];
    }),

    'POST /fedcm/disconnect': fromClient(async (request, clientId) => {
      const hint = request.form.get('account_hint');
      const account = idp.loggedIn(request).find(({ id, email }) => id === hint || email === hint);
      if (!account) return refusal('invalid_request');
      idp.approvals.set(account.id, clientId, false);
      return [{ account_id: account.id }];
    }),
  };
}
