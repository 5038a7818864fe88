import { SET_LOGIN_ON_SUBRESOURCE } from '../protocol/login-headers.ts';
import type { Login } from '../state/schema.ts';
import type { Check } from './check.ts';

/** What a browser has stored of a provider's login status. */
export type KnownStatus = Partial<Pick<Login, 'status' | 'source' | 'announcedBy'>>;

export function checkLoginStatus(check: Check, known: KnownStatus | undefined, hasSession: boolean): undefined {
  if (!known) return check.notChecked('only a browser sees Set-Login; use the checker on the options page');
  const { origin } = new URL(check.options.configUrl);
  if (!known.announcedBy && !hasSession) {
    return check.notChecked('none has been set yet; log in to the provider in this browser, and check again');
  }
  const isLockedOut = hasSession && known.status === 'logged-out';
  if (!known.announcedBy) {
    const detail = isLockedOut ? `${origin} is marked logged-out, so this browser is locked out now.` : origin;
    check.find('warning', 'login-status-never-set', detail);
  } else if (isLockedOut) {
    const code = known.source === 'accounts-fetch' ? 'idp-logged-out-by-failed-fetch' : 'idp-logged-out';
    check.find('warning', code, `${origin} is marked logged-out, though it has a session.`);
  }
  if (known.announcedBy === 'subresource') check.find('warning', 'chromium-differs', SET_LOGIN_ON_SUBRESOURCE);
  check.done();
}
