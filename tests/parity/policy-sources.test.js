// Which documents are under which response's policies.
import { expect, onTestFinished } from 'vitest';
import { nativeDriver } from '../harness/native-driver.js';
import { html } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  isolateSites: true,
  inFirefox: [
    /^connect-src: (a blank frame|a blob: page|not a frame)/,
    /^Connection-Allowlist: .*(srcdoc|blob:|popup)/,
    /^no policy: .*blob:/,
  ],
  sample: [/^connect-src: a blank popup$/],
});

const BLOB = `URL.createObjectURL(new Blob(['<title>blob</title>'], { type: 'text/html' }))`;

/** These leave the window to call from in the page's `target`. */
const frame = (properties, parent = 'window') => `new Promise((onload) => {
  const frame = Object.assign(${parent}.document.createElement('iframe'), ${properties}, { onload: () => onload() });
  window.target = ${parent}.document.body.appendChild(frame).contentWindow;
})`;
const inPage =
  (...steps) =>
  async (t) => {
    for (const step of steps) await t.page.evaluate(step);
  };
const popup =
  (url, ...steps) =>
  async (t) => {
    const opened = new Promise((resolve) => t.page.once('popup', resolve));
    await t.activate();
    await t.page.evaluate(`void (window.target = open(${url}))`);
    const page = await opened;
    onTestFinished(() => page.close().catch(() => {}));
    if (t.native) await nativeDriver(page);
    if (url === BLOB) await expect.poll(() => t.page.evaluate('target.document.title')).toBe('blob');
    await inPage(...steps)(t);
  };
const WRITE = 'target.document.write("<body>"); target.document.close()';

const HEIRS = {
  'a blank frame': inPage(frame('{}')),
  'a blank frame that the page has written to': inPage(frame('{}'), WRITE),
  'a srcdoc frame': inPage(frame('{ srcdoc: "text" }')),
  'a blob: frame': inPage(frame(`{ src: ${BLOB} }`)),
  'a srcdoc frame in a blob: frame': inPage(frame(`{ src: ${BLOB} }`), frame('{ srcdoc: "text" }', 'target')),
  'a blank popup': popup(''),
  'a blank frame in a written popup': popup('', WRITE, frame('{}', 'target')),
  'a blob: popup': popup(BLOB),
  async 'a blob: page in the same tab'(t) {
    await t.page.evaluate(`void setTimeout(() => { location = ${BLOB}; })`);
    await expect.poll(() => t.page.evaluate('document.title').catch(() => '')).toBe('blob');
    await t.page.evaluate('void (window.target = window)');
  },
};

/** The provider has no config, so a call that no policy stops ends after its first requests. */
async function expectCall(t, cause) {
  t.world.serve('/config.json', { status: 404 });
  await expect.poll(() => t.page.evaluate('"IdentityCredential" in target')).toBe(true);
  const call = `navigator.credentials.get(${JSON.stringify(t.options())}).catch((error) => error.name)`;
  expect(await t.page.evaluate((code) => target.eval(code), call)).toBe('NetworkError');
  await t.expectCause(cause ?? 'config-http-error');
  await expect.poll(() => t.world.fedcmRequests.length > 0).toBe(!cause);
  if (!cause) await expect.poll(() => t.world.received('/.well-known/web-identity')).toHaveLength(1);
}

const POLICIES = {
  'connect-src': [{ 'Content-Security-Policy': "connect-src 'self'" }, 'csp-connect-src'],
  'Connection-Allowlist': [{ 'Connection-Allowlist': '(response-origin)' }, 'well-known-not-allowlisted'],
};

const under = (name, headers, reach, cause, status) =>
  scenario(name, async (t, world) => {
    world.serve(t.rp, { ...html('<body>', headers), status });
    await t.open();
    await reach(t);
    await expectCall(t, cause);
  });

for (const [policy, [headers, cause]] of Object.entries(POLICIES)) {
  for (const [heir, reach] of Object.entries(HEIRS)) under(`${policy}: ${heir}`, headers, reach, cause);
  under(`${policy}: not a frame with a response of its own`, headers, inPage(frame('{ src: "/frame" }')));
}

for (const heir of ['a blob: frame', 'a blank popup']) under(`no policy: ${heir}`, {}, HEIRS[heir]);
under(
  'no policy: a frame with a response of its own, in a blob: frame',
  {},
  inPage(frame(`{ src: ${BLOB} }`), frame('{ src: origin + "/frame" }', 'target')),
);

const [CSP, BLOCKED] = POLICIES['connect-src'];
for (const status of [300, 302, 399, 404])
  under(`connect-src: a page with status ${status}`, CSP, inPage('void (window.target = window)'), BLOCKED, status);
