import type { FailureInfo } from './failure-info.ts';

/** Failures that come of the call, the page, the user or the browser. */
export const CALL_FAILURES = {
  'invalid-options': {
    page: 'TypeError',
    cause: 'The arguments of the call are not valid.',
    fix: 'Correct the member that the detail names.',
  },
  'config-url-misspelled': {
    page: 'TypeError',
    cause: 'A provider has "configUrl", or the like, where "configURL" is needed.',
    fix: 'Spell it configURL.',
  },
  'member-misspelled': {
    page: 'TypeError',
    cause: 'A member of the call is in the wrong letter case, so it is ignored. For an optional one this is a warning.',
    fix: 'Spell it as the detail says.',
  },
  'member-misplaced': {
    page: 'TypeError',
    cause: 'A member of the call is at the wrong level, so it is ignored. For an optional one this is a warning.',
    fix: 'Move it: get({mediation, signal, identity: {context, mode, providers: [{configURL, clientId, …}]}}).',
  },
  'mode-earlier-name': {
    page: 'TypeError',
    cause: 'The mode has its name from an earlier draft.',
    fix: 'Use "active" for "button" and "passive" for "widget".',
  },
  'provider-incomplete': {
    page: 'InvalidStateError',
    cause:
      'A provider has a relative or unparsable configURL or an empty clientId, or an active call has several providers.',
    fix: 'Give an absolute configURL and a clientId, and only one provider in active mode.',
  },
  'unsupported-options': {
    page: 'NotSupportedError',
    cause: 'FedCM does not support this combination of options.',
    fix: 'Use no conditional mediation, and no silent mediation in active mode. Ask for other credential types in calls of their own. Do not store() the credential.',
  },
  'argument-too-large': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The params of the call, or the token passed to resolve(), are past a limit.',
    fix: 'Keep them within 1 MiB and 200 levels of nesting.',
  },
  'invalid-message': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The page sent the extension a message that its own API never sends, or too many at once.',
    fix: 'Call the API through navigator.credentials, and let calls settle before making more.',
  },
  'permissions-policy': {
    page: 'NotAllowedError',
    message: "The 'identity-credentials-get' feature is not enabled in this document.",
    cause: 'The permissions policy does not allow identity-credentials-get in this document.',
    fix: 'Put allow="identity-credentials-get" on every cross-origin frame above it, and list its origin in any Permissions-Policy header that names the feature.',
  },
  'request-pending': {
    page: 'NotAllowedError',
    message: 'Only one navigator.credentials.get request may be outstanding at one time.',
    cause: 'Another call is pending in this tab.',
    fix: 'Pass a signal, and abort the first call before the second. A component that mounts twice, as in React strict mode, must abort in its clean-up.',
  },
  'opaque-origin': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The calling document has an opaque origin.',
    fix: 'Add allow-same-origin to the sandbox.',
  },
  'csp-connect-src': {
    page: 'NetworkError',
    atOnce: true,
    cause: "The page's Content Security Policy forbids a connection to the config URL.",
    fix: "Add the provider's origin to connect-src.",
  },
  'local-network': {
    page: 'NetworkError',
    cause: 'A public site asked for a provider on this device or its network, or for a file that redirects there.',
    fix: 'Have that provider set a login status, or allow local providers for the site in the toolbar popup.',
  },
  'window-not-allowlisted': {
    page: 'NetworkError',
    atOnce: true,
    cause: "The provider's login or continuation page is ruled out by the page's Connection-Allowlist.",
    fix: "Add the provider's origin to that header.",
  },
  'policy-not-kept': {
    page: 'NetworkError',
    atOnce: true,
    cause: "The extension could not keep this document's policy headers, so it cannot tell what they allow.",
    fix: 'Reload the page. If that does not help, shorten its policy headers, or load fewer frames that have any.',
  },
  'idp-not-trustworthy': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The config URL is not potentially trustworthy.',
    fix: 'Use https, or http on localhost.',
  },
  'duplicate-provider': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The call lists one config URL twice.',
    fix: 'List each provider once.',
  },
  'no-user-activation': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The call is in active mode, but the page has no user activation, or it has expired.',
    fix: 'Call get() straight from a click or key handler. Activation lasts about 5 s, so fetch any nonce beforehand.',
  },
  'replaced-by-active': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'An active call, or one made in a click, replaced this passive one.',
    fix: 'Nothing is wrong. Ignore this rejection and use the result of that call.',
  },
  aborted: {
    page: 'AbortError',
    cause: 'The call was aborted through its signal, and rejects with the reason of the signal.',
    fix: 'If that was not meant, look for a time-out or a component that unmounts.',
  },
  'document-gone': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The page navigated, or its frame or tab was closed, before the call ended.',
    fix: 'Wait for the promise before navigating.',
  },
  dismissed: {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The user closed the dialog.',
    fix: 'Offer a sign-in button that calls in active mode, which no cooldown blocks.',
  },
  'settled-in-other-tab': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The user signed in to this site, or closed its prompt, in another tab.',
    fix: 'Nothing is wrong. Check whether the user has a session now.',
  },
  cooldown: {
    page: 'NetworkError',
    cause: 'A passive prompt was dismissed on this site earlier, and the cooldown is on.',
    fix: 'Use active mode, or lift the cooldown in the toolbar popup or under State.',
  },
  'turned-off': {
    page: 'NetworkError',
    cause: 'The user has turned FedCM off on this site, or has turned passive prompts off.',
    fix: 'Change it in the toolbar popup or under Settings.',
  },
  'too-many-windows': {
    page: 'NetworkError',
    cause: 'This tab made too many calls that could prompt, and ended them before the user had answered.',
    fix: 'Do not call and abort in a loop.',
  },
  'idp-logged-out': {
    page: 'NetworkError',
    cause: "The provider's login status is logged-out, so nothing was sent to it.",
    fix: 'Sign in to the provider, which must then send Set-Login: logged-in or call navigator.login.setStatus("logged-in").',
  },
  'idp-logged-out-by-failed-fetch': {
    page: 'NetworkError',
    cause:
      "An earlier accounts fetch failed and set the provider's login status to logged-out, so nothing was sent to it.",
    fix: "Mend that fetch. Then have the provider send Set-Login: logged-in, or press the site's button.",
  },
  'idp-no-cookies': {
    page: 'NetworkError',
    cause:
      "The provider's login status is unknown, and it has no cookie that a request could carry, so nothing was sent to it.",
    fix: 'Sign in to the provider, which must then send Set-Login: logged-in and set its cookie with SameSite=None; Secure. The log names the cookies that were withheld.',
  },
  'idp-status-unknown': {
    page: 'NetworkError',
    cause:
      "The provider's login status is unknown. Its site gets one try in a browser session to show it, which has not succeeded, so nothing more was sent.",
    fix: 'Have the provider send Set-Login: logged-in, or call in active mode. "Reset all" under State allows another try.',
  },
  'accounts-filtered-out': {
    page: 'NetworkError',
    cause: 'loginHint, domainHint or account_label ruled out every account.',
    fix: "Make the accounts' login_hints, domain_hints or label_hints hold the exact value.",
  },
  'silent-not-possible': {
    page: 'NetworkError',
    cause: 'Mediation is silent, but the user cannot be signed in without being asked.',
    fix: 'Fall back to a call with optional mediation.',
  },
  'login-not-completed': {
    page: 'NetworkError',
    atOnce: true,
    cause: "The provider's login window closed before the sign-in was complete.",
    fix: 'After a login the provider must set the status of the origin of its config URL to logged-in, then call IdentityProvider.close() there.',
  },
  'continuation-not-allowed': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The provider answered with continue_on, where no window may open.',
    fix: 'Answer with a token when is_auto_selected is true, or call with mediation: "required".',
  },
  'continuation-cross-origin': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'continue_on is not on the origin of the provider.',
    fix: 'Continue on the origin of the config URL, and redirect from there if need be.',
  },
  'continuation-closed': {
    page: 'NetworkError',
    atOnce: true,
    cause: 'The continuation window closed without a token.',
    fix: 'End the continuation with IdentityProvider.resolve(token) on the origin of the provider.',
  },
  'resolve-outside-continuation': {
    page: 'NotAllowedError',
    message: 'Not allowed to provide a token.',
    cause: 'resolve() was called outside a continuation window, or away from the origin of the provider.',
    fix: 'Call it in the window that continue_on opened, on the origin of the config URL.',
  },
  'not-connected': {
    page: 'NetworkError',
    cause: 'No account of this provider has signed in to this site through FedCM in this browser.',
    fix: 'Call disconnect() and getUserInfo() only after a sign-in with get().',
  },
  'disconnect-pending': {
    page: 'NetworkError',
    cause: 'Another disconnect() is pending in this document.',
    fix: 'Wait for the first to settle.',
  },
  'disconnect-no-endpoint': {
    page: 'NetworkError',
    cause: 'The config has no usable disconnect_endpoint.',
    fix: 'Add one on the origin of the config URL.',
  },
  'user-info-cross-origin': {
    page: 'InvalidStateError',
    message: 'UserInfo request must be initiated from a frame that is the same origin with the provider.',
    cause: 'getUserInfo() was called from an origin other than that of the provider.',
    fix: 'Call it from a frame on the origin of the config URL.',
  },
  'user-info-top-frame': {
    page: 'NetworkError',
    cause: 'getUserInfo() was called from a top-level page.',
    fix: "Call it from the provider's frame inside the site's page.",
  },
  'user-info-no-returning-account': {
    page: 'NetworkError',
    cause: 'None of the accounts that are signed in is connected to this site.',
    fix: 'List the client id in approved_clients for accounts that have signed in.',
  },
  'profile-out-of-reach': {
    page: 'NetworkError',
    cause:
      "The tab is in a profile, such as a Tor window's, where the provider would get another profile's cookies or network.",
    fix: 'Sign in from a normal or a private window.',
  },
  'proxy-out-of-reach': {
    page: 'NetworkError',
    cause:
      "The tab or its container does not use the same proxy as the extension's requests, or is not known to, so nothing was sent.",
    fix: 'Sign in from a tab without a proxy of its own, or set the proxy for the whole browser. After a change of proxy, reload the page.',
  },
  'permission-missing': {
    page: 'NetworkError',
    cause: 'The extension has no access to all sites.',
    fix: 'Grant it again from the toolbar popup.',
  },
  'internal-error': {
    page: 'NetworkError',
    cause: 'A browser API that the extension relies on failed.',
    fix: 'Try again. If it persists, report it with the detail.',
  },
  'dialog-failed': {
    page: 'NetworkError',
    cause: "The extension's dialog could not be opened, or it crashed. That starts no cooldown.",
    fix: 'Try again. If it persists, report it with the detail.',
  },
  'extension-stopped': {
    page: 'NetworkError',
    cause: 'The extension was stopped, updated or disabled during the call.',
    fix: 'Try again. After an update, reload the page first.',
  },
} as const satisfies Record<string, FailureInfo>;
