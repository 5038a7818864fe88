export const HELP = `Usage: fedcm-mediator <command> [options]

Commands:
  demo                 Start a demo site and provider, and open them in a browser with the extension
  open <url>           Open a URL in a fresh profile with the extension
  path                 Print the folder of the unpacked extension
  webdriver            Print, as JSON, how a WebDriver client starts a browser with the extension
  idp <file.json>      Start the test provider, and print its URLs as a line of JSON
  check <configURL>    Check an identity provider, and list every problem with its fix

Options of demo, open, path, webdriver and idp:
  --browser <name>     chromium (default) or firefox. CHROMIUM_PATH or FIREFOX_PATH picks the executable
  --headless           Show no window (demo, open)
  --proposals          Turn on the proposals that no browser ships (demo, open)
  --override <origin>=<configURL>
                       Let the provider at configURL answer the calls that name origin (open; repeatable)
  --no-open            Only start the servers (demo)
  --port <number>      The port of the site or provider (demo, idp; default: a free one)

Options of check:
  --client-id <id>     The client id to ask with (default: fedcm-mediator-check)
  --rp-origin <origin> The site that would call (default: https://rp.example)
  --session-url <url>  A URL that logs a test user in. Its redirects, cookies and Set-Login count as in a browser
  --cookie <cookies>   The Cookie header of a logged-in user, as "name=value; name=value".
                       With --session-url: cookies that the provider has set before the login
  --login-hint <text>  The call's loginHint (default: none)
  --domain-hint <text> The call's domainHint (default: none)
  --mode <mode>        The call's mode: passive (default) or active
  --assertion          Also ask for a real token, and check that the wrong requests get none
  --nonce <text>       The assertion's nonce (default: a random one; "" for none)
  --params <json>      The assertion's params (default: none)
  --fields <names>     The assertion's fields (default: name,email,picture; "" for none)
  --jwks <url>         Verify the token's signature with this key set, and its audience, nonce and expiry
  --disconnect         Also call the disconnect endpoint, which really disconnects the account
  --account <id>       The account to use (default: the first)
  --other-account <id> A real account outside the session, which must be refused (default: a made-up one)
  --strict             Refuse what the draft refuses but Chromium accepts
  --proposals          Also look for the well-known file on the web-identity subdomain
  --registered         Check it as a registered provider, which needs types and no well-known file
  --fail-on-warning    Exit with 1 for a warning too
  --json               Print the report as JSON

  -h, --help           Show this text
  -v, --version        Show the version

Exit status: 0 on success, 1 if a command fails, or check finds an error or cannot run a check that you asked for,
and 2 for bad arguments.`;
