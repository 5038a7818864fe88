import { setTimeout as sleep } from 'node:timers/promises';

export const ALICE = { id: 'alice', name: 'Alice Example', given_name: 'Alice', email: 'alice@example.com' };
export const BOB = { id: 'bob', name: 'Bob Sample', email: 'bob@example.com' };
export const CAROL = { id: 'carol', name: 'Carol Placeholder', email: 'carol@example.com' };
export const approved = (account) => ({ ...account, approved_clients: ['client'] });

/** Site records for an import, each with one connection. */
export const manySites = (length, idp) =>
  Array.from({ length }, (_, index) => {
    const origin = `https://site${index}.example`;
    const connections = [{ rp: origin, idp, accountId: `user${index}`, lastUsed: 1 }];
    return {
      origin,
      connections,
      dismissals: 0,
      promptCooldownUntil: 0,
      autoReauthnCooldownUntil: 0,
      silentAccess: true,
    };
  });

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

const CONFIG = {
  accounts_endpoint: '/accounts',
  client_metadata_endpoint: '/metadata',
  id_assertion_endpoint: '/assertion',
  disconnect_endpoint: '/disconnect',
  login_url: '/login',
};

export const COOKIES = [
  'none=1; SameSite=None; Secure; Path=/; Max-Age=3600',
  'lax=1; SameSite=Lax; Secure; Path=/',
  'strict=1; SameSite=Strict; Secure; Path=/',
  'unspecified=1; Secure; Path=/',
];

/** `track(promise)` keeps a call's outcome as plain data, and returns the index to fetch it by. */
const TRACK = `<!doctype html><link rel="icon" href="data:,"><script>
var calls = [];
var track = (promise) => calls.push(promise.then(
  (value) => window.Credential && value instanceof Credential
    ? { token: value.token, isAutoSelected: value.isAutoSelected, configURL: value.configURL }
    : { value: value ?? null },
  (e) => e instanceof Error || e instanceof DOMException
    ? { name: e.name, message: e.message, ...('url' in e && { error: e.error, code: e.code, url: e.url }) }
    : { reason: e },
)) - 1;
</script>`;

export const html = (body = '', headers = {}) => ({ type: 'text/html', body: TRACK + body, headers });
export const script = (code, headers) => html(`<script>${code}</script>`, headers);
export const redirect = (location, headers) => ({ status: 302, headers: { Location: location, ...headers } });
/** Script that loads an image. `decode()` would never settle in a background tab. */
export const loadImage = (src) =>
  `new Promise((done) => Object.assign(new Image(), { src: '${src}', onload: () => done() }))`;
export const WELL_KNOWN = '/.well-known/web-identity';

/**
 * A set of sites for one test. Every host is a working provider until `serve` says otherwise. A response
 * is `{ status, type, headers, json | body, cors, delay }`, or a function of the request that gives one.
 */
export class World {
  requests = [];
  latency = 0;
  #routes = new Map();
  #holds = [];

  constructor(id, rp) {
    this.id = id;
    this.rp = rp ?? this.origin('rp');
    this.idp = this.origin('idp');
  }

  /** `origin('accounts.idp')` is a subdomain of `origin('idp')`. */
  origin = (name) => `https://${name}-${this.id}.test`;

  /** Takes out what differs from one world to the next. */
  normalize = (value) => JSON.parse(JSON.stringify(value).replace(/-w\d+\.test/g, '.test'));

  /** Also plays hosts whose names cannot hold the world's id. */
  claim(...hosts) {
    this.claimed = hosts;
  }

  /** A bare path is on the provider. */
  serve(url, response) {
    this.#routes.set(new URL(url, this.idp).href, response);
  }

  config(change, idp = this.idp) {
    this.serve(`${idp}/config.json`, { json: { ...CONFIG, ...change } });
  }

  accounts(accounts, idp = this.idp) {
    this.serve(`${idp}/accounts`, { json: { accounts } });
  }

  /** The requests to a URL, whatever their query. */
  received(url) {
    const { href } = new URL(url, this.idp);
    return this.requests.filter((request) => request.url.split('?')[0] === href);
  }

  get fedcmRequests() {
    return this.requests.filter(({ headers }) => headers['sec-fetch-dest'] === 'webidentity');
  }

  /** What a route answers with by default, to build a variation on. */
  standard({ url, form }) {
    const { origin, pathname, searchParams } = new URL(url);
    if (origin.startsWith('https://web-identity.')) return { status: 404 };
    const status = searchParams.get('status') ?? 'logged-in';
    const login = status ? { 'Set-Login': status } : {};
    const links = { privacy_policy_url: `${this.rp}/privacy`, terms_of_service_url: `${this.rp}/terms` };
    const responses = {
      [WELL_KNOWN]: {
        json: {
          accounts_endpoint: `${origin}/accounts`,
          login_url: `${origin}/login`,
          provider_urls: [`${origin}/config.json`],
        },
      },
      '/config.json': { json: CONFIG },
      '/accounts': { json: { accounts: [ALICE] } },
      '/metadata': {
        json: { ...links, client_is_third_party_to_top_frame_origin: searchParams.has('top_frame_origin') },
      },
      '/assertion': { json: { token: `token of ${form.account_id}` } },
      '/disconnect': { json: { account_id: form.account_hint } },
      '/session': redirect(searchParams.get('next') ?? '/', { 'Set-Cookie': COOKIES, ...login }),
      '/login': script('navigator.login.setStatus("logged-in"); IdentityProvider.close();'),
    };
    return responses[pathname] ?? (pathname.endsWith('.png') ? { type: 'image/png', body: PNG } : html());
  }

  /** Delays a request on its way to `handle`. */
  hold(ms) {
    return this.#holds[this.#holds.push(sleep(ms)) - 1];
  }

  /** Settles once `requests` has those that are being held, such as one whose answer nothing waited for. */
  async allArrived() {
    await Promise.all(this.#holds);
  }

  async handle({ method, headers, url: path, socket }, text, response) {
    const url = `https://${headers.host}${path}`;
    const form = Object.fromEntries(new URLSearchParams(text));
    const request = { method, url, headers, text, form, fromPort: socket.remotePort };
    this.requests.push(request);
    const route = this.#routes.get(url.split('?')[0]) ?? this.standard(request);
    const answer = typeof route === 'function' ? await route(request, response) : route;
    if (!answer) return;
    const { status = 200, type = 'application/json', json, body = JSON.stringify(json), cors = true } = answer;
    const delay = answer.delay ?? (headers['sec-fetch-dest'] === 'webidentity' ? this.latency : 0);
    if (delay) await sleep(delay);
    const allow = { 'Access-Control-Allow-Origin': headers.origin, 'Access-Control-Allow-Credentials': 'true' };
    const all = { ...(type && { 'Content-Type': type }), ...(cors && headers.origin && allow), ...answer.headers };
    response.writeHead(status, Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null))).end(body);
  }
}
