import type { FailureInfo } from './failure-info.ts';
import { GUARD_FINDINGS } from './guard-findings.ts';
import { SESSION_FINDINGS } from './session-findings.ts';

/** What only the provider checker reports. */
export const CHECKER_FINDINGS = {
  ...GUARD_FINDINGS,
  ...SESSION_FINDINGS,
  'check-not-run': {
    cause: 'A check that was asked for could not run.',
    fix: 'Mend what the detail names. If that is a session: log in to the provider in this browser, or pass --session-url or --cookie on the command line.',
  },
  'login-url-failed': {
    cause: 'The login_url does not load as a page, so users who are logged out cannot sign in.',
    fix: 'Serve a login page there, or redirect to one.',
  },
  'login-status-never-set': {
    cause:
      'You are logged in to the provider, but this browser has never seen it set a login status. A provider that sets none locks out anyone who visits a site before logging in: that visit marks it logged-out, and nothing undoes the mark.',
    fix: 'Send Set-Login: logged-in after each login and logged-out after each logout, on the origin of the config URL. If you do already, log out and in, and check again.',
  },
  'link-failed': {
    cause: 'A link to the privacy policy or the terms of service does not lead to a document.',
    fix: "Correct the URL in the client's registration.",
  },
  'image-failed': {
    cause: 'An icon or a picture does not load as an image.',
    fix: 'Serve a PNG or JPEG of at most 1 MiB. It is fetched without cookies.',
  },
  'image-mismatch': {
    cause: 'An icon or a picture is not what it is said to be.',
    fix: 'Make the Content-Type fit the file. An icon must be square, and its "size" its width in pixels.',
  },
} as const satisfies Record<string, FailureInfo>;
