// A provider puts a secret in each place that it controls. Then the real core's log, the page's console and the bug
// report are searched for it.
import fc from 'fast-check';
import { expect } from 'vitest';
import { toBugReport } from '../../lib/tools/log-views/bug-report.ts';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { toHar } from '../../lib/tools/log-views/har.ts';
import { inEachBrowser } from '../harness/browsers.js';
import { check } from '../harness/property.js';
import { ALICE, redirect, WELL_KNOWN } from '../harness/world.js';

const CORE = fc.stringMatching(/^q[a-zA-Z0-9]{12}7$/, { size: 'max' }).filter((core) => new Set(core).size > 8);
const toBase64 = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');

/** `text` is what is planted, and `marks` are the parts of it that no output may have, in any case. */
function secretsFrom([id, signature, jwtSignature, word]) {
  const cookie = `s%3A${id}.${signature}%2F%3D`;
  const claims = toBase64({ sub: word });
  const ofCookie = { marks: [id, signature], isCookie: true };
  return {
    cookie,
    kinds: {
      cookie: { text: cookie, ...ofCookie },
      'decoded cookie': { text: decodeURIComponent(cookie), ...ofCookie },
      'encoded cookie': { text: encodeURIComponent(cookie), ...ofCookie },
      'id in the cookie': { text: id, ...ofCookie },
      JWT: { text: `${toBase64({ alg: 'ES256' })}.${claims}.${jwtSignature}`, marks: [claims, jwtSignature] },
      email: { text: `${word}@example.com`, marks: [word] },
      'encoded email': { text: 'alice%40example.com', marks: ['alice'] },
      name: { text: 'Dana Fictional', marks: ['Dana', 'Fictional'] },
      phone: { text: '+1 202 555 0143', marks: ['0143'] },
      query: { text: `/help?user=${word}`, marks: [word] },
    },
  };
}

const header = (name, rest) => (text) => ({ ...rest, headers: { [name]: text } });
const asHeaderName = (text) => text.replace(/[^\w.%+-]/g, '-');
const refusal = (error) => ({ status: 400, json: { error } });

/** What any endpoint can do. */
const ANSWERS = {
  'text body': (text) => ({ status: 400, type: 'text/plain', body: `No way for ${text}.` }),
  'HTML body': (text) => ({ status: 500, type: 'text/html', body: `<p>${text.replaceAll('/', '&#x2F;')}</p>` }),
  'JSON body': (text) => ({ status: 403, body: JSON.stringify({ message: text }).replaceAll('/', '\\/') }),
  "member's name": (text) => ({ json: { [text]: 1 } }),
  'header value': header('X-Debug', { status: 400 }),
  "header's name": (text) => ({ status: 400, headers: { [asHeaderName(text)]: '1' } }),
  'content type': (text) => ({ type: `text/${text}`, body: '{}' }),
  "content type's parameter": (text) => ({ status: 400, type: `application/json; for=${text}`, body: '{}' }),
  'allowed origin': header('Access-Control-Allow-Origin', { json: {} }),
  'allowed credentials': header('Access-Control-Allow-Credentials', { json: {} }),
  'allowed methods': (text) => ({ status: 405, headers: { Allow: text.toUpperCase() } }),
  'resource policy': header('Cross-Origin-Resource-Policy', { status: 400 }),
  'login header': header('Set-Login', { status: 400 }),
  "cookie's name": (text) => ({ status: 401, headers: { 'Set-Cookie': `${asHeaderName(text)}=1; SameSite=Lax` } }),
  'redirect target': (text) => redirect(`/to/${text}`),
};

const serving = (path, answer) => (world, text) => world.serve(path, answer(text));
const everyAnswerAt = (path) =>
  Object.fromEntries(Object.entries(ANSWERS).map(([name, answer]) => [`${path}: ${name}`, serving(path, answer)]));
const refusedAfter = (plant) => (world, text) => {
  world.serve('/assertion', refusal({ code: 'access_denied' }));
  plant(world, text);
};

/** Where the call ends before any request with cookies, so that neither we nor the provider have seen one. */
const BEFORE_COOKIES = {
  ...everyAnswerAt(WELL_KNOWN),
  ...everyAnswerAt('/config.json'),
  'listed config': serving(WELL_KNOWN, (text) => ({ json: { provider_urls: [`/${text}`] } })),
  'foreign endpoint': (world, text) => world.config({ accounts_endpoint: `${world.rp}/${text}` }),
  'login URL': (world, text) => world.config({ login_url: `/${text}` }),
};

