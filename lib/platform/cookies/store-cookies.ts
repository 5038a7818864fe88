import { createKeyedQueue } from '../../async/queue.ts';
import type { CookieContext } from '../../policy/cookies.ts';
import { acceptSetCookie, type NewCookie } from '../../policy/set-cookie.ts';
import { siteHost } from '../../policy/sites.ts';
import { clearsCookies } from '../../protocol/login-headers.ts';
import { type HeaderList, header } from '../../protocol/wire.ts';
import type { CookieJar } from './cookie-jar.ts';
import { MARKER_NAME } from './marker-jar.ts';

/**
 * Past 180 cookies on a site, both browsers evict its oldest. If that is our marker cookie, we take the site as
 * cleared by the user, and its login status becomes unknown. A provider could bring that about from any RP, and
 * each time get another accounts request that the user is shown nothing of.
 */
const MAX_COOKIES_PER_SITE = 170;
/** Each line costs a call to the browser, during which the site's other responses wait. */
const MAX_LINES = 500;

const identify = ({ name, domain, path }: Pick<NewCookie, 'name' | 'domain' | 'path'>) => `${name};${domain};${path}`;

/**
 * https://w3c.github.io/webappsec-clear-site-data/#clear-cookies
 *
 * The marker cookies stay, for the reason above. So the provider keeps its login status and its connections.
 */
async function clearSite(jar: CookieJar, url: string): Promise<void> {
  const cookies = (await jar.ofSite(url)).filter(({ name }) => name !== MARKER_NAME);
  await Promise.all(cookies.map((cookie) => jar.expire(url, cookie)));
}

/** Applies a response's `Set-Cookie` lines and its `Clear-Site-Data`. Resolves to the lines that were not stored. */
export type StoreCookies = ReturnType<typeof createStoreCookies>;

export function createStoreCookies(now: () => number) {
  /** One response of a site at a time, so that its count of cookies holds. */
  const queue = createKeyedQueue();

  return async (jar: CookieJar, url: string, headers: HeaderList, context: CookieContext) => {
    const all = headers.flatMap(([name, line]) => (name === 'set-cookie' ? line : []));
    const lines = all.slice(0, MAX_LINES);
    const { engine } = jar;
    const source = { url: new URL(url), context, engine, now: now(), date: header({ headers }, 'date') } as const;
    if (clearsCookies(headers)) {
      await queue(siteHost(url), () => clearSite(jar, url));
      // As in Chromium, the response's own cookies go too.
      const reason = 'the same response has Clear-Site-Data';
      return lines.map((line) => ({ name: acceptSetCookie(line, source).name, reason }));
    }
    const refused: { name: string; reason: string }[] = [];
    if (lines.length === 0) return refused;
    if (all.length > MAX_LINES) refused.push({ name: '', reason: `only the first ${MAX_LINES} lines are read` });

    await queue(siteHost(url), async () => {
      const ofSite = new Set((await jar.getAll({ domain: siteHost(url) })).map(identify));
      async function store(cookie: NewCookie): Promise<string | undefined> {
        const id = identify({ ...cookie, domain: cookie.domain ? `.${cookie.domain}` : source.url.hostname });
        const hasEnded = (cookie.expirationDate ?? Infinity) * 1000 < source.now;
        const isNew = !hasEnded && !cookie.partitioned && !ofSite.has(id);
        if (isNew && ofSite.size >= MAX_COOKIES_PER_SITE) return `its site has ${MAX_COOKIES_PER_SITE} cookies already`;
        if (!(await jar.store(url, cookie))) return 'the browser refused it';
        if (isNew) ofSite.add(id);
        return undefined;
      }
      for (const line of lines) {
        const cookie = acceptSetCookie(line, source);
        const reason = 'reason' in cookie ? cookie.reason : await store(cookie);
        if (reason) refused.push({ name: cookie.name, reason });
      }
    });
    return refused;
  };
}
