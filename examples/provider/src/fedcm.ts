/** FedCM's two files and four endpoints. */
import { type ErrorRequestHandler, type Request, type Response, Router } from 'express';
import type Provider from 'oidc-provider';
import { approvedClients, findGrant, issueIdToken } from './grants.ts';
import { field, readForm, sessionOf, textOf } from './requests.ts';
import { findUser, findUserByName, namesOf, profileOf } from './users.ts';

class Refusal extends Error {
  status: number;

  /** `code` is an OAuth error code, which the site may get to see. */
  constructor(status: number, code: string) {
    super(code);
    this.status = status;
  }
}

const sendRefusal: ErrorRequestHandler = (error, _req, res, next) => {
  if (!(error instanceof Refusal)) return next(error);
  // `code` is the inner member's earlier name, which a browser may still read.
  res.status(error.status).json({ error: { error: error.message, code: error.message } });
};

/** No page can set this header, so it tells the browser's own request from one that a site has forged. */
function requireFedcm(req: Request) {
  if (req.get('Sec-Fetch-Dest') !== 'webidentity') throw new Refusal(400, 'invalid_request');
}

const listIn = (req: Request, name: string) => field(req, name).split(',');

/** A site puts its nonce in `params`, or passes it by itself, as earlier drafts had it. */
function nonceOf(req: Request): string {
  try {
    return textOf(JSON.parse(field(req, 'params') || '{}').nonce) || field(req, 'nonce');
  } catch {
    throw new Refusal(400, 'invalid_request');
  }
}

export function fedcmRoutes(provider: Provider): Router {
  const { issuer } = provider;
  const router = Router();

  /** The browser cannot know which site a client id belongs to. Only that site may read the answer. */
  async function requireClient(req: Request, res: Response) {
    const origin = req.get('Origin') ?? '';
    const client = await provider.Client.find(field(req, 'client_id'));
    const origins = (client?.fedcm_origins ?? []) as string[];
    if (!client || !origins.includes(origin)) throw new Refusal(403, 'unauthorized_client');
    res.set('Access-Control-Allow-Origin', origin);
    res.set('Access-Control-Allow-Credentials', 'true');
    return client;
  }

  /** Only the cookie says who is asking. Anybody can write an account's id in a form. */
  async function requireLogin(req: Request, res: Response) {
    const session = await sessionOf(provider, req, res);
    const user = findUser(session.accountId);
    if (!user) throw new Refusal(401, 'access_denied');
    return { session, user };
  }

  router.get('/.well-known/web-identity', (_req, res) => {
    res.json({
      provider_urls: [`${issuer}/fedcm/config.json`],
      accounts_endpoint: `${issuer}/fedcm/accounts`,
      login_url: `${issuer}/login`,
    });
  });

  router.get('/fedcm/config.json', (_req, res) => {
    res.json({
      accounts_endpoint: '/fedcm/accounts',
      client_metadata_endpoint: '/fedcm/client-metadata',
      id_assertion_endpoint: '/fedcm/assertion',
      disconnect_endpoint: '/fedcm/disconnect',
      login_url: '/login',
      branding: {
        background_color: '#1a4d8f',
        color: '#ffffff',
        icons: [{ url: `${issuer}/images/icon.png`, size: 64 }],
      },
      // Only the proposal for registered providers reads this.
      types: ['example-id'],
    });
  });

  router.get('/fedcm/accounts', async (req, res) => {
    requireFedcm(req);
    const { session, user } = await requireLogin(req, res);
    const account = {
      id: user.id,
      ...profileOf(user, issuer),
      approved_clients: await approvedClients(provider, session),
      login_hints: namesOf(user),
      domain_hints: user.email.split('@').slice(-1),
    };
    res.json({ accounts: [account] });
  });

  router.get('/fedcm/client-metadata', async (req, res) => {
    const client = await provider.Client.find(textOf(req.query.client_id));
    if (!client) return res.sendStatus(404);
    res.json({ privacy_policy_url: client.policyUri, terms_of_service_url: client.tosUri });
  });

  router.post('/fedcm/assertion', readForm, async (req, res) => {
    requireFedcm(req);
    const client = await requireClient(req, res);
    const { session, user } = await requireLogin(req, res);
    if (field(req, 'account_id') !== user.id) throw new Refusal(403, 'access_denied');
    const asked = {
      nonce: nonceOf(req),
      fields: listIn(req, 'fields'),
      disclosed: listIn(req, 'disclosure_shown_for'),
    };
    res.json({ token: await issueIdToken(provider, { session, user, client }, asked) });
  });

  router.post('/fedcm/disconnect', readForm, async (req, res) => {
    requireFedcm(req);
    const client = await requireClient(req, res);
    const { session, user } = await requireLogin(req, res);
    const hinted = findUserByName(field(req, 'account_hint'));
    if (hinted?.id !== user.id) throw new Refusal(403, 'access_denied');
    // The access and refresh tokens of a redirect sign-in end with their grant.
    await (await findGrant(provider, session, client.clientId))?.destroy();
    res.json({ account_id: hinted.id });
  });

  return router.use(sendRefusal);
}
