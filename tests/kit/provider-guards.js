// The guards of the example provider, each with the ways to take it out or weaken it.

const inFedcm = (text, replacement = '') => ['fedcm.ts', text, replacement];
const inProvider = (text, replacement = '') => ['provider.ts', text, replacement];

const ROUTES = {
  accounts: "'/fedcm/accounts', async (req, res) => {\n",
  assertion: "'/fedcm/assertion', readForm, async (req, res) => {\n",
  disconnect: "'/fedcm/disconnect', readForm, async (req, res) => {\n",
};
const POSTS = ['assertion', 'disconnect'];
const onBoth = (name) => POSTS.map((endpoint) => `${endpoint}-${name}`);

const FETCH_DEST = '    requireFedcm(req);\n';
const CLIENT = '    const client = await requireClient(req, res);\n';
const LOGIN = '    const { session, user } = await requireLogin(req, res);\n';
const NO_USER = "if (!user) throw new Refusal(401, 'access_denied');";
const ORIGIN = 'origins.includes(origin)';
const ALLOW_ORIGIN = "res.set('Access-Control-Allow-Origin', req.get('Origin') ?? '*');";
const ALLOW_CREDENTIALS = "res.set('Access-Control-Allow-Credentials', 'true');";
const ISSUE = "return token.issue({ use: 'idtoken' });";

/** Replaces the last of the lines that a route starts with. */
function inRoute(endpoint, lines, replacement = '') {
  const before = ROUTES[endpoint] + lines.slice(0, -1).join('');
  return inFedcm(before + lines.at(-1), before + replacement);
}

/**
 * Only a session leads to a user and a grant, so with this guard merely deleted a request would crash. These find both
 * by the account's id, as a provider with a table of grants can.
 */
const REMEMBER_LOGINS = inFedcm('return { session, user };', 'return (provider[user.id] = { session, user });');
const BY_FORM = "provider[field(req, 'account_id') || field(req, 'account_hint') || 'alice']";
const withoutLogin = (endpoint, lines) => [
  REMEMBER_LOGINS,
  inRoute(endpoint, lines, LOGIN.replace(');', `).catch(() => ${BY_FORM});`)),
];

const withoutCorp = (path) => ['app.ts', `  '${path}',\n`, ''];
const inToken = (code) => ['grants.ts', ISSUE, code];

/** Each is `[what is wrong, the errors that the checker must find, ...edits]`. */
export const REMOVED = [
  ...Object.keys(ROUTES).map((endpoint) => [
    `${endpoint} ignores Sec-Fetch-Dest`,
    [`${endpoint}-without-fetch-dest`],
    inRoute(endpoint, [FETCH_DEST]),
  ]),

  ['accounts needs no session', ['accounts-without-session'], ...withoutLogin('accounts', [FETCH_DEST, LOGIN])],
  ...POSTS.map((endpoint) => [
    `${endpoint} needs no session`,
    [`${endpoint}-without-session`],
    ...withoutLogin(endpoint, [FETCH_DEST, CLIENT, LOGIN]),
  ]),

  [
    'assertion takes any account_id',
    ['assertion-for-other-account'],
    inFedcm("if (field(req, 'account_id') !== user.id) throw new Refusal(403, 'access_denied');"),
  ],
  [
    'disconnect takes any account_hint',
    ['disconnect-for-other-account'],
    inFedcm("if (hinted?.id !== user.id) throw new Refusal(403, 'access_denied');"),
  ],

  ...POSTS.map((endpoint) => [
    `${endpoint} ignores Origin`,
    [`${endpoint}-accepts-any-origin`],
    inRoute(
      endpoint,
      [FETCH_DEST, CLIENT],
      `const client = await provider.Client.find(field(req, 'client_id'));
      if (!client) throw new Refusal(403, 'unauthorized_client');
      ${ALLOW_ORIGIN} ${ALLOW_CREDENTIALS}\n`,
    ),
  ]),
  ['CORS names no origin', onBoth('cors'), inFedcm("res.set('Access-Control-Allow-Origin', origin);")],
  ['CORS allows no credentials', onBoth('cors'), inFedcm(ALLOW_CREDENTIALS)],

  [
    'the session cookie is Lax',
    ['session-url-failed', 'accounts-cookies-withheld'],
    inProvider("sameSite: 'none'", "sameSite: 'lax'"),
  ],
  ['no login is announced', ['login-status-never-set'], inProvider("ctx.set('Set-Login', 'logged-in')", '{}')],

  ...['/.well-known/web-identity', '/fedcm/config.json', '/fedcm/accounts'].map((path) => [
    `helmet's default holds for ${path}`,
    ['corp-would-block'],
    withoutCorp(path),
  ]),

  ['the token has no nonce', ['token-wrong-nonce'], ['grants.ts', "if (nonce) token.set('nonce', nonce);", '']],
];

