import { expect } from 'vitest';
import { scenariosOf } from './scenario.js';

const { lightScenario, scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [/^shapes/, /^options/, /^abort: closes/, /TypeError: a bad signal/],
});

/** Runs in the page; every way must agree on what it returns. */
async function observe(t, run, ...args) {
  const seen = await t.page.evaluate(run, ...args);
  t.transcript.push(seen);
  return seen;
}

const inBrowsers = (name, run) => scenario(name, run, { needsBrowser: true });

inBrowsers('shapes: interfaces, prototypes and members', async (t) => {
  await t.open();
  const shapes = await observe(t, () => {
    const flags = (holder, key) => {
      const { value, get, set, ...rest } = Object.getOwnPropertyDescriptor(holder, key);
      const run = typeof value === 'function' ? value : get;
      return { ...rest, name: run?.name, length: run?.length, setter: Boolean(set) };
    };
    const members = (holder) =>
      Object.fromEntries(Reflect.ownKeys(holder).map((key) => [String(key), flags(holder, key)]));
    const describe = (name) => ({
      global: flags(window, name),
      statics: members(window[name]),
      members: members(window[name].prototype),
      parent: Object.getPrototypeOf(window[name]).name,
      tag: window[name].prototype[Symbol.toStringTag],
      isOwnConstructor: window[name].prototype.constructor === window[name],
    });
    const container = ['get', 'store', 'preventSilentAccess'].map((key) => flags(CredentialsContainer.prototype, key));
    const interfaces = ['IdentityCredential', 'IdentityCredentialError', 'IdentityProvider', 'NavigatorLogin'].map(
      describe,
    );
    return JSON.parse(
      JSON.stringify({
        interfaces,
        container,
        login: flags(Navigator.prototype, 'login'),
        own: Object.keys(navigator.credentials),
      }),
    );
  });
  expect(shapes.interfaces.map(({ parent }) => parent)).toEqual(['Credential', 'DOMException', '', '']);
});

inBrowsers('shapes: a credential', async (t) => {
  await t.open();
  await t.call(`navigator.credentials.get(${JSON.stringify(t.options())}).then((c) => (window.credential = c))`);
  await t.select();
  await t.tracked(0).result();
  const seen = await observe(t, () => [
    credential.id,
    credential.type,
    String(credential),
    Object.keys(credential).length,
    credential instanceof IdentityCredential,
  ]);
  expect(seen).toEqual(['', 'identity', '[object IdentityCredential]', 0, true]);
  await (await t.call('navigator.credentials.store(credential)')).fails('NotSupportedError', 'unsupported-options');
});

inBrowsers('shapes: constructors and brand checks', async (t) => {
  await t.open();
  const seen = await observe(t, () => {
    const describe = (e) => [e.name, e.message, e.error, e.code, e.url, e instanceof DOMException].join();
    class Sub extends IdentityCredentialError {}
    return [
      () => new IdentityCredentialError('m', { error: 'e', url: 'u' }),
      () => new IdentityCredentialError(),
      () => new Sub('sub'),
      () => new IdentityCredential(),
      () => new IdentityProvider(),
      () => IdentityCredentialError(),
      () => IdentityCredential.prototype.token,
    ].map((run) => {
      try {
        return describe(run());
      } catch (error) {
        return `${error.name}: ${error.message}`;
      }
    });
  });
  expect(seen[0]).toBe('IdentityCredentialError,m,e,e,u,true');
  expect(seen.slice(3).every((text) => text.startsWith('TypeError'))).toBe(true);
});

scenario('options: a site can probe for "mode" with a getter and no providers', async (t) => {
  await t.open();
  const seen = await observe(t, async () => {
    let read = false;
    const promise = navigator.credentials.get({
      identity: Object.defineProperty({}, 'mode', {
        get() {
          read = true;
        },
      }),
    });
    return [read, await promise.catch((error) => error.name)];
  });
  expect(seen).toEqual([true, 'TypeError']);
});

