/** Every deliberate difference from Chromium's own FedCM that a scenario shows. docs/conformance.md repeats each. */
export const DIFFERENCES = {
  corp: 'These fetches are in the `user-agent-no-cors` mode (whatwg/fetch#1533), which is exempt from it. The log warns that Chromium refuses.',
  'filtered-pictures': 'Otherwise the provider could infer the hint from which pictures are fetched.',
  'login-window-end': 'The user has logged in, and many login pages end with `window.close()` or leave it to the user.',
  'subresource-set-login':
    'The draft and the web-platform-tests require it, and a provider that says it is logged out must get no more cookies.',
  'status-goes-with-cookies': 'That is how we notice that a provider was cleared, without a cookie of ours on it.',
  'other-account-under-modes': 'Providers still put it there.',
  'allowlist-keeps-status': 'Otherwise any page could log the user out of a provider for all other sites.',
  'disconnect-outlives-page': 'Otherwise the account that the user has just disconnected signs in again unasked.',
  'refused-account': "Otherwise the site's button leads to the same error each time, and never to another account.",
  'early-accounts': 'It saves a returning user a round trip, and the provider already knows that they use this site.',
  'always-both-sites': 'The user should see who gets the token, whatever the provider says.',
};