/** Mistakes that take more than a deleted line. */
export const WEAKENED = [
  [
    'Sec-Fetch-Dest may be missing',
    ['accounts-without-fetch-dest', ...onBoth('without-fetch-dest')],
    inFedcm("req.get('Sec-Fetch-Dest')", "(req.get('Sec-Fetch-Dest') ?? 'webidentity')"),
  ],
  [
    'any cookie passes for a session',
    ['accounts-without-session', ...onBoth('without-session')],
    REMEMBER_LOGINS,
    inFedcm(NO_USER, `if (!user && req.get('Cookie')) return ${BY_FORM};\n${NO_USER}`),
  ],
  ...Object.entries({
    'its start': 'origin.startsWith(own)',
    'its end': 'origin.endsWith(new URL(own).host)',
    'a pattern with bare dots': "new RegExp('^' + own + '$').test(origin)",
    'its host name': 'URL.parse(origin)?.hostname === new URL(own).hostname',
  }).map(([how, test]) => [
    `Origin is matched by ${how}`,
    onBoth('accepts-similar-origin'),
    inFedcm(ORIGIN, `origins.some((own) => ${test})`),
  ]),
  ['Origin may be null', onBoth('accepts-null-origin'), inFedcm(ORIGIN, "[...origins, 'null'].includes(origin)")],
  [
    'an unknown client passes for the shop',
    onBoth('accepts-unknown-client'),
    inFedcm("find(field(req, 'client_id'))", "find(field(req, 'client_id')) ?? await provider.Client.find('shop')"),
  ],

  [
    'accounts has CORS',
    ['accounts-readable-by-sites'],
    inFedcm('res.json({ accounts', `${ALLOW_ORIGIN} ${ALLOW_CREDENTIALS} res.json({ accounts`),
  ],
  [
    'the session cookie is not Secure',
    ['session-url-failed'],
    inProvider("secure: true, sameSite: 'none'", "secure: false, sameSite: 'none'"),
  ],
  [
    "helmet's default holds everywhere",
    ['corp-would-block'],
    ['app.ts', "app.use(FETCHED_FOR_SITES, helmet.crossOriginResourcePolicy({ policy: 'cross-origin' }));", ''],
  ],
  ['the token has expired', ['token-expired'], inToken("return token.issue({ use: 'idtoken', expiresAt: 1 });")],
  [
    'the token is for another client',
    ['token-wrong-audience'],
    inToken(`token.client = await provider.Client.find('example-id'); ${ISSUE}`),
  ],
  [
    "the token has another one's signature",
    ['token-bad-signature'],
    inToken(
      `const [own, other] = await Promise.all([undefined, 1].map((expiresAt) => token.issue({ use: 'idtoken', expiresAt })));
      return own.replace(/[^.]+$/, other.split('.')[2]);`,
    ),
  ],
  ['the token is "undefined"', ['token-not-jwt'], inToken('return String(token.jwt);')],
];

/** People still sign in with these, so they are warnings. */
export const DEGRADED = [
  ...['/fedcm/client-metadata', '/images'].map((path) => [
    `helmet's default holds for ${path}`,
    ['corp-would-block'],
    withoutCorp(path),
  ]),
  ['disconnect keeps the grant', ['disconnect-without-effect'], inFedcm('?.destroy()')],
];

/** The guards that the checker cannot see, each with the start of its test's title in provider-example.test.js. */
export const UNSEEN = {
  "isSecret(field(req, 'password')": 'a wrong name or password',
  'res.status(401).send(loginPage': 'a wrong name or password',
  'isSecret(params.state': 'the login for tests',
  "sameSite: 'lax'": 'another site, whose requests have the session cookie',
  'res.status(401).send(messagePage': 'another site, whose requests have the session cookie',
  "'Set-Login', 'logged-out'": 'a logout is announced',
  "on('end_session.success'": 'a logout is announced',
  // Either of these two announces the checker's login.
  "on('interaction.ended'": 'the redirect sign-in works',
  "on('authorization.accepted'": 'the login page ends at once',
  "  throw new Refusal(400, 'invalid_request');": 'the nonce may come in either place',
  'throw new errors.InvalidClientMetadata': 'a client that has not opted in',
  'app.use(helmet(': "helmet's defaults hold",
};

/** A line of the example's code that refuses a request, or sets something that a browser enforces. */
export const GUARD_LINE =
  /throw new (?!Error)|\.status\(4|(?<!function )\b(require[A-Z]\w*|isSecret)\(|Access-Control|Set-Login'|provider\.on\(|sameSite|helmet[.(]|^ {2}'\/[^']*',$/;