const WITH_COOKIES = {
  ...everyAnswerAt('/accounts'),
  ...everyAnswerAt('/assertion'),
  'error code': serving('/assertion', (code) => refusal({ code })),
  'error code, cut short': serving('/assertion', (text) => refusal({ code: `${'_ '.repeat(90)}${text}` })),
  'bare error': serving('/assertion', refusal),
  'error URL': serving('/assertion', (text) => refusal({ code: 'access_denied', url: `/${text}?${text}` })),
  'foreign error URL': serving('/assertion', (text) => refusal({ url: `https://elsewhere.example/${text}` })),
  continuation: serving('/assertion', (text) => ({ json: { continue_on: `https://elsewhere.example/${text}` } })),
  'assertion URL': (world, text) => world.config({ id_assertion_endpoint: `/at/${text}` }),
  'account label': (world, text) => world.config({ account_label: text }),
  colour: refusedAfter((world, text) => world.config({ branding: { color: text } })),
  account: refusedAfter((world, text) => world.accounts([{ id: text, name: text, tel: [text] }])),
  picture: refusedAfter((world, text) => world.accounts([{ ...ALICE, picture: `${world.idp}/${text}.png` }])),
  'policy link': refusedAfter(serving('/metadata', (text) => ({ json: { privacy_policy_url: text } }))),
  'metadata body': refusedAfter(serving('/metadata', ANSWERS['text body'])),
};

/** Answers each dialog until the call has ended. */
async function finish(t, call) {
  const ended = call.result().then(() => 'ended');
  const answer = async () => {
    const type = await t.fedcm.getDialogType().catch(() => undefined);
    if (type === 'AccountChooser') await t.fedcm.selectAccount(0).catch(() => {});
    else if (type === 'Error' || type === 'ConfirmIdpLogin') await t.fedcm.cancelDialog().catch(() => {});
    return Promise.race([ended, 'pending']);
  };
  await expect.poll(answer, { interval: 1 }).toBe('ended');
}

/** Makes a call in a new world, in which the user has `cookie`. */
async function callIn(s, { cookie, plant, options }) {
  const t = await s.newTab();
  await s.answerWithoutWindows(t);
  const printed = [];
  t.page.on('console', (message) => printed.push(message.text()));
  const login = { 'Set-Cookie': `sid=${cookie}; SameSite=None; Secure; Path=/`, 'Set-Login': 'logged-in' };
  t.world.serve('/session', redirect(t.rp, login));
  plant(t.world);
  await t.open();
  await finish(t, await t.get(options));
  const log = await t.log();
  await t.page.close();
  return { log, printed, entry: log.findLast(({ api }) => api === 'get') };
}

const reportOf = (entry, extras) => toBugReport(entry, '1.0', 'A browser', extras);
const EVERYTHING = { providerWords: true, addresses: true };

/** The names of the outputs that have any of `marks`. */
const leaks = (outputs, marks) =>
  Object.keys(outputs).filter((name) =>
    marks.some((mark) => JSON.stringify(outputs[name]).toLowerCase().includes(mark.toLowerCase())),
  );

const inAnyOrder = (...items) => fc.shuffledSubarray(items, { minLength: items.length });

/**
 * Each run tries every place, since a sample would miss some. A place gets a cookie or a token, and after it something
 * personal, which only the report must leave out.
 */
function checkPlaces(s, places, { knowsCookies, revealSecrets = false, runs }) {
  const generated = fc.tuple(
    fc.uniqueArray(CORE, { minLength: 4, maxLength: 4 }),
    inAnyOrder('cookie', 'decoded cookie', 'encoded cookie', 'id in the cookie', 'JWT'),
    inAnyOrder('email', 'encoded email', 'name', 'phone', 'query'),
  );
  const property = fc.asyncProperty(fc.noShrink(generated), async ([random, ...orders]) => {
    await s.fedcm.setSettings({ revealSecrets });
    const { cookie, kinds } = secretsFrom(random);
    const found = [];
    for (const [index, [place, plant]] of Object.entries(places).entries()) {
      const names = orders.map((order) => order[index % order.length]);
      const text = names.map((name) => kinds[name].text).join(' ');
      const { log, printed, entry } = await callIn(s, { cookie, plant: (world) => plant(world, text) });
      expect(entry.failure, place).toBeDefined();
      for (const name of names) {
        const isKnown = name === 'JWT' || (kinds[name].isCookie && knowsCookies);
        const [request] = checkRequestsOf(entry);
        const outputs = {
          ...(isKnown && !revealSecrets && { checker: await s.command('checkProvider', request) }),
          report: reportOf(entry),
          'report with addresses': reportOf(entry, { addresses: true }),
          ...(isKnown && { console: printed, 'report with everything': reportOf(entry, EVERYTHING) }),
          ...(isKnown && !revealSecrets && { log, HAR: toHar(log, '1.0') }),
        };
        found.push(...leaks(outputs, kinds[name].marks).map((output) => `${name} in ${place} reaches the ${output}`));
      }
    }
    expect(found).toEqual([]);
  });
  return check(property, Number(process.env.CASES ?? runs));
}

