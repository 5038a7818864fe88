// Each row plants one defect: [what it is, the one finding that it must get, what that must say, where, how].
import { PNG } from 'pngjs';

const WELL_KNOWN = '/.well-known/web-identity';
const [CONFIG, ACCOUNTS, METADATA, ASSERTION, DISCONNECT] = [
  'config.json',
  'accounts',
  'client-metadata',
  'assertion',
  'disconnect',
].map((name) => `/fedcm/${name}`);
const [LOGIN, ICON, PICTURE] = ['/login', '/icon.png', '/icon.png?alice'];
const NO_CORS = { 'Access-Control-Allow-Origin': null, 'Access-Control-Allow-Credentials': null };

const typed = (type, body, status = 200, headers) => ({ status, body, headers: { 'Content-Type': type, ...headers } });
const moved = (location) => ({ status: 302, headers: { Location: location } });
const corp = (policy) => ({ headers: { 'Cross-Origin-Resource-Policy': policy } });
const png = (width, height) => ({ body: PNG.sync.write(new PNG({ width, height })) });
const members = (change) => (json) => ({ json: { ...json, ...change } });
const branded = (change) => (json) => ({ json: { ...json, branding: { ...json.branding, ...change } } });
const ofBob = (change) => (json) =>
  json.accounts?.length > 0 && { json: { accounts: [json.accounts[0], { ...json.accounts[1], ...change }] } };
const ofAlice = (change) => (json) =>
  json.accounts?.length > 0 && { json: { accounts: [{ ...json.accounts[0], ...change }] } };
/** Changes only what a sound provider accepts. */
const accepted = (change) => (json) => (json.token || json.account_id || json.accounts?.length ? change : undefined);
const when = (isProbe, change) => (_, request) => (isProbe(request) ? change : undefined);
const isStranger = ({ headers }) => headers.origin === 'https://not-your-client.invalid';
const toStranger = (change) => when(isStranger, change);
const allowing = (origin) => ({ 'Access-Control-Allow-Origin': origin, 'Access-Control-Allow-Credentials': 'true' });
const TOKEN = { status: 200, json: { token: 'S3CRET' } };
const LIST = { status: 200, json: { accounts: [{ id: 'alice', name: 'Alice' }] } };
const DISCONNECTED = { status: 200, json: { account_id: 'alice' }, disconnects: true };

