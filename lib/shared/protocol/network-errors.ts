/** Why a connection failed, from the error that Chromium, Firefox or Node gives. */
import type { NetworkReason, TransportFault } from './wire.ts';

const REASONS: [NetworkReason, RegExp, string][] = [
  ['name-not-found', /NAME_NOT_RESOLVED|NAME_RESOLUTION|UNKNOWN_HOST|ENOTFOUND|EAI_/, 'The host name was not found'],
  ['connection-refused', /CONNECTION_REFUSED|ECONNREFUSED/, 'The connection was refused'],
  // Firefox gives the constant for some certificate errors, and a sentence in the user's language for others.
  ['untrusted-certificate', /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|PKIX|UNKNOWN_ISSUER/i, 'The certificate is not trusted'],
  [
    'blocked',
    /BLOCKED|UNSAFE_PORT|ACCESS_DENIED|PORT_ACCESS_NOT_ALLOWED|NS_ERROR_ABORT|bad port|never sent|EACCES|EPERM/,
    'The request was blocked on this machine',
  ],
];

/** For a browser that gives no error, but is known not to have sent the request. */
export const NEVER_SENT = 'never sent';

export function networkFault(error?: string): TransportFault {
  const [reason, , text = 'The connection failed or was cut'] =
    REASONS.find(([, pattern]) => pattern.test(error ?? '')) ?? [];
  return { fault: 'unreachable', reason, detail: error ? `${text} (${error.replace(/\.$/, '')}).` : `${text}.` };
}