scenario('options: members are read once, in WebIDL order', async (t) => {
  await t.open();
  const order = await observe(
    t,
    async (provider) => {
      const read = [];
      const spy = (object) => {
        const getters = Object.entries(object).map(([key, value]) => [key, { get: () => read.push(key) && value }]);
        return Object.defineProperties({}, Object.fromEntries(getters));
      };
      const providers = [spy({ params: {}, nonce: '', loginHint: '', fields: [], domainHint: '', ...provider })];
      await navigator.credentials
        .get(
          spy({
            signal: undefined,
            mediation: 'optional',
            identity: spy({ providers, mode: 'passive', context: 'use' }),
          }),
        )
        .catch(() => {});
      return read.join(' ');
    },
    t.provider({ clientId: '' }),
  );
  expect(order).toBe(
    'identity context mode providers clientId configURL domainHint fields loginHint nonce params mediation signal',
  );
});

const get = (identity, rest = '') => `navigator.credentials.get({ identity: ${identity}, ${rest} })`;
const REJECTIONS = {
  TypeError: {
    'identity is null': [get('null'), 'invalid-options'],
    'no providers member': [get('{}')],
    'no providers': [get('{ providers: [] }')],
    'providers is a string': [get('{ providers: "p" }')],
    'providers is not iterable': [get('{ providers: {} }')],
    'eleven providers': [get('{ providers: Array(11).fill(P) }')],
    'no configURL': [get('{ providers: [{ clientId: "c" }] }')],
    configUrl: [get('{ providers: [{ configUrl: P.configURL, clientId: "c" }] }'), 'config-url-misspelled'],
    clientID: [get('{ providers: [{ configURL: P.configURL, clientID: "c" }] }'), 'member-misspelled'],
    Providers: [get('{ Providers: [P] }'), 'member-misspelled'],
    'clientId beside providers': [
      get('{ providers: [{ configURL: P.configURL }], clientId: "c" }'),
      'member-misplaced',
    ],
    'providers beside identity': [get('{}', 'providers: [P]'), 'member-misplaced'],
    'disconnect with account_hint': ['IdentityCredential.disconnect({ ...P, account_hint: "a" })', 'member-misspelled'],
    'a symbol for a string': [get('{ providers: [{ ...P, nonce: Symbol() }] }'), 'invalid-options'],
    'a bad federated': [get('{ providers: [P] }', 'federated: { providers: "p" }')],
    'no clientId': [get('{ providers: [{ configURL: P.configURL }] }')],
    'a bad context': [get('{ providers: [P], context: "x" }')],
    'mode "button"': [get('{ providers: [P], mode: "button" }'), 'mode-earlier-name'],
    'a bad mediation': [get('{ providers: [P] }', 'mediation: "x"')],
    'a bad signal': [get('{ providers: [P] }', 'signal: {}')],
    'fields is a string': [get('{ providers: [{ ...P, fields: "name" }] }')],
    'disconnect without accountHint': ['IdentityCredential.disconnect(P)'],
    'getUserInfo without arguments': ['IdentityProvider.getUserInfo()'],
    'a bad login status': ['navigator.login.setStatus("x")'],
  },
  InvalidStateError: {
    'a relative configURL': [get('{ providers: [{ ...P, configURL: "/config.json" }] }'), 'provider-incomplete'],
    'an empty clientId': [get('{ providers: [P, { ...P, clientId: "" }] }')],
    'active mode with two providers': [
      get('{ providers: [P, { ...P, configURL: P.configURL + "2" }], mode: "active" }'),
    ],
    'disconnect with a relative configURL': [
      'IdentityCredential.disconnect({ ...P, configURL: "x", accountHint: "" })',
    ],
  },
  NotSupportedError: {
    'active with silent': [get('{ providers: [P], mode: "active" }', 'mediation: "silent"'), 'unsupported-options'],
    'conditional mediation': [get('{ providers: [P] }', 'mediation: "conditional"')],
  },
  NetworkError: {
    'one provider twice': [get('{ providers: [P, P] }'), 'duplicate-provider'],
    'an insecure configURL': [
      get('{ providers: [{ ...P, configURL: P.configURL.replace("https", "http") }] }'),
      'idp-not-trustworthy',
    ],
  },
  NotAllowedError: {
    'resolve() outside a continuation': ['IdentityProvider.resolve("t")', 'resolve-outside-continuation'],
  },
  DataError: { 'resolve() without a JSON value': ['IdentityProvider.resolve(undefined)'] },
};
for (const [error, cases] of Object.entries(REJECTIONS)) {
  for (const [name, [expression, code]] of Object.entries(cases)) {
    lightScenario(`${error}: ${name}`, async (t, world) => {
      await (await t.call(`((P) => ${expression})(${JSON.stringify(t.provider())})`)).fails(error, code);
      expect(world.fedcmRequests).toEqual([]);
    });
  }
}