/** The requests that each guard must refuse, as they arrive: [what they have, the end of the code, what it says, which]. */
// biome-ignore format: a row to a line
const FORGERIES = [
  ['no cookie', 'without-session', /with no cookie/, ({ headers }) => !headers.cookie],
  ['any cookie of the right name', 'without-session', /made-up cookie values/, ({ headers }) => /session-\d+=made-up/.test(headers.cookie)],
  ["a page's Sec-Fetch-Dest", 'without-fetch-dest', /Sec-Fetch-Dest: empty/, ({ headers }) => headers['sec-fetch-dest'] === 'empty'],
  ['no Sec-Fetch-Dest', 'without-fetch-dest', /no Sec-Fetch-Dest/, ({ headers }) => !('sec-fetch-dest' in headers)],
];
// biome-ignore format: a row to a line
const POSTED_FORGERIES = [
  ...FORGERIES,
  ['any client id', 'accepts-unknown-client', /client_id=fedcm-mediator-check-/, ({ form }) => form.get('client_id') !== 'shop'],
  ['any origin', 'accepts-any-origin', /Origin: https:\/\/not-your-client\.invalid/, ({ headers }) => !/^http:\/\/127\.0\.0\.1:\d{5}$/.test(headers.origin)],
  ['the origin null', 'accepts-null-origin', /Origin: null/, ({ headers }) => headers.origin === 'null'],
  ["an origin that starts with the site's", 'accepts-similar-origin', /starts with the site's origin/, ({ headers }) => /^http:\/\/127\.0\.0\.1:\d+\../.test(headers.origin)],
];
const forged = (endpoint, path, rows, answer) =>
  rows.map(([what, code, says, isProbe]) => [
    `${endpoint} for a request with ${what}`,
    `error ${endpoint}-${code}`,
    says,
    path,
    when(isProbe, answer),
  ]);
const isOutsider = ({ form }) => (form.get('account_id') ?? form.get('account_hint')) !== 'alice';

// biome-ignore format: a row to a line
export const DEFECTS = [
  ['no well-known file', 'error well-known-http-error', /404.*add the route/s, WELL_KNOWN, { status: 404 }],
  ['a well-known file of the wrong type', 'error well-known-wrong-mime-type', /application\/octet-stream/, WELL_KNOWN, typed('application/octet-stream')],
  ['a gateway before the well-known file', 'error well-known-is-html', /sent: Staff login\n/, WELL_KNOWN, typed('text/html', '<title>Staff login</title><script>x()</script>')],
  ['an empty well-known file', 'error well-known-invalid', /sent: {"providers":\[\]}/, WELL_KNOWN, { json: { providers: [] } }],
  ['another login_url in the well-known file', 'error well-known-endpoints-differ', /\/signin in/, WELL_KNOWN, members({ login_url: '/signin' })],
  ['a well-known file with only provider_urls', 'warning well-known-lacks-endpoints', /only provider_urls/, WELL_KNOWN, members({ login_url: undefined })],
  ['a config that redirects', 'error config-redirected', /sent: Location: \S*\/config\/\?\[redacted\]/, CONFIG, moved('/config/?key=S3CRET')],
  ['a config behind a password', 'error http-authentication', /sent: Staging/, CONFIG, typed('text/plain', 'Staging', 401, { 'WWW-Authenticate': 'Basic realm="x"' })],
  ['a config that needs a session', 'error config-http-error', /without cookies/, CONFIG, { status: 401 }],
  ['a trailing comma in the config', 'error config-invalid-json', /sent: {"a":1,}/, CONFIG, { body: '{"a":1,}' }],
  ['no assertion endpoint', 'error config-missing-endpoint', /"id_assertion_endpoint": 5/, CONFIG, members({ id_assertion_endpoint: 5 })],
  ['an assertion endpoint on another origin', 'error config-invalid-endpoint', /is "http:\/\/backend:8080\/token"/, CONFIG, members({ id_assertion_endpoint: 'http://backend:8080/token' })],
  ['an earlier name in the config', 'error config-earlier-name', /"signin_url"/, CONFIG, members({ login_url: undefined, signin_url: LOGIN })],
  ['no disconnect endpoint', 'error disconnect-no-endpoint', /config\.json/, CONFIG, members({ disconnect_endpoint: undefined })],
  ['a label that no account has', 'error accounts-filtered-out', /account_label "staff"/, CONFIG, members({ account_label: 'staff' })],
  ['a colour that is none', 'warning branding-ignored', /sent: "color": "blurple"/, CONFIG, branded({ color: 'blurple' })],
  ['an insecure icon', 'warning member-ignored', /http:\/\/cdn\.invalid/, CONFIG, branded({ icons: [{ url: 'http://cdn.invalid/i.png' }] })],
  ['a well-known file with CORP', 'error corp-would-block', /web-identity sends/, WELL_KNOWN, corp('same-origin')],
  ['a config with CORP', 'error corp-would-block', /Chromium.*same-site/s, CONFIG, corp('same-site')],
  ['accounts with CORP', 'error corp-would-block', /accounts sends/, ACCOUNTS, corp('same-origin')],
  ['client metadata with CORP', 'warning corp-would-block', /client-metadata\S* sends/, METADATA, corp('same-origin')],
  ['a member where Chromium does not look', 'warning chromium-differs', /under "modes"/, CONFIG, members({ supports_use_other_account: undefined, modes: { active: { supports_use_other_account: true } } })],
  ['accounts that redirect to the login page', 'error accounts-redirected', /Location: \S*\/login/, ACCOUNTS, moved(LOGIN)],
  ['accounts that take only POST', 'error accounts-http-error', /method GET.*allows POST/, ACCOUNTS, { status: 405, headers: { Allow: 'POST' } }],
  ['a debug page that repeats the cookie', 'error accounts-http-error', /sent: KeyError: user (\[redacted\](; )?)+\nFix: .*server's log/, ACCOUNTS, (_, { headers }) => typed('text/html', `<h1>KeyError: user</h1><pre>${headers.cookie}</pre>`, 500)],
  ['a bare list of accounts', 'error accounts-invalid-json', /sent: \[{"id":"alice"}\]/, ACCOUNTS, { json: [{ id: 'alice' }] }],
  ['a numeric account id', 'error account-id-not-string', /"id":7/, ACCOUNTS, ofBob({ id: 7 })],
  ['a repeated account id', 'error account-id-repeated', /sent: "id": "alice"/, ACCOUNTS, ofBob({ id: 'alice' })],
  ['an account with no name', 'error account-without-identifier', /"displayName":"Bob"/, ACCOUNTS, ofBob({ name: undefined, displayName: 'Bob' })],
  ['a relative picture', 'warning member-ignored', /sent: "picture": "\/bob\.png"/, ACCOUNTS, ofBob({ picture: '/bob.png' })],
  ...forged('accounts', ACCOUNTS, FORGERIES, LIST),
  ['accounts with CORS for any site', 'error accounts-readable-by-sites', /not-your-client.*to read the accounts/, ACCOUNTS, (_, { headers }) => headers.origin && { headers: allowing(headers.origin) }],
  ['accounts with CORS for a client', 'error accounts-readable-by-sites', /Origin: http:\/\/127/, ACCOUNTS, (_, { headers }) => headers.origin?.includes('127') && { headers: allowing(headers.origin) }],
  ['no client metadata', 'warning client-metadata-failed', /sent: {"error":"unknown client"}/, METADATA, { status: 404, json: { error: 'unknown client' } }],
  ['a relative policy link', 'warning member-ignored', /"privacy_policy_url": "\/privacy"/, METADATA, members({ privacy_policy_url: '/privacy' })],
  ['a dead policy link', 'warning link-failed', /\/privacy: The status is 404/, (pages) => Object.assign(pages, { '/privacy': { status: 404 } })],
  ['terms that are no document', 'warning link-failed', /\/terms: Content-Type is image\/png/, (pages) => Object.assign(pages, { '/terms': { type: 'image/png' } })],
  ['no login page', 'error login-url-failed', /\/login: The status is 404/, LOGIN, { status: 404 }],
  ['a login page that redirects to nothing', 'error login-url-failed', /leads to \S+\/gone\?\[redacted\]: The status is 404/, LOGIN, moved('/gone?state=S3CRET')],
  ['a login page that is an API', 'error login-url-failed', /application\/json/, LOGIN, typed('application/json', '{}')],
  ['no icon', 'warning image-failed', /icon\.png: The status is 404/, ICON, { status: 404 }],
  ['a catch-all page for an icon', 'warning image-failed', /not an image.*text\/html/, ICON, typed('text/html', '<!doctype html><svg></svg>')],
  ['an icon of the wrong type', 'warning image-mismatch', /PNG, but Content-Type is image\/jpeg/, ICON, typed('image/jpeg')],
  ['an icon of another size', 'warning image-mismatch', /48 pixels wide, but its "size" is 64/, ICON, png(48, 48)],
  ['an icon that is not square', 'warning image-mismatch', /64 by 20/, ICON, png(64, 20)],
  ['an SVG icon', 'warning chromium-differs', /no SVG/, ICON, typed('image/svg+xml', '<svg xmlns="http://www.w3.org/2000/svg"/>')],
  ['a picture that needs a session', 'warning image-failed', /\?alice: The status is 401.*without cookies/s, PICTURE, { status: 401, body: '' }],
  ['a picture with CORP', 'warning corp-would-block', /\?alice sends/, PICTURE, corp('same-origin')],
  ['an assertion without CORS', 'error assertion-cors', /Allow-Origin is missing/, ASSERTION, accepted({ ...TOKEN, headers: NO_CORS })],
  ['an assertion for *', 'error assertion-cors-wildcard', /is "\*"/, ASSERTION, { headers: { 'Access-Control-Allow-Origin': '*' } }],
  ['a refusal in plain text', 'error assertion-http-error', /400.*sent: Origin does not match client_id/s, ASSERTION, typed('text/plain', 'Origin does not match client_id', 400, NO_CORS)],
  ['a refusal with a description', 'error assertion-error-not-object', /"error_description":"nonce is required"/, ASSERTION, { status: 400, json: { error: 'invalid_request', error_description: 'nonce is required', code: 'S3CRET' } }],
  ['an assertion that takes only GET', 'error assertion-http-error', /method POST/, ASSERTION, typed('text/plain', '', 405, NO_CORS)],
  ['an assertion that takes only JSON', 'error assertion-http-error', /x-www-form-urlencoded/, ASSERTION, typed('text/plain', '', 415)],
  ['a bare token', 'error assertion-wrong-mime-type', /text\/plain/, ASSERTION, accepted(typed('text/plain', 'S3CRET'))],
  ['a token under another name', 'error assertion-no-token', /sent: {"credential":"\[redacted\]"}/, ASSERTION, accepted({ json: { credential: 'S3CRET' } })],
  ['a continuation on another origin', 'error continuation-cross-origin', /other\.invalid/, ASSERTION, accepted({ json: { continue_on: 'https://other.invalid/?c=S3CRET' } })],
  ...forged('assertion', ASSERTION, POSTED_FORGERIES, TOKEN),
  ['tokens for any account', 'error assertion-for-other-account', /account_id=fedcm-mediator-check-.*does not show whose/, ASSERTION, when(isOutsider, TOKEN)],
  ['a continuation for any account', 'error assertion-for-other-account', /continue in a window/, ASSERTION, when(isOutsider, { status: 200, json: { continue_on: '/consent?c=S3CRET' } })],
  ['a token under the status of a refusal', 'error assertion-accepts-any-origin', /issued a token\./, ASSERTION, toStranger(typed('text/plain', '{"token":"S3CRET"}', 403))],
  ['tokens that only CORS hides from other origins', 'error assertion-accepts-any-origin', /CORS hides/, ASSERTION, toStranger({ ...TOKEN, headers: NO_CORS })],
  ['a rate limit that hides the answer to a stranger', 'error check-not-run', /from another origin/, ASSERTION, toStranger({ status: 429 })],
  ['a disconnect without CORS', 'error disconnect-cors', /Allow-Origin is missing/, DISCONNECT, { headers: NO_CORS }],
  ['a disconnect that takes only DELETE', 'error disconnect-http-error', /method POST.*allows DELETE/, DISCONNECT, typed('text/plain', '', 405, { Allow: 'DELETE', ...NO_CORS })],
  ['a disconnect that names no account', 'error disconnect-no-account-id', /sent: {"ok":true}/, DISCONNECT, { json: { ok: true } }],
  ...forged('disconnect', DISCONNECT, POSTED_FORGERIES, DISCONNECTED),
  ['a disconnect of any account', 'error disconnect-for-other-account', /account_hint=fedcm-mediator-check-/, DISCONNECT, (_, request) => isOutsider(request) && { status: 200, json: { account_id: request.form.get('account_hint') } }],
  ['a disconnect that goes on after it has refused', 'error disconnect-accepts-any-origin', /though its answer is a refusal/, DISCONNECT, toStranger({ disconnects: true })],
  ['a disconnect that changes nothing', 'warning disconnect-without-effect', /still lists "shop"/, ACCOUNTS, ofAlice({ approved_clients: ['shop'] })],
];

/** Odd, but no defect. */
// biome-ignore format: a row to a line
export const QUIRKS = [
  ['a login page that redirects to another', LOGIN, moved('/')],
  ['a login page that refuses all but navigations', LOGIN, (_, { headers }) => headers['sec-fetch-mode'] === 'navigate' && headers['sec-fetch-dest'] === 'document' ? undefined : { status: 403 }],
  ['a login page that needs the cookie of its own redirect', LOGIN, (_, { headers }) => headers.cookie === 'step=1' ? undefined : headers.cookie ? { status: 400 } : { status: 302, headers: { Location: LOGIN, 'Set-Cookie': 'step=1; SameSite=Lax; HttpOnly' } }],
  ['a login page of 2 MiB', LOGIN, { body: 'x'.repeat(2 ** 21) }],
  ['a login form in a 401', LOGIN, { status: 401 }],
  ['a picture that is not square', PICTURE, png(30, 40)],
  ['a stranger who gets a 500', ASSERTION, toStranger(typed('text/plain', 'Error', 500, NO_CORS))],
  ['a stranger who is sent to the login page', ASSERTION, toStranger(moved(LOGIN))],
  ['a refusal with the status 200', ASSERTION, { status: 200 }],
  ['CORP on the assertion, which is fetched with CORS', ASSERTION, corp('same-origin')],
  ['accounts with CORS but no credentials', ACCOUNTS, { headers: { 'Access-Control-Allow-Origin': '*' } }],
  ['a disconnect that tells a stranger yes, and does nothing', DISCONNECT, toStranger({ ...DISCONNECTED, disconnects: false })],
  ['a disconnect that ignores the hint', DISCONNECT, when(isOutsider, DISCONNECTED)],
  ['a disconnect that answers an unknown hint with *', DISCONNECT, when(isOutsider, { status: 200, json: { account_id: '*' } })],
];
