/** Every deliberate difference from Chromium's own FedCM that a scenario shows. docs/conformance.md repeats each. */
export const DIFFERENCES = {
  corp: 'These fetches are in the `user-agent-no-cors` mode (whatwg/fetch#1533), which is exempt from it. The log warns that Chromium refuses.',
  'filtered-pictures': 'Otherwise the provider could infer the hint from which pictures are fetched.',
  'partitioned-cookies': 'A partitioned cookie is meant for one top-level site, and the user is on another.',
  'cross-site-ancestor-cookies': 'The frame is a third party, so its own requests would not carry them either.',
  'login-window-end': 'The user has logged in, and many login pages end with `window.close()` or leave it to the user.',
  'subresource-set-login': 'The draft and the web-platform-tests require it.',
  'other-account-under-modes': 'Providers still put it there.',
  'always-both-sites': 'The user should see who gets the token, whatever the provider says.',
};