const withSignal = (t, signal) => `navigator.credentials.get({ ...${JSON.stringify(t.options())}, signal: ${signal} })`;

scenario('abort: an aborted signal rejects with its reason, and sends nothing', async (t, world) => {
  await t.open();
  expect(await (await t.call(withSignal(t, 'AbortSignal.abort("why")'))).result()).toEqual({ reason: 'why' });
  expect(world.fedcmRequests).toEqual([]);
});

scenario('abort: closes the dialog, and a new call in the same tick works', async (t) => {
  await t.open();
  const first = await t.call(withSignal(t, '(window.controller = new AbortController()).signal'));
  await t.dialog();
  const second = await t.call(
    `(controller.abort('why'), navigator.credentials.get(${JSON.stringify(t.options({ context: 'use' }))}))`,
  );
  expect(await first.result()).toEqual({ reason: 'why' });
  await t.expectCause('aborted');
  expect((await t.select()).title).toMatch(/^Use/);
  expect(await second.result()).toMatchObject({ token: 'token of alice' });
});

scenario('abort: comes too late for a silent call that cannot succeed', async (t) => {
  await t.open();
  const options = `{ ...${JSON.stringify(t.options({ mediation: 'silent' }))}, signal: controller.signal }`;
  const call = `((controller) => [navigator.credentials.get(${options}), controller.abort()][0])(new AbortController())`;
  await (await t.call(call)).fails('NetworkError', 'silent-not-possible');
});

scenario('abort: during a fetch', async (t, world) => {
  world.serve('/accounts', () => undefined);
  await t.open({ status: '' });
  const call = await t.call(withSignal(t, '(window.controller = new AbortController()).signal'));
  await expect.poll(() => world.received('/accounts')).toHaveLength(1);
  await t.page.evaluate('controller.abort("why")');
  expect(await call.result()).toEqual({ reason: 'why' });
});

scenario('pending: a second call is refused, and the first goes on', async (t) => {
  await t.open();
  const first = await t.get();
  await (await t.get()).fails('NotAllowedError', 'request-pending');
  await t.select();
  expect(await first.result()).toMatchObject({ token: 'token of alice' });
});

scenario('pending: a frame of the same tab counts', async (t) => {
  await t.open();
  const frame = await t.embed(`${t.rp}/frame`);
  await t.get();
  await t.dialog();
  await (await t.get({}, frame)).fails('NotAllowedError', 'request-pending');
});

/** Opens the site, which keeps `removed`, the navigator of a frame that it has added and removed again. */
async function openWithRemovedFrame(t) {
  await t.open();
  await t.embed(`${t.rp}/frame`);
  await t.page.evaluate(() => {
    window.removed = frames[0].navigator.credentials;
    window.borrowed = { get: removed.get, preventSilentAccess: removed.preventSilentAccess };
    document.querySelector('iframe').remove();
  });
}

inBrowsers("a removed frame: its methods work on the page's own container", async (t) => {
  await openWithRemovedFrame(t);
  const call = await t.call(`borrowed.get.call(navigator.credentials, ${JSON.stringify(t.options())})`);
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
  await (await t.call('borrowed.preventSilentAccess.call(navigator.credentials)')).result();
  await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
});

inBrowsers('a removed frame: a call on its own container fails', async (t, world) => {
  await openWithRemovedFrame(t);
  const call = await t.call(`removed.get(${JSON.stringify(t.options())}).catch(({ name }) => name)`);
  expect(await call.result()).toEqual({ value: 'InvalidStateError' });
  expect(world.fedcmRequests).toEqual([]);
});
