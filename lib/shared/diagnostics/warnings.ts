import type { FailureInfo } from './failure-info.ts';

/** Findings that fail no call. */
export const WARNINGS = {
  'url-left-out': {
    cause: 'A picture, a link or an error page was left out, because the calling page may not reach its URL.',
    fix: "Add its origin to the page's Connection-Allowlist, or serve it from a public host.",
  },
  'mode-outside-identity': {
    cause: '"mode" is beside "identity", where it is ignored, so the call is passive.',
    fix: 'Move it inside: get({identity: {mode: "active", providers}}).',
  },
  'mode-inside-provider': {
    cause: '"mode" is inside a provider, where it is ignored, so the call is passive.',
    fix: 'Move it up: get({identity: {mode: "active", providers}}).',
  },
  'combined-types': {
    cause:
      'The call also asks for a password or a federated credential, which is ignored, as in Chromium. The draft, and so strict mode, refuses the combination.',
    fix: 'Ask for identity alone.',
  },
  'identity-ignored': {
    cause:
      'The call also asks for a passkey, a one-time code or a digital credential. As in Chromium, the browser serves that and "identity" is ignored.',
    fix: 'Ask for identity in a call of its own. It can run beside a conditional passkey request.',
  },
  'login-window-left-open': {
    cause:
      'The provider signalled logged-in, but its window ended without IdentityProvider.close(). The sign-in goes on here. The draft, and so strict mode, fails it, and so may Chromium.',
    fix: 'Call IdentityProvider.close() after the login.',
  },
  'close-ignored': {
    cause:
      "IdentityProvider.close() did nothing, because it was called away from the provider's origin. Another host of the same site does not count.",
    fix: 'Redirect to a page on the origin of the config URL, and call it there.',
  },
  'earlier-name': {
    cause: 'A name from an earlier draft is in use, which Chromium ignores.',
    fix: "Use today's name, as the detail says.",
  },
  'member-ignored': {
    cause: 'An optional member is not valid, and counts as absent.',
    fix: 'Correct the member that the detail names, or leave it out.',
  },
  'branding-ignored': {
    cause: 'Part of the branding cannot be used.',
    fix: 'Give CSS colours with a contrast of at least 4.5.',
  },
  'corp-would-block': {
    cause: "The response has a Cross-Origin-Resource-Policy for which Chromium's own FedCM refuses it.",
    fix: 'Send Cross-Origin-Resource-Policy: cross-origin on FedCM endpoints, or none.',
  },
  'chromium-differs': {
    cause: "This works here, but not in Chromium's own FedCM, which most of a provider's users have.",
    fix: 'Do it as the detail says, which works in both.',
  },
  'client-metadata-failed': {
    cause: 'The client metadata could not be read, so the dialog has no policy and terms links.',
    fix: 'Answer with a JSON object and status 200, with no redirect.',
  },
  'cookie-withheld': {
    cause: 'A cookie was not sent to the provider.',
    fix: 'If the provider needs it, set it with SameSite=None; Secure.',
  },
  'cookies-blocked': {
    cause: "The browser's settings block the provider's cookies, so none was sent or stored.",
    fix: 'Allow cookies for the provider. Blocking only third-party cookies does not stop FedCM.',
  },
  'set-cookie-ignored': {
    cause: 'A cookie from the provider was not stored.',
    fix: 'Mend what the detail names. For a cross-site RP it needs SameSite=None; Secure.',
  },
  'login-status-ignored': {
    cause: 'A login status was ignored.',
    fix: 'Send Set-Login: logged-in or logged-out, unquoted, on a top-level navigation or from a page that is same-site with the provider and with all its ancestors.',
  },
  'storage-write-failed': {
    cause: 'The extension could not save its state, so the change lasts only until the background stops.',
    fix: 'Free some disk space, or reset the state.',
  },
} as const satisfies Record<string, FailureInfo>;
