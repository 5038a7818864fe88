// Generators of calls, as source text, and of a provider's files. Most parts are sound, so that the odd one matters.
import fc from 'fast-check';
import { WELL_KNOWN } from '../harness/world.js';
import { ABSENT, mostly, pick, seldom } from './generators.js';

const ANY_SOURCE = pick(
  ...['undefined', 'null', 'true', 'false', '0', '-0', '1.5', 'NaN', '10n', 'Symbol()', '[]', '{}', '[null]', '[[]]'],
  ...["''", "' '", "'x'", "'a b&c=é+%'", "'\\ud800'", "'\\0'", "'~*!()\\n'", "['name']", "new String('email')"],
  ...['() => {}', 'new Date(0)', "new Set(['tel'])", "{ toString: () => 'text' }", '{ toJSON() {} }'],
  "{ toString() { throw new RangeError('own'); } }",
);
const source = (usual, weight = 14) => mostly(weight, usual, ANY_SOURCE);
const object = (members) =>
  fc.record(members).map((values) => {
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    return `{ ${given.map(([name, value]) => `${name}: ${value}`).join(', ')} }`;
  });

/** `IDP` and `SECOND` are origins. */
const provider = (idp) =>
  source(
    object({
      configURL: source(
        mostly(
          4,
          pick(`${idp} + '/config.json'`),
          pick(
            ...['#a', '?a=b', '?', ' ', '/../config.json'].map((end) => `${idp} + '/config.json${end}'`),
            `new URL('/config.json', ${idp})`,
            `' ' + ${idp}.toUpperCase() + ':443/config.json'`,
            `${idp}.replace('//', '//user:secret@') + '/config.json'`,
            `${idp}.replace('https', 'http') + '/config.json'`,
            `${idp}.replace('https', 'wss') + '/config.json'`,
            `${idp} + '${WELL_KNOWN}'`,
            ...["'any'", "'/config.json'", "'data:application/json,{}'", "'about:blank'", undefined],
          ),
        ),
        25,
      ),
      clientId: source(mostly(30, pick("'client'"), ABSENT), 8),
      nonce: seldom(2, source(pick("'n'"), 1)),
      loginHint: seldom(5, source(pick("'a'", "'A'", "''"), 3)),
      domainHint: seldom(5, source(pick("'any'", "'corp'", "'*'"), 3)),
      fields: seldom(
        2,
        source(
          fc
            .array(
              source(
                pick(
                  "'name'",
                  "'email'",
                  "'picture'",
                  "'tel'",
                  "'username'",
                  "'Name'",
                  "'a,b'",
                  "{ name: 'email', a: 1 }",
                ),
              ),
              {
                maxLength: 4,
              },
            )
            .map((items) => `[${items}]`),
          4,
        ),
      ),
      params: seldom(2, source(object({ a: ANY_SOURCE, nonce: seldom(1, ANY_SOURCE) }), 1)),
      ...Object.fromEntries(['url', 'mode', 'type', 'format', 'scope'].map((name) => [name, seldom(12, ANY_SOURCE)])),
    }),
    40,
  );

const identity = source(
  object({
    providers: source(
      mostly(
        5,
        provider('IDP').map((one) => `[${one}]`),
        fc.oneof(
          fc.tuple(provider('IDP'), provider('SECOND')).map((two) => `[${two}]`),
          provider('IDP').map((one) => `new Set([${one}])`),
          provider('IDP'),
        ),
      ),
      30,
    ),
    context: seldom(2, source(pick("'signin'", "'signup'", "'use'", "'continue'"), 8)),
    mode: seldom(2, source(pick("'passive'", "'passive'", "'active'", "'Active'", "'widget'"), 8)),
    mediation: seldom(12, ANY_SOURCE),
    autoReauthn: seldom(6, ANY_SOURCE),
  }),
  40,
);

const calls = object({
  identity,
  mediation: seldom(1, source(pick("'optional'", "'required'", "'required'", "'silent'", "'conditional'"), 10)),
  signal: mostly(25, pick('signal'), pick("AbortSignal.abort('early')", 'null', '{}', '1')),
  uiMode: seldom(10, source(pick("'active'", "'passive'", "'immediate'"), 4)),
  password: seldom(6, ANY_SOURCE),
  federated: seldom(5, source(object({ providers: seldom(1, ANY_SOURCE), protocols: seldom(4, ANY_SOURCE) }), 3)),
  publicKey: seldom(30, pick('undefined', 'null', '{}')),
  otp: seldom(30, pick('undefined', '{}')),
  digital: seldom(30, pick('undefined', '{ requests: [] }')),
  unknown: seldom(6, ANY_SOURCE),
});

const ANY_JSON = pick(null, true, false, 0, 1.5, '', ' ', 'x', 'é\u00a0', [], {}, [null], ['x', 1], [[]], { a: 1 });
const json = (usual, weight = 25) => mostly(weight, usual, fc.oneof(ABSENT, ANY_JSON));

/** `IDP` in a string is the provider's origin, and `HOST` its host. */
const urlOf = (path, weight = 14) =>
  json(
    mostly(
      weight,
      pick(path, `IDP${path}`),
      pick(
        ...[path.slice(1), `//HOST${path}`, ` IDP${path}\n`, `IDP:443${path}`, `IDP/a/..${path}`, `IDP${path}#a`],
        ...[`${path}?a=b`, `${path}?`, `${path}/`, `http://HOST${path}`, `https://www.HOST${path}`, 'https://'],
        ...[`https://user:secret@HOST${path}`],
      ),
    ),
  );
