import type { FailureInfo } from './failure-info.ts';

/** What only the provider checker reports. */
export const CHECKER_FINDINGS = {
  'check-not-run': {
    cause: 'A check that was asked for could not run.',
    fix: 'Supply what the detail names. It needs a session: log in to the provider in this browser, or pass --cookie on the command line.',
  },
  'accounts-without-fetch-dest': {
    cause: 'The accounts endpoint answers requests that do not come from FedCM.',
    fix: 'Refuse requests without Sec-Fetch-Dest: webidentity.',
  },
  'assertion-accepts-any-origin': {
    cause:
      'The assertion endpoint answered a site that the client id does not belong to. Any site may be able to take tokens.',
    fix: 'Check the Origin header against the origins registered for client_id.',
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
