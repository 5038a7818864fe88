import { parseItem, Token } from 'structured-headers';
import { EARLIER_LOGIN_HEADERS, parseEarlierLoginHeader } from './earlier-drafts.ts';
import { type HeaderList, header } from './wire.ts';

export type LoginStatus = 'logged-in' | 'logged-out';

export const SET_LOGIN_ON_SUBRESOURCE =
  'Chromium ignores Set-Login on a fetch or an image. Send it on a navigation, or call navigator.login.setStatus().';

export interface LoginHeader {
  /** The header as it was sent. */
  text: string;
  /** Absent when the value is not one of the two. */
  status?: LoginStatus;
  earlier: boolean;
}

function parseSetLogin(value: string): LoginStatus | undefined {
  try {
    const [item] = parseItem(value);
    const token = item instanceof Token ? item.toString() : '';
    return token === 'logged-in' || token === 'logged-out' ? token : undefined;
  } catch {
    return undefined;
  }
}

/** https://w3c-fedid.github.io/login-status/#login-status-http */
export function readLoginHeader(headers: HeaderList): LoginHeader | undefined {
  const value = header({ headers }, 'set-login');
  if (value !== undefined) return { text: `Set-Login: ${value}`, status: parseSetLogin(value), earlier: false };
  for (const name of EARLIER_LOGIN_HEADERS) {
    const earlier = header({ headers }, name) ?? '';
    const status = parseEarlierLoginHeader(name, earlier);
    if (status) return { text: `${name}: ${earlier}`, status, earlier: true };
  }
  return undefined;
}

export function clearsCookies(headers: HeaderList): boolean {
  const types = header({ headers }, 'clear-site-data')?.split(',') ?? [];
  return types.some((type) => type.trim() === '"cookies"' || type.trim() === '"*"');
}
