// A cookie store in memory, with the interface of `lib/platform/cookies/cookie-api.ts`.
import { acceptSetCookie } from '../../lib/shared/policy/set-cookie.ts';

const isUnder = (host, domain) => `.${host.replace(/^\./, '')}`.endsWith(`.${domain}`);

function matches(cookie, { url, domain, name }) {
  if ((name !== undefined && cookie.name !== name) || (domain && !isUnder(cookie.domain, domain))) return false;
  if (!url) return true;
  const { hostname, pathname } = new URL(url);
  const isOfHost = cookie.domain.startsWith('.')
    ? isUnder(hostname, cookie.domain.slice(1))
    : cookie.domain === hostname;
  return isOfHost && pathname.startsWith(cookie.path);
}

export class CookieStore {
  #cookies = new Map();
  engine = 'chromium';
  storeIdOf = () => undefined;
  urlFor = (url) => url;
  areBlocked = async () => false;
  areBlockedOnTrial = async () => false;
  countAsUsed = async () => {};
  renewBound = async () => {};
  savedAfter = 35_000;
  mayBeSaved = async () => false;

  async getAll(query) {
    const isLive = ({ expirationDate = Infinity }) => expirationDate * 1000 > Date.now();
    return [...this.#cookies.values()].filter((cookie) => isLive(cookie) && matches(cookie, query));
  }

  async set({ url, domain, ...details }) {
    const cookie = { ...details, domain: domain ? `.${domain}` : new URL(url).hostname };
    this.#cookies.set([cookie.name, cookie.domain, cookie.path].join(';'), cookie);
  }

  /** For a request to a first party. */
  async headerFor(url) {
    return (await this.getAll({ url })).map(({ name, value }) => `${name}=${value}`).join('; ');
  }

  /** From a response to a first party. */
  async receive(url, headers) {
    const source = { url: new URL(url), context: 'same-site', engine: 'chromium', now: Date.now() };
    for (const [name, line] of headers) {
      const cookie = name === 'set-cookie' && acceptSetCookie(line, source);
      if (cookie && !cookie.reason) await this.set({ ...cookie, url });
    }
  }

  remove(isGone) {
    for (const [key, cookie] of this.#cookies) if (isGone(cookie)) this.#cookies.delete(key);
  }

  /** Those of one site, or all. */
  clear(domain) {
    this.remove((cookie) => matches(cookie, { domain }));
  }
}
