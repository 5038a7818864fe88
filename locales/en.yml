# CONTRIBUTING.md says how to correct or add a translation. Providers and sites are named by their domains.
language:
  tag: en
  direction: ltr
name: FedCM Mediator
description: Sign in with FedCM in browsers that lack it, and see why a sign-in failed.
# The dialog's title. $1 is the site, and $2 the provider.
title:
  signin: Sign in to $1 with $2
  signup: Sign up to $1 with $2
  use: Use $1 with $2
  continue: Continue to $1 with $2
titleOfSeveral:
  signin: Sign in to $1
  signup: Sign up to $1
  use: Use $1
  continue: Continue to $1
# The card in the page has room for about 32 letters on a line. $1 is the provider, or `two` or `many`.
notice:
  signin: Sign in with $1
  signup: Sign up with $1
  use: Use $1
  continue: Continue with $1
  error: Can't continue with $1
  two: $1 or $2
  # $2 is a number from 2 up. It may have plural forms.
  many: $1 or $2 others
  # The card's second line: the site, and the keyboard shortcut.
  onSite: on $1
  withShortcut: on $1 · $2
  # For screen readers: the card's first line, the site, and the keyboard shortcut.
  spoken: $1, on $2.
  spokenWithShortcut: $1, on $2. Press $3 to open the prompt.
  signingIn: Signing you in with $1…
  signedIn: Signed in with $1
  notSignedIn: Signing in with $1 was stopped
dialog:
  embeddedIn: $1 embeds content from $2
  loading: Loading accounts…
  verifying: Verifying…
  autoReauthn: Signing you in…
  accounts: Accounts
  returning: Used before
  continue: Continue
  continueAs: Continue as $1
  close: Close
  back: Back
  otherAccount: Use another account
  otherAccountAt: Use another $1 account
  signInTo: Sign in to $1
  mismatch: You can use your $1 account on this site. To continue, sign in to $1.
  providerDown: $1 is not available right now. Try again in a while, or continue to its sign-in page.
  # Below `signInTo`, in a list of several providers.
  down: Not available right now
  # $1 is the provider, $2 a list of the words under `field`, and $3 the site.
  disclosure: To continue, $1 will share your $2 with $3.
  # $1 is one or both of the next two, as links.
  policies: See this site's $1.
  privacyPolicy: privacy policy
  termsOfService: terms of service
  gotIt: Got it
  moreDetails: More details
register:
  title: Use $1 to sign in to other sites?
  what: Sites that let you bring your own provider will offer your accounts at $1.
  privacy: The provider is asked for your accounts each time, but is not told the site until you choose one. You can remove it under State, in the extension's settings.
  allow: Allow
field:
  name: name
  email: email address
  picture: profile picture
  tel: phone number
  username: username
# In both groups, $1 is the site, and $2 the provider.
errorTitle:
  invalid_request: $1 can't continue using $2
  unauthorized_client: $1 can't continue using $2
  access_denied: Check that you chose the right account
  server_error: Something went wrong at $2
  temporarily_unavailable: Try again later
  other: Can't continue with $2
errorText:
  invalid_request: $1 sent a request that $2 could not understand. Choose another way to continue on $1.
  unauthorized_client: $2 does not allow $1 to use this way of signing in. Choose another way to continue on $1.
  access_denied: $2 refused to sign this account in to $1. Try another account, or another way to continue.
  server_error: $2 ran into a problem. Try again, or choose another way to continue on $1.
  temporarily_unavailable: $2 is not available right now. Try again in a while, or choose another way to continue on $1.
  other: Something went wrong. Try again, or choose another way to continue on $1.
crash:
  title: This view could not be shown.
  reload: Reload
toolbar:
  relaxed: "FedCM Mediator: a protection is relaxed"
  noPermission: "FedCM Mediator: access to sites is needed"
permission:
  granted: It has the access that it needs.
  missing: It needs access to all sites, to offer them FedCM and to reach their identity providers.
  grant: Grant access
popup:
  noSite: Open a website to see its sign-ins.
  allow: Allow FedCM on this site
  asChrome: Tell this site that this is Chrome
  asChromeHelp: For sites that offer FedCM only to Chrome. Their other ways of signing in may stop working.
  localNetwork: Let this site reach your device and network
  reload: Reload the page to apply this.
  private: Site settings are saved to disk, so change them from a normal window.
  openPrompt: Open the sign-in prompt
  connected: Connected accounts
  noneConnected: No account is connected to this site.
  # Below an account that is connected to a frame in the page. $1 is the frame's host.
  inFrame: In embedded content from $1
  remove: Remove
  removeAccount: Remove $1
  removed: Removed
  undo: Undo
  undoRemoval: Undo the removal of $1
  # In the next three, $1 is a date with its time.
  lastUsed: Last used $1
  cooldown: Prompts are paused until $1.
  autoReauthnCooldown: Automatic sign-in is paused until $1.
  notTheButton: This should not affect the site's own sign-in button.
  lift: Lift the cooldown
  lifted: The cooldown is lifted.
  standsAside: Sites use the browser's own FedCM, and this extension stands aside. You can change that in its settings.
  relaxed: A developer setting relaxes a protection.
  options: Log and settings
  shutOut: FedCM Mediator cannot work on this page
  shutOutHelp: Something else, most likely a password manager's passkey feature, has taken over the page's sign-in requests. Use the site's other ways of signing in, or turn that feature off and reload.
  lastFailure: The last sign-in here did not work
  # In its place, if the user had not asked to sign in.
  notOffered: This site could not offer you a sign-in
  seeEntry: See the details in the log
blame:
  provider: The identity provider refused, or sent something that could not be used. The provider or the site has to mend that.
  site: This site asked in a way that cannot work. Only the site can change that.
  outage: The identity provider was not available when it was last asked. Try again in a while, and check your connection if this goes on.
  localNetwork: This site asked for something on your device or your network, which was refused. Allow that only if you run an identity provider there.
  proxy: This tab uses a proxy of its own, which the extension cannot use. Nothing was sent, so that your address stays hidden. Use the site's other ways of signing in.
  signedOut: You are not signed in to the identity provider with an account that this site can use. Sign in there, and try again.
  unanswered: When it was last asked, the identity provider named no account. It may have been down. Use this site's sign-in button, or visit the provider, to try again.
  cookies: Your browser blocks the identity provider's cookies, so it does not know that you are signed in.
  paused: Prompts are paused on this site for now.
  turnedOff: You have turned these prompts off.
  unfinished: The identity provider's window closed before you were signed in.
  extension: The extension could not do its part.
welcome:
  title: FedCM Mediator is installed
  what: Some sites let you sign in with an account that you already have, through a prompt from the browser called FedCM. This extension shows that prompt, also in browsers that have none.
  privacy: It talks only to the identity providers that sites name. Nothing is sent to its makers.
  control: Use its toolbar button to turn it off on a site, or to remove a connected account.
  pin: Pin the button from the browser's extensions menu, to see when a prompt is waiting.
  notInPrivate: It is not allowed in private or incognito windows. To use it there too, allow that on its page in the browser's list of extensions.
  choice: This browser has its own FedCM. Which should sites use?
  always: FedCM Mediator
  alwaysHelp: Starts with a small notice, and explains failures. It has no Storage Access auto-grant, so a provider's embedded content may have to ask you for its cookies.
  fallback: The browser's own
  fallbackHelp: The extension stands aside. You can change this later in its settings.
  developers: Building with FedCM? The log explains every failed sign-in.
  done: Done
