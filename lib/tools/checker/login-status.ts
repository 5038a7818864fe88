import { SET_LOGIN_ON_SUBRESOURCE } from '../../shared/protocol/login-headers.ts';
import type { Login as StoredLogin } from '../../state/schema.ts';
import type { Check } from './check.ts';
import type { Login } from './log-in.ts';
import { reword } from './reword.ts';

/** What a browser has stored of a provider's login status. */
export type KnownStatus = Partial<Pick<StoredLogin, 'status' | 'source' | 'announcedBy'>>;

const STALE_MARK = {
  cause:
    'The accounts endpoint works now. But an earlier fetch of it failed and marked the provider logged-out in this browser, so a passive call sends it nothing.',
  fix: 'Log in to the provider again, so that it sends Set-Login: logged-in. Or reset its login status under State.',
};

const UNANNOUNCED_LOGIN = {
  cause:
    'The login never tells the browser that the user is logged in. That locks out anyone who visits a site before logging in: the visit marks the provider logged-out, and nothing undoes the mark.',
  fix: 'Send Set-Login: logged-in on a page or a redirect of the login, from the origin of the config URL.',
};

/** Judges what this browser has stored, after a login that the user made in it. */
export function checkLoginStatus(check: Check, known: KnownStatus | undefined, hasSession: boolean): undefined {
  if (!known) return check.notChecked('Set-Login shows only during a login; pass --session-url');
  const { origin } = new URL(check.options.configUrl);
  if (!known.announcedBy && !hasSession) {
    return check.notChecked('none has been set yet; log in to the provider in this browser, and check again');
  }
  const isLockedOut = hasSession && known.status === 'logged-out';
  // A passive call fails at once. An active one opens the login page, which the user can pass.
  const level = isLockedOut && check.options.mode !== 'active' ? 'error' : 'warning';
  if (!known.announcedBy) {
    const detail = isLockedOut ? `${origin} is marked logged-out, so this browser is locked out now.` : origin;
    check.find(level, 'login-status-never-set', detail);
  } else if (isLockedOut) {
    const code = known.source === 'accounts-fetch' ? 'idp-logged-out-by-failed-fetch' : 'idp-logged-out';
    check.find(level, code, `${origin} is marked logged-out, though it has a session.`);
    reword(check, 'idp-logged-out-by-failed-fetch', STALE_MARK);
  }
  if (known.announcedBy === 'subresource') check.find('warning', 'chromium-differs', SET_LOGIN_ON_SUBRESOURCE);
  check.done();
}

/** Judges what the session URL has announced. Its last page may do so by a script, which the checker cannot run. */
export function checkAnnouncement(check: Check, { status, ignored, page = '' }: Login, hasSession: boolean): undefined {
  const { origin } = new URL(check.options.configUrl);
  if (status === 'logged-in') return void check.done('the login sent Set-Login: logged-in');
  if (!hasSession) return check.notChecked('the session URL gave no session');
  if (/\bsetStatus\(\s*\\?["'`]logged-in/.test(page)) {
    return check.notChecked('the last page of the login calls setStatus(), and the checker runs no script');
  }
  const loadsScript = /<script\b[^<>]*\bsrc\s*=|\bsetStatus\(/i.test(page);
  const level = loadsScript ? 'warning' : 'error';
  const detail = [
    `${origin} ${status ? 'last sent Set-Login: logged-out' : 'sent no Set-Login that counts'}.`,
    ...new Set(ignored),
    ...(loadsScript ? ['If a script of the last page calls navigator.login.setStatus(), that will do.'] : []),
  ];
  check.find(level, 'login-status-never-set', detail.join(' '));
  reword(check, 'login-status-never-set', UNANNOUNCED_LOGIN);
  check.done();
}