const listOf = (item, weight) =>
  json(mostly(6, fc.tuple(item), fc.array(fc.oneof(item, ANY_JSON), { maxLength: 3 })), weight);

/** How a file is served. `text` is a change to its JSON text. */
const served = (content) =>
  fc.record({
    json: mostly(60, fc.record(content), ANY_JSON),
    status: seldom(30, pick(201, 203, 204, 206, 299, 300, 304, 400, 404, 500)),
    type: seldom(
      20,
      pick(
        ...['text/json', 'application/x+json', 'Application/JSON', 'application/json;charset=utf-16', '+json'],
        ...['application/json; charset', 'application/json;', 'application/json charset=utf-8', 'application/json5'],
        ...['text/html, application/json', 'application/json, text/html', 'application/json, */*', 'text/plain', ''],
        ...['application/json(comment)', '"application/json"', 'application/javascript'],
      ),
    ),
    text: seldom(20, pick(...Object.keys(TEXT_CHANGES))),
  });

const withMember = (member) => (text) => text.replace(/^\{(?!\})/, `{${member},`);
export const TEXT_CHANGES = {
  bom: (text) => `\ufeff${text}`,
  'two boms': (text) => `\ufeff\ufeff${text}`,
  whitespace: (text) => `\r\n\t ${text}\r\n`,
  'trailing comma': (text) => text.replace(/\}$/, ',}'),
  'trailing text': (text) => `${text};`,
  'trailing nul': (text) => `${text}\0`,
  'xssi prefix': (text) => `)]}'\n${text}`,
  comment: (text) => `/* a */${text}`,
  'escaped slashes': (text) => text.replaceAll('/', '\\/'),
  'repeated members': withMember('"accounts_endpoint":1,"accounts":1,"token":1'),
  'raw newline': withMember('"a":"\n"'),
  'raw tab': withMember('"a":"\t"'),
  'hex escape': withMember('"a":"\\x41"'),
  'lone surrogate': withMember('"a":"\\ud800"'),
  noncharacter: withMember('"a":"\\uffff"'),
  'huge number': withMember('"a":1e999'),
  'big integer': withMember('"a":12345678901234567890'),
  proto: withMember('"__proto__":{"error":{},"account_label":"x"}'),
};

const account = (id) =>
  fc.record({
    id: json(pick(id), 20),
    name: json(pick('Demo Example'), 6),
    email: json(pick(`${id}@example.com`), 6),
    given_name: seldom(2, json(pick('Demo'), 2)),
    username: seldom(4, json(pick('demo'), 2)),
    tel: seldom(4, json(pick('+1 555 0100'), 2)),
    approved_clients: seldom(2, listOf(pick('client', 'other', 'CLIENT'), 4)),
    login_hints: seldom(3, listOf(pick('a'), 4)),
    label_hints: seldom(3, listOf(pick('work'), 4)),
    labels: seldom(8, listOf(pick('work'), 4)),
  });

const files = fc.record({
  [WELL_KNOWN]: fc.oneof(
    served({ provider_urls: listOf(urlOf('/config.json', 5)) }),
    served({
      provider_urls: seldom(1, listOf(urlOf('/config.json'), 4)),
      accounts_endpoint: urlOf('/accounts'),
      login_url: urlOf('/login'),
    }),
  ),
  '/config.json': served({
    accounts_endpoint: urlOf('/accounts'),
    id_assertion_endpoint: urlOf('/assertion', 5),
    login_url: urlOf('/login'),
    client_metadata_endpoint: seldom(1, urlOf('/metadata', 2)),
    disconnect_endpoint: seldom(2, urlOf('/disconnect', 2)),
    signin_url: seldom(6, urlOf('/login')),
    id_token_endpoint: seldom(6, urlOf('/assertion')),
    account_label: seldom(8, json(pick('work'), 2)),
    accounts: seldom(12, json(pick({ include: 'work' }), 2)),
    supports_use_other_account: seldom(4, ANY_JSON),
    branding: seldom(4, json(fc.record({ color: ANY_JSON, background_color: ANY_JSON, icons: ANY_JSON }), 2)),
  }),
  '/accounts': served({ accounts: json(fc.oneof(fc.tuple(account('a')), fc.tuple(account('a'), account('b')))) }),
  '/metadata': served({
    privacy_policy_url: urlOf('/privacy', 2),
    terms_of_service_url: urlOf('/terms', 2),
  }),
  '/assertion': served({
    token: json(pick('token'), 2),
    continue_on: seldom(6, urlOf('/continue', 2)),
    error: seldom(
      4,
      json(
        fc.record({
          error: json(pick('access_denied'), 1),
          code: seldom(1, json(pick('old'), 1)),
          url: urlOf('/why', 1),
        }),
        2,
      ),
    ),
  }),
});

/** Choosing an account takes a second, so only some cases go on past the chooser. */
const chooses = mostly(2, pick(false), pick(true));

export const sampleCalls = (seed, numRuns) =>
  fc.sample(fc.noBias(fc.record({ options: calls, chooses })), { seed, numRuns });
export const sampleFiles = (seed, numRuns) => fc.sample(fc.noBias(fc.record({ files, chooses })), { seed, numRuns });
