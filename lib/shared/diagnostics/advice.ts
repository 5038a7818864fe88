/**
 * A fix that fits what the provider answered, where that says more than the code does. It repeats no text of the
 * provider's, because a bug report takes it as our own words.
 */
import type { Answer } from '../protocol/responses.ts';
import { header, type NetworkReason, type WireResponse } from '../protocol/wire.ts';

const BY_REASON: Record<NetworkReason, string> = {
  'name-not-found': 'Check the spelling of the host, and that its DNS record can be resolved from this machine.',
  'connection-refused': 'Start the server, or correct the port. Nothing listens there.',
  'untrusted-certificate':
    "Serve a current certificate for this host name, with its chain. For a private CA, add the CA to the browser's trust store.",
  blocked: 'Use a port that browsers allow, and look for a content blocker, a firewall or a browser policy.',
};

function byStatus(code: string, response: WireResponse): string | undefined {
  const { status } = response;
  const isPost = /^(assertion|disconnect)-/.test(code);
  const hasCookies = isPost || code.startsWith('accounts-');
  const allowed = header(response, 'allow')?.match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g);
  if (status >= 500) return "The provider, or a proxy before it, failed. Look in the server's log.";
  switch (status) {
    case 400:
    case 422:
      return isPost
        ? 'The provider refused a value: check the client id, the origins registered for it, the nonce and the params.'
        : undefined;
    case 401:
      if (isPost)
        return 'The provider saw no session, or does not know the client. Its cookie must be SameSite=None; Secure.';
      return hasCookies ? undefined : 'This is fetched without cookies, so exempt it from access control.';
    case 403:
      return `Let the request past any CSRF or bot filter: it has no Referer and no CSRF token.${isPost ? ' Check too that the client id is registered for this origin.' : ''}`;
    case 404:
    case 410:
      return 'Correct the URL, or add the route.';
    case 405:
      return `Accept the method ${isPost ? 'POST' : 'GET'} at this URL.${allowed ? ` It allows ${allowed.slice(0, 8).join(', ')}.` : ''}`;
    case 406:
      return 'Serve requests that have Accept: application/json.';
    case 415:
      return isPost ? 'Accept a body of type application/x-www-form-urlencoded. It is not JSON.' : undefined;
    case 429:
      return 'A rate limit refused the request. Wait, or raise the limit.';
    default:
      return undefined;
  }
}

/** Only these codes are about a status. Any other has a fix that holds whatever the status was. */
const ABOUT_STATUS = /-(http-error|failed)$/;

export function adviceFor(code: string, answer: Answer): string | undefined {
  if (!ABOUT_STATUS.test(code) && !code.endsWith('-unreachable')) return undefined;
  return 'fault' in answer ? answer.reason && BY_REASON[answer.reason] : byStatus(code, answer);
}
