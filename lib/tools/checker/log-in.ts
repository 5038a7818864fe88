/**
 * Opens the session URL as a browser would if it were typed into the address bar, but runs no script. Any part of a
 * login's URLs may be a secret, so nothing but their origins is kept.
 */
import { printable } from '../../shared/diagnostics/failures.ts';
import { renamed } from '../../shared/protocol/earlier-drafts.ts';
import { clearsCookies, type LoginStatus, readLoginHeader } from '../../shared/protocol/login-headers.ts';
import { isPotentiallyTrustworthy, parseLink } from '../../shared/protocol/urls.ts';
import { type HeaderList, pageRequest, type WireRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';
import type { RawSend } from './raw-send.ts';

/** https://fetch.spec.whatwg.org/#http-redirect-fetch */
const MAX_REDIRECTS = 20;

export interface Login {
  /** A sentence on the last response. */
  end: string;
  /** What the login has set for the origin of the config URL. */
  status?: LoginStatus;
  /** The login headers that did not count for that origin, each as a sentence. */
  ignored: string[];
  /** The text of the last page, if it is on that origin. */
  page?: string;
}

function navigation(url: string, isRedirected: boolean): WireRequest {
  const request = pageRequest(url);
  const headers = { ...request.headers, 'Sec-Fetch-Site': 'none' };
  // Not as a `page`, whose body is dropped: the last one may hold a script that sets the login status.
  return { ...request, resource: 'config', headers, cookies: 'same-site', isRedirected };
}

/** https://w3c-fedid.github.io/login-status/#login-status-http. It counts for the origin that sent it, and no other. */
function noteStatus(check: Check, login: Login, url: URL, headers: HeaderList): void {
  const { origin } = new URL(check.options.configUrl);
  if (url.origin === origin && clearsCookies(headers)) login.status = undefined;
  const header = readLoginHeader(headers);
  if (!header) return;
  const ignore = (reason: string) => void login.ignored.push(`The login header of ${url.origin} ${reason}.`);
  if (!header.status) ignore('is not the token logged-in or logged-out, without quotes');
  else if (!isPotentiallyTrustworthy(url)) ignore('is ignored, because that origin is not secure');
  else if (url.origin !== origin) ignore('counts for that origin alone');
  else {
    if (header.earlier) {
      const name = header.text.split(':', 1).join();
      check.find('warning', 'earlier-name', renamed(name, `Set-Login: ${header.status}`));
      if (!check.options.earlierDrafts) return void ignore('has a name from an earlier draft');
    }
    login.status = header.status;
  }
}

/** `send` keeps the cookies. A last page that fails is no fault by itself: it may be the site's, which need not run. */
export async function logIn(check: Check, send: RawSend, sessionUrl: string): Promise<Login> {
  const login: Login = { end: `It was redirected more than ${MAX_REDIRECTS} times.`, ignored: [] };
  let url = new URL(sessionUrl);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const answer = await send(navigation(url.href, redirects > 0), new AbortController().signal);
    const result = 'fault' in answer ? answer.fault : answer.status;
    check.steps.push({ name: check.name, result: printable(`${result} from ${url.origin}`) });
    noteStatus(check, login, url, answer.rawHeaders ?? []);
    if (!('fault' in answer)) {
      const isOfProvider = url.origin === new URL(check.options.configUrl).origin;
      const page = isOfProvider ? new TextDecoder().decode(answer.body) : undefined;
      return { ...login, page, end: `It ended on ${url.origin} with the status ${answer.status}.` };
    }
    const next = parseLink(answer.location, url.href);
    if (!next) {
      const why = answer.fault === 'redirected' ? 'The redirect does not lead to an http or https URL.' : answer.detail;
      return { ...login, end: `It ended on ${url.origin}: ${why}` };
    }
    url = new URL(next);
  }
  return login;
}
