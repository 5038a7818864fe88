import { redactLoginHeader } from '../shared/diagnostics/redact.ts';
import type { Trace } from '../shared/diagnostics/trace.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { isSameSiteWithAll } from '../shared/policy/sites.ts';
import { renamed } from '../shared/protocol/earlier-drafts.ts';
import { clearsCookies, readLoginHeader, SET_LOGIN_ON_SUBRESOURCE } from '../shared/protocol/login-headers.ts';
import { isPotentiallyTrustworthy } from '../shared/protocol/urls.ts';
import type { HeaderList } from '../shared/protocol/wire.ts';
import type { Settings } from '../shared/settings.ts';
import type { Profile } from '../state/profile.ts';
import type { Environment } from './environment.ts';

/** https://w3c-fedid.github.io/login-status/#login-status-javascript. Like Chromium, it never rejects. */
export async function setStatus({ status }: CallOf<'setStatus'>, { caller, profile, trace }: Environment) {
  if (isSameSiteWithAll(caller.origin, [caller.origin, ...caller.ancestors])) {
    await profile.setLoginStatus(caller.origin, status, 'script', { announcedBy: 'page' });
  } else trace.warn('login-status-ignored', `${caller.origin} is not same-site with all its ancestors.`);
  return null;
}

export interface ObservedResponse {
  url: URL;
  headers: HeaderList;
  /**
   * The origins of the document that asked and of its ancestors, top frame first. It is empty for a
   * top-level navigation, and undefined where they could not be found out.
   */
  clients?: string[];
  isNavigation?: boolean;
}

interface HeaderEnvironment {
  profile: Profile;
  settings: Settings;
  /** Starts a log entry; most responses are not worth one. */
  log(write: (trace: Trace) => void): void;
}

export const isFirstParty = ({ url, clients }: ObservedResponse) =>
  clients !== undefined && isPotentiallyTrustworthy(url) && isSameSiteWithAll(url.origin, clients);

/**
 * https://w3c-fedid.github.io/login-status/#login-status-clear-data
 *
 * The header is ignored in a third-party context, where it leaves the provider's first-party cookies alone. A provider
 * whose status is unknown gets one accounts fetch without a dialog, and a reset would give it another.
 */
export async function processClearSiteData(response: ObservedResponse, env: HeaderEnvironment) {
  const { url, headers } = response;
  if (!clearsCookies(headers) || !isFirstParty(response)) return;
  if (await env.profile.setLoginStatus(url.origin, 'unknown', 'header')) {
    env.log((trace) => trace.finish(`Clear-Site-Data reset the login status of ${url.origin}`));
  }
}

/**
 * https://w3c-fedid.github.io/login-status/#login-status-http
 *
 * Only a first party may set its status, or an embedded tracker could switch on its own fetches.
 */
export async function processLoginHeader(
  { url, headers, clients, isNavigation }: ObservedResponse,
  env: HeaderEnvironment,
) {
  const header = readLoginHeader(headers);
  if (!header) return;
  const { status, earlier } = header;
  const text = redactLoginHeader(header.text);
  const ignore = (code: 'earlier-name' | 'login-status-ignored', detail: string) =>
    env.log((trace) => {
      trace.warn(code, detail);
      trace.finish('Ignored');
    });
  const because = (reason: string) => ignore('login-status-ignored', `"${text}" from ${url.origin}: ${reason}.`);
  const earlierName = renamed(`"${text}"`, `"Set-Login: ${status}"`);

  if (earlier && !env.settings.earlierDrafts) return ignore('earlier-name', earlierName);
  if (!status) return because('the value is not the token logged-in or logged-out');
  if (!isPotentiallyTrustworthy(url)) return because('the origin is not secure');
  if (!clients) return because('no open page is known to have asked for it, or a frame above it did not answer');
  if (!isSameSiteWithAll(url.origin, clients)) return because('the page or an ancestor is on another site');
  if (
    await env.profile.setLoginStatus(url.origin, status, 'header', {
      announcedBy: isNavigation ? 'page' : 'subresource',
    })
  ) {
    env.log((trace) => {
      if (earlier) trace.warn('earlier-name', earlierName);
      if (!isNavigation) trace.warn('chromium-differs', SET_LOGIN_ON_SUBRESOURCE);
      trace.finish(`${url.origin} is ${status}`);
    });
  }
}