const [COOKIE, TOKEN] = ['s%3AcookieId12345678.signature1234567', 'opaqueTokenValue'];

inEachBrowser((it, browser) => {
  if (browser === 'node') {
    it.logic("nothing from a provider's files is in a report", (_, __, s) =>
      checkPlaces(s, BEFORE_COOKIES, { knowsCookies: false, runs: 2 }),
    );
    it.logic('nothing from its other answers is in a report, and no cookie or JWT is in the log', (_, __, s) =>
      checkPlaces(s, WITH_COOKIES, { knowsCookies: true, runs: 2 }),
    );
    it.logic('what the log reveals stays out of the report and the console', (_, __, s) =>
      checkPlaces(s, WITH_COOKIES, { knowsCookies: true, revealSecrets: true, runs: 1 }),
    );
  }

  it.logic('a token is taken out of what the log had before it was issued', async (_, __, s) => {
    const plant = (world) => {
      world.accounts([{ ...ALICE, next: TOKEN }]);
      world.serve('/assertion', {
        json: { token: TOKEN, message: TOKEN },
        headers: { 'X-Debug': `${TOKEN} ${COOKIE}` },
      });
    };
    const { log, entry } = await callIn(s, { cookie: COOKIE, plant });
    expect(entry.result).toMatch(/^IdentityCredential /);
    expect(entry.events).toContainEqual(
      expect.objectContaining({ responseBody: expect.stringContaining('"alice@example.com","next":"[redacted]"') }),
    );
    expect(leaks({ log }, [TOKEN, 'cookieId', 'signature1'])).toEqual([]);
  });

  it.logic('a token in an error code stays out of the log', async (_, __, s) => {
    const unnamed = 'Zk3vQ9xLm2Rt7Yw4Bn8Cd5Hs1Jp';
    const plant = (world) => world.serve('/assertion', refusal({ code: `${TOKEN} ${unnamed}`, id_token: TOKEN }));
    const { log, printed, entry } = await callIn(s, { cookie: COOKIE, plant });
    expect(entry.result).toBe('IdentityCredentialError: [redacted] [redacted]');
    expect(leaks({ log, printed }, [TOKEN, unnamed])).toEqual([]);
  });

  it.logic('a cookie that was withheld, or that a redirect sets, stays out of the log', async (_, __, s) => {
    const plant = (world) => {
      world.serve('/session', redirect(world.rp, { 'Set-Cookie': 'lax=withheldValue; SameSite=Lax; Secure' }));
      world.serve('/accounts', redirect('/withheldValue/freshValue', { 'Set-Cookie': 'new=freshValue' }));
    };
    const { entry } = await callIn(s, { cookie: COOKIE, plant });
    expect(entry.failure.quote).toContain('/[redacted]/[redacted]');
    expect(leaks({ entry }, ['withheldValue', 'freshValue'])).toEqual([]);
  });

  it.logic("a site's options are not in a report", async (_, __, s) => {
    const text = 'hush';
    const options = { clientId: text, nonce: text, loginHint: text, domainHint: text, fields: ['email', text] };
    const { entry } = await callIn(s, {
      cookie: COOKIE,
      plant() {},
      options: { ...options, params: { [text]: text } },
    });
    expect(reportOf(entry)).toContain('fields: email, another\n  Also given: nonce, params, loginHint, domainHint');
    expect(reportOf(entry)).not.toMatch(/hush|\.test/);
  });

  it.logic('a login header that is not a status is not logged', async (t, world) => {
    for (const value of [COOKIE, '"logged_in"']) {
      world.serve('/session', redirect(t.rp, { 'Set-Login': value }));
      await t.open();
    }
    await t.expectWarning('login-status-ignored', 'Set-Login: "logged_in"');
    await t.expectWarning('login-status-ignored', 'Set-Login: [redacted]');
  });
});
