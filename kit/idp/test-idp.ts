import { setTimeout as sleep } from 'node:timers/promises';
import type { JWTPayload } from 'jose';
import { type Behaviour, DEFAULT_BEHAVIOUR } from './behaviour.ts';
import { discoveryEndpoints, JWKS_PATH } from './discovery.ts';
import { CONFIG_PATH, fedcmEndpoints } from './endpoints.ts';
import { type Handler, type Incoming, notFound, serve } from './http.ts';
import { Keys } from './keys.ts';
import { listenOnLocalhost } from './listen.ts';
import { type StartOptions, withOptions } from './options.ts';
import { idpPages } from './pages.ts';
import { IdpState } from './state.ts';

export interface RecordedRequest {
  method: string;
  path: string;
  headers: Record<string, string | undefined>;
  form: Record<string, string>;
}

export interface TestIdp {
  origin: string;
  configURL: string;
  /** The `iss` of its tokens. */
  readonly issuer: string;
  /** Where a backend gets the public keys. */
  jwksURL: string;
  /** The FedCM requests since the start or the last reset. */
  requests: RecordedRequest[];
  /** Visiting it logs the browser in as exactly these accounts, then goes on to `next`, a page of a client. */
  sessionURL(accountIds: string[], next?: string): string;
  configure(change: Partial<Behaviour>): void;
  /** Records that the account has signed in to this client before. */
  approve(accountId: string, clientId: string): void;
  /** Signs with a new key until the next rotation, `reset()` or `close()`. This user's other providers publish it too. */
  rotateKey(): void;
  /** Back to how it was started, with nobody logged in and the shared key. */
  reset(): void;
  /** Checks a JWT's signature, issuer, audience and expiry, and resolves to its claims. */
  verify(token: string, clientId: string): Promise<JWTPayload>;
  close(): Promise<void>;
}

const MAX_RECORDED = 1000;

/** Starts an identity provider on http://localhost. */
export async function startTestIdp(options: StartOptions = {}): Promise<TestIdp> {
  const initial = withOptions(DEFAULT_BEHAVIOUR, options, 'start');
  const idp = new IdpState(initial, new Keys());
  const [endpoints, pages] = [fedcmEndpoints(idp), idpPages(idp)];
  const requests: RecordedRequest[] = [];
  function findRoute(key: string, { method, url, headers, form }: Incoming): Handler | undefined {
    const endpoint = endpoints[key];
    if (!endpoint) return pages[key] ?? discoveryEndpoints(idp)[key];
    if (
      requests.push({ method, path: url.pathname + url.search, headers, form: Object.fromEntries(form) }) > MAX_RECORDED
    )
      requests.shift();
    return (request) => sleep(idp.behaviour.latency).then(() => endpoint(request));
  }
  const answer =
    (key: string): Handler =>
    async (request) => {
      const response = (await findRoute(key, request)?.(request)) ?? notFound();
      return idp.behaviour.tamper?.(response, request) ?? response;
    };
  const server = await serve(Number(options.port ?? 0), answer, listenOnLocalhost);
  idp.origin = `http://localhost:${server.port}`;

  return {
    origin: idp.origin,
    configURL: idp.origin + CONFIG_PATH,
    get issuer() {
      return idp.issuer;
    },
    jwksURL: idp.origin + JWKS_PATH,
    requests,
    sessionURL(accountIds, next) {
      const query = [...accountIds.map((id) => ['account', id]), ...(next ? [['next', next]] : [])];
      return `${idp.origin}/session?${new URLSearchParams(query)}`;
    },
    configure(change) {
      idp.behaviour = withOptions(idp.behaviour, change, 'later');
    },
    approve: (accountId, clientId) => idp.approve(accountId, clientId),
    rotateKey: () => idp.keys.rotate(idp.behaviour.algorithm),
    reset() {
      idp.reset(initial);
      requests.length = 0;
    },
    verify: (token, clientId) => idp.verifyToken(token, clientId),
    close() {
      idp.keys.endRotation();
      return server.close();
    },
  };
}
