import { randomUUID } from 'node:crypto';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import type { Behaviour } from '../idp/behaviour.ts';
import { type Handler, json, redirect, serve } from '../idp/http.ts';
import { startTestIdp, type TestIdp } from '../idp/test-idp.ts';
import { homePage, policyPage, widgetPage } from './pages.ts';

const CLIENT_ID = 'demo';

export interface Demo {
  /** The RP. */
  url: string;
  /** Logs two accounts in to `idp` and one to `secondIdp`, then opens `url`. */
  startURL: string;
  clientId: string;
  idp: TestIdp;
  secondIdp: TestIdp;
  /** The site does not know it, and reaches it through `configURL: "any"` once it is registered. Nobody is logged in to it. */
  selfHostedIdp: TestIdp;
  close(): Promise<void>;
}

function rpRoutes(
  idps: [TestIdp, TestIdp],
  selfHosted: TestIdp,
  origin: string,
  widgetOrigin: string,
): Record<string, Handler> {
  const providers = idps.map(({ configURL }) => ({ configURL, clientId: CLIENT_ID })) as [
    IdentityProviderConfig,
    IdentityProviderConfig,
  ];
  const nonces = new Set<unknown>();
  const trusted = new Map(
    [...idps, selfHosted].map((idp) => {
      // With no cooldown, a rotated key is fetched as soon as a token names it.
      const keys = createRemoteJWKSet(new URL(idp.jwksURL), { cooldownDuration: 0 });
      return [idp.configURL, { idp, keys }];
    }),
  );
  return {
    'GET /': () => homePage(providers, widgetOrigin, selfHosted.origin),
    'GET /widget': () => widgetPage(providers),
    'GET /privacy': () => policyPage('Privacy policy'),
    'GET /terms': () => policyPage('Terms of service'),
    'POST /nonce': () => {
      const nonce = randomUUID();
      nonces.add(nonce);
      return json({ nonce });
    },
    'POST /verify': async ({ form }) => {
      try {
        const provider = trusted.get(form.get('configURL') ?? '');
        if (!provider) throw new Error('Unknown provider');
        const { payload } = await jwtVerify(form.get('token') ?? '', provider.keys, {
          // Test providers share their keys, so only the issuer tells their tokens apart.
          issuer: provider.idp.issuer,
          audience: provider.idp === selfHosted ? `${origin}/` : CLIENT_ID,
        });
        if (!nonces.delete(payload.nonce)) throw new Error('The nonce is unknown or used');
        return json({ claims: payload });
      } catch (error) {
        return json({ error: String(error) }, 401);
      }
    },
  };
}

/**
 * Starts an RP on 127.0.0.1 and its providers on localhost. Browsers take those for different sites and
 * for secure contexts, so the demo needs no hosts file and no certificate.
 */
export async function startDemo({ port = 0 } = {}): Promise<Demo> {
  let routes: Record<string, Handler> = {};
  const rp = await serve(port, (key) => routes[key]);
  const [origin, widgetOrigin] = [`http://127.0.0.1:${rp.port}`, `http://widget.localhost:${rp.port}`];
  const common: Partial<Behaviour> = {
    clients: { [CLIENT_ID]: [origin, widgetOrigin] },
    continuation: ({ params }) => params.scope !== undefined,
    error: ({ params }) => (typeof params.fail === 'string' ? params.fail : undefined),
  };
  const carol = { id: 'carol', name: 'Carol Placeholder', given_name: 'Carol', email: 'carol@example.org' };
  const dana = { id: 'dana', name: 'Dana Example', given_name: 'Dana', email: 'dana@example.net' };
  const [idp, secondIdp, selfHostedIdp] = await Promise.all([
    startTestIdp(common),
    startTestIdp({ ...common, name: 'Second ID', color: '#8e3b9c', accounts: [carol] }),
    startTestIdp({
      name: "Dana's own ID",
      color: '#a2481b',
      accounts: [dana],
      types: ['indieauth'],
      wellKnown: 'none',
      urlClients: true,
    }),
  ]).catch(async (error) => {
    await rp.close();
    throw error;
  });
  routes = {
    ...rpRoutes([idp, secondIdp], selfHostedIdp, origin, widgetOrigin),
    'GET /start': () => redirect(secondIdp.sessionURL(['carol'], origin)),
  };
  return {
    url: `${origin}/`,
    startURL: idp.sessionURL(['alice', 'bob'], `${origin}/start`),
    clientId: CLIENT_ID,
    idp,
    secondIdp,
    selfHostedIdp,
    close: async () => void (await Promise.all([rp.close(), idp.close(), secondIdp.close(), selfHostedIdp.close()])),
  };
}
