import { redactLoginHeader } from '../shared/diagnostics/redact.ts';
import type { Trace } from '../shared/diagnostics/trace.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { isSameSiteWithAll } from '../shared/policy/sites.ts';
import { renamed } from '../shared/protocol/earlier-drafts.ts';
import { clearsCookies, readLoginHeader, SET_LOGIN_ON_SUBRESOURCE } from '../shared/protocol/login-headers.ts';
import { isPotentiallyTrustworthy } from '../shared/protocol/urls.ts';
import type { HeaderList } from '../shared/protocol/wire.ts';
import type { Environment } from './environment.ts';

/** https://w3c-fedid.github.io/login-status/#login-status-javascript. Like Chromium, it never rejects. */
export async function setStatus({ status }: CallOf<'setStatus'>, { caller, profile, trace }: Environment) {
  if (isSameSiteWithAll(caller.origin, [caller.origin, ...caller.ancestors])) {
    await profile.setLoginStatus(caller.origin, status, 'script', { announcedBy: 'page' });
  } else trace.warn('login-status-ignored', `${caller.origin} is not same-site with all its ancestors.`);
  return null;
}

interface ObservedResponse {
  url: URL;
  headers: HeaderList;
  /**
   * The origins of the document that asked and of its ancestors, top frame first. It is empty for a
   * top-level navigation, and undefined where they could not be found out.
   */
  clients?: string[];
  isNavigation: boolean;
}

/**
 * https://w3c-fedid.github.io/login-status/#login-status-http and #login-status-clear-data
 *
 * Only a first party may set its status, or an embedded tracker could switch on its own fetches. The same goes for
 * `Clear-Site-Data`: a provider whose status is unknown gets an accounts fetch without a dialog. `log` starts a log
 * entry, since most responses are not worth one.
 */
export async function processLoginHeaders(
  { url, headers, clients, isNavigation }: ObservedResponse,
  { profile, settings, log }: Pick<Environment, 'profile' | 'settings'> & { log(write: (trace: Trace) => void): void },
): Promise<void> {
  const isFirstParty = clients && isPotentiallyTrustworthy(url) && isSameSiteWithAll(url.origin, clients);
  if (isFirstParty) await profile.refresh();
  if (isFirstParty && clearsCookies(headers) && (await profile.setLoginStatus(url.origin, 'unknown', 'header')))
    log((trace) => trace.finish(`Clear-Site-Data reset the login status of ${url.origin}`));

  const header = readLoginHeader(headers);
  if (!header) return;
  const { status, earlier } = header;
  const text = redactLoginHeader(header.text);
  const ignore = (code: 'earlier-name' | 'login-status-ignored', detail: string) =>
    log((trace) => {
      trace.warn(code, detail);
      trace.finish('Ignored');
    });
  const because = (reason: string) => ignore('login-status-ignored', `"${text}" from ${url.origin}: ${reason}.`);
  const earlierName = renamed(`"${text}"`, `"Set-Login: ${status}"`);

  if (earlier && !settings.earlierDrafts) return ignore('earlier-name', earlierName);
  if (!status) return because('the value is not the token logged-in or logged-out');
  if (!isPotentiallyTrustworthy(url)) return because('the origin is not secure');
  if (!clients) return because('no open page is known to have asked for it, or a frame above it did not answer');
  if (!isFirstParty) return because('the page or an ancestor is on another site');
  const announcedBy = isNavigation ? 'page' : 'subresource';
  if (!(await profile.setLoginStatus(url.origin, status, 'header', { announcedBy }))) return;
  log((trace) => {
    if (earlier) trace.warn('earlier-name', earlierName);
    if (!isNavigation) trace.warn('chromium-differs', SET_LOGIN_ON_SUBRESOURCE);
    trace.finish(`${url.origin} is ${status}`);
  });
}
