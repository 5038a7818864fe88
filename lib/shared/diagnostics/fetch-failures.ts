import type { FetchFault } from '../protocol/problems.ts';
import type { Endpoint } from '../protocol/wire.ts';
import type { FailureInfo } from './failure-info.ts';

const SUBJECTS: Record<Endpoint, string> = {
  'well-known': 'The well-known file',
  config: 'The config file',
  accounts: 'The accounts endpoint',
  assertion: 'The identity assertion endpoint',
  disconnect: 'The disconnect endpoint',
};

const FAULTS: Record<FetchFault, [cause: string, fix: string]> = {
  unreachable: [
    'could not be reached.',
    'Check the host name, the port and the certificate, and that the server keeps the connection open.',
  ],
  timeout: ['took longer than the limit of 20 s.', 'Send the whole response within 20 s.'],
  'too-large': [
    'answered past a limit.',
    'Keep the body within 1 MiB after decompression, and within 200 levels of nesting.',
  ],
  redirected: [
    'answered with a redirect that may not be followed.',
    'Answer at the URL itself. Look for a redirect to a login page, or one that adds a trailing slash.',
  ],
  'not-allowlisted': ["is ruled out by the page's Connection-Allowlist.", "Add the provider's origin to that header."],
  'http-error': [
    'answered with an HTTP error.',
    'Answer with status 200. The request carries Sec-Fetch-Dest: webidentity and no Referer; let it past any CSRF or bot filter.',
  ],
  'wrong-mime-type': ['was not served as JSON.', 'Send Content-Type: application/json.'],
  'invalid-json': ['did not answer with a JSON object.', 'Send one JSON object, in UTF-8.'],
};

const SPECIAL_FIXES: Record<string, string> = {
  'well-known-redirected': 'Redirect only to URLs that are potentially trustworthy.',
  'well-known-not-allowlisted':
    "Add the file's URL to that header: it is on the provider's registrable domain. If it redirects, add ;redirects=allow.",
  'well-known-wrong-mime-type':
    'Send Content-Type: application/json. Static hosts need a rule for this, as the file has no extension.',
  'accounts-http-error':
    'A 401 is right when nobody is signed in. Otherwise answer 200, and check that the session cookie has SameSite=None; Secure.',
};

/** Each endpoint can fail in each of the ways that a fetch can. */
export const FETCH_FAILURES = Object.fromEntries(
  Object.entries(SUBJECTS).flatMap(([endpoint, subject]) =>
    Object.entries(FAULTS).map(([fault, [cause, fix]]): [string, FailureInfo] => {
      const code = `${endpoint}-${fault}`;
      const page = endpoint === 'assertion' ? 'IdentityCredentialError' : 'NetworkError';
      return [code, { page, cause: `${subject} ${cause}`, fix: SPECIAL_FIXES[code] ?? fix }];
    }),
  ),
) as Record<`${Endpoint}-${FetchFault}`, FailureInfo>;
