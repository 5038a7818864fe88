/** What goes with which host's cookies, and what goes with time. */
import { type Contents, eachList } from './contents.ts';
import type { Login, Site } from './schema.ts';
import { onlyPromptCooldown } from './site.ts';

/** For so long after a cooldown, the next dismissal starts a longer one. */
const KEPT_FOR = 28 * 24 * 3600_000;

export const hostOf = (url: string) => new URL(url).hostname;

const isSignedIn = (site: Site) => site.silentAccess || site.connections.length > 0;

/** Where the user has signed in, or registered a provider. Providers come first. */
export function hostsToMark({ sites, registrations }: Contents): Set<string> {
  const connections = sites.flatMap((site) => site.connections);
  const providers = [...registrations.map(({ configUrl }) => configUrl), ...connections.map(({ idp }) => idp)];
  const pages = sites.filter(isSignedIn).map(({ origin }) => origin);
  return new Set([...providers, ...pages, ...connections.map(({ rp }) => rp)].map(hostOf));
}

/** Without all that names a URL which `isGone`, in any role, but for the cooldown on its prompts. */
export function withoutCleared(contents: Contents, isGone: (url: string) => boolean): Contents {
  const prune = (site: Site) => ({
    ...site,
    connections: site.connections.filter(({ rp, idp }) => !isGone(rp) && !isGone(idp)),
  });
  return {
    ...eachList((list, urlOf) => contents[list].filter((item) => !isGone(String(urlOf(item))))),
    sites: contents.sites.map((site) => (isGone(site.origin) ? onlyPromptCooldown(site) : prune(site))),
  };
}

/** Any other status can outlast a clearing, and then be wrong. */
export const goesWithCookies = ({ status, hadCookies }: Login) => status === 'logged-in' && hadCookies;

/** For when a script has cleared all cookies. */
export const withoutScriptState = ({ logins, sites }: Contents) => ({
  logins: logins.filter(goesWithCookies),
  sites: sites.filter(isSignedIn),
});

/** Without the cooldowns and statuses whose clearing no cookie would show, once they are old. */
export const withoutExpired = ({ logins, sites }: Contents, now: number) => ({
  logins: logins.filter(
    ({ status, hadCookies, at }) => status === 'logged-in' || hadCookies !== false || now < at + KEPT_FOR,
  ),
  sites: sites.filter(
    (site) => isSignedIn(site) || now < Math.max(site.promptCooldownUntil + KEPT_FOR, site.autoReauthnCooldownUntil),
  ),
});
