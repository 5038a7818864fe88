import { createKeyedQueue } from '../../shared/async/queue.ts';
import type { CookieContext } from '../../shared/policy/cookies.ts';
import { acceptSetCookie } from '../../shared/policy/set-cookie.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import { clearsCookies } from '../../shared/protocol/login-headers.ts';
import { type HeaderList, header } from '../../shared/protocol/wire.ts';
import type { CookieJar } from './cookie-jar.ts';
import { MARKER_NAME } from './marker-jar.ts';

/** Each line costs a call to the browser, during which the site's other responses wait. */
const MAX_LINES = 500;

/**
 * https://w3c.github.io/webappsec-clear-site-data/#clear-cookies
 *
 * The marker cookies stay, so the provider keeps its connections, as under Chromium's own FedCM.
 */
async function clearSite(jar: CookieJar, url: string): Promise<void> {
  const cookies = (await jar.ofSite(url)).filter(({ name }) => name !== MARKER_NAME);
  await Promise.all(cookies.map((cookie) => jar.expire(url, cookie)));
}

/** Applies a response's `Set-Cookie` lines and its `Clear-Site-Data`. Resolves to the lines that were not stored. */
export type StoreCookies = ReturnType<typeof createStoreCookies>;

export function createStoreCookies(now: () => number) {
  /** One response of a site at a time, so that their cookies are stored in order. */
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
      for (const line of lines) {
        const cookie = acceptSetCookie(line, source);
        const reason = 'reason' in cookie ? cookie.reason : !(await jar.store(url, cookie)) && 'the browser refused it';
        if (reason) refused.push({ name: cookie.name, reason });
      }
    });
    return refused;
  };
}
