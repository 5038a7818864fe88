import { setTimeout as sleep } from 'node:timers/promises';
import type { JWTPayload } from 'jose';
import { CONFIG_PATH, fedcmEndpoints } from './endpoints.ts';
import { type Handler, type Incoming, notFound, serve } from './http.ts';
import { idpPages } from './pages.ts';
import { type Behaviour, DEFAULT_BEHAVIOUR, IdpState } from './state.ts';

export interface RecordedRequest {
  method: string;
  path: string;
  headers: Record<string, string | undefined>;
  form: Record<string, string>;
}

export interface TestIdp {
  origin: string;
  configURL: string;
  /** The FedCM requests since the start or the last reset. */
  requests: RecordedRequest[];
  /** Visiting it logs the browser in as exactly these accounts, then goes on to `next`, a page of a client. */
  sessionURL(accountIds: string[], next?: string): string;
  configure(change: Partial<Behaviour>): void;
  /** Back to how it was started, with nobody logged in. */
  reset(): void;
  /** Resolves to the token's claims. */
  verify(token: string, clientId: string): Promise<JWTPayload>;
  close(): Promise<void>;
}

const MAX_RECORDED = 1000;

/** Starts an identity provider on http://localhost. */
export async function startTestIdp({
  port = 0,
  ...options
}: Partial<Behaviour> & { port?: number } = {}): Promise<TestIdp> {
  const initial = { ...DEFAULT_BEHAVIOUR, ...options };
  const idp = new IdpState(initial);
  const [endpoints, pages] = [fedcmEndpoints(idp), idpPages(idp)];
  const requests: RecordedRequest[] = [];
  function findRoute(key: string, { method, url, headers, form }: Incoming): Handler | undefined {
    const endpoint = endpoints[key];
    if (!endpoint) return pages[key];
    if (
      requests.push({ method, path: url.pathname + url.search, headers, form: Object.fromEntries(form) }) > MAX_RECORDED
    )
      requests.shift();
    return (request) => sleep(idp.behaviour.latency).then(() => endpoint(request));
  }
  const server = await serve(port, (key) => async (request) => {
    const response = (await findRoute(key, request)?.(request)) ?? notFound();
    return idp.behaviour.tamper?.(response, request) ?? response;
  });
  idp.origin = `http://localhost:${server.port}`;

  return {
    origin: idp.origin,
    configURL: idp.origin + CONFIG_PATH,
    requests,
    sessionURL(accountIds, next) {
      const query = [...accountIds.map((id) => ['account', id]), ...(next ? [['next', next]] : [])];
      return `${idp.origin}/session?${new URLSearchParams(query)}`;
    },
    configure(change) {
      idp.behaviour = { ...idp.behaviour, ...change };
    },
    reset() {
      idp.reset(initial);
      requests.length = 0;
    },
    verify: (token, clientId) => idp.verifyToken(token, clientId),
    close: server.close,
  };
}
