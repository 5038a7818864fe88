import { expect } from 'vitest';
import { html } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  isolateSites: true,
  inFirefox: [
    /^permissions policy: (allow |nesting)/,
    /listed in the header|'self'|was added|navigated/,
    /does not call the frame/,
    /^CSP: (default-src|.*path|a srcdoc)/,
  ],
  sample: [/^permissions policy.* is refused$/, /^frames: a (third-party|sandboxed)/, /connect-src 'self'/],
});

const FEATURE = 'identity-credentials-get';

/** `reach` returns the frame to call from. An allowed call goes as far as the logged-out provider. */
const policy = (name, allowed, reach, header) =>
  scenario(`permissions policy: ${name} is ${allowed ? 'allowed' : 'refused'}`, async (t, world) => {
    const widget = world.origin('widget');
    if (header) world.serve(t.rp, html('', { 'Permissions-Policy': `camera=(), ${FEATURE}=${header(widget)}` }));
    await t.open({ status: 'logged-out' });
    const call = await t.get({}, await reach(t, widget, world));
    await (allowed
      ? call.fails('NetworkError', 'idp-logged-out')
      : call.fails('NotAllowedError', 'permissions-policy'));
  });

const top = (t) => t.page;
const framed = (allow) => (t, widget) =>
  t.embed(`${widget}/`, allow === undefined ? {} : { allow: allow.replace('WIDGET', widget) });

policy('a same-origin frame', true, (t) => t.embed(`${t.rp}/frame`, {}));
policy('a srcdoc frame', true, (t) => t.embed(undefined, { srcdoc: html().body }));
policy('a same-site frame without allow', false, (t, _, world) => t.embed(`${world.origin('www.rp')}/`, {}));
policy('a cross-site frame without allow', false, framed());
policy('allow among other features', true, framed(`camera; ${FEATURE}; usb 'none'`));
policy('allow for *', true, framed(`${FEATURE} *`));
policy('allow for its origin', true, framed(`${FEATURE} https://other.test WIDGET`));
policy('allow for another origin', false, framed(`${FEATURE} https://other.test`));
policy("allow for 'self'", false, framed(`${FEATURE} 'self'`));
policy("a same-origin frame with 'none'", false, (t) => t.embed(`${t.rp}/frame`, { allow: `${FEATURE} 'none'` }));
policy('the page, under an empty header', false, top, () => '()');
policy('the page, under (self)', true, top, () => '(self)');
policy('the page, under a header with a syntax error', true, top, () => '(');
policy('a frame with allow, under (self)', false, framed(FEATURE), () => '(self)');
policy('a frame with allow, listed in the header', true, framed(FEATURE), (widget) => `(self "${widget}")`);
policy('a frame with allow, listed without self', false, framed(FEATURE), (widget) => `("${widget}")`);
policy('the page, under ("*")', true, top, () => '("*")');
policy(`the page, under ("'self'")`, true, top, () => `("'self'")`);
policy('the page, under ("self")', false, top, () => '("self")');
policy('a frame with allow, under ("*")', true, framed(FEATURE), () => '("*")');
policy('a frame without allow, under *', false, framed(), () => '*');

policy(
  'the page after pushState, under an empty header',
  false,
  async (t) => {
    await t.page.evaluate('history.pushState({}, "", "/elsewhere")');
    return t.page;
  },
  () => '()',
);

for (const [before, after] of [
  [FEATURE, ''],
  ['', FEATURE],
]) {
  const changed = (reload) => async (t, widget) => {
    const frame = await t.embed(`${widget}/`, { allow: before });
    await t.page.evaluate((allow) => document.querySelector('iframe').setAttribute('allow', allow), after);
    if (!reload) return frame;
    await t.page.evaluate(
      (src) => new Promise((done) => Object.assign(document.querySelector('iframe'), { src, onload: () => done() })),
      `${widget}/next`,
    );
    return t.frameAt(`${widget}/next`);
  };
  const name = `a frame whose allow was ${after ? 'added' : 'removed'}`;
  policy(`${name} after it loaded`, !after, changed(false));
  policy(`${name} before it loaded again`, Boolean(after), changed(true));
}

policy('a frame whose own header forbids it', false, (t, widget, world) => {
  world.serve(widget, html('', { 'Permissions-Policy': `${FEATURE}=()` }));
  return t.embed(`${widget}/`);
});

for (const [outer, inner] of [
  [true, true],
  [true, false],
  [false, true],
]) {
  const attributes = (allow) => (allow ? { allow: FEATURE } : {});
  policy(`nesting with allow ${outer} outside and ${inner} inside`, outer && inner, async (t, widget, world) =>
    t.embed(`${world.origin('inner')}/`, attributes(inner), await t.embed(`${widget}/`, attributes(outer))),
  );
}

for (const allow of [FEATURE, '']) {
  policy(`a frame in a closed shadow root, allow="${allow}",`, allow !== '', async (t, widget) => {
    await t.page.evaluate(
      (src, allow) =>
        new Promise((onload) => {
          const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'closed' });
          const frame = Object.assign(document.createElement('iframe'), { src, onload: () => onload() });
          frame.setAttribute('allow', allow);
          root.append(frame);
        }),
      widget,
      allow,
    );
    return t.frameAt(`${widget}/`);
  });
}

for (const allow of [FEATURE, `${FEATURE} *`]) {
  policy(
    `a frame that navigated to another origin, allow="${allow}",`,
    allow.endsWith('*'),
    async (t, widget, world) => {
      const next = `${world.origin('next')}/`;
      await (await t.embed(`${widget}/`, { allow })).evaluate(`setTimeout(() => { location = '${next}'; })`);
      const frame = await t.frameAt(next);
      await frame.waitForFunction('window.track');
      return frame;
    },
  );
}

scenario(
  'frames: a third-party frame signs in, and the dialog names both sites',
  async (t, world) => {
    const widget = world.origin('widget');
    await t.open();
    const { dialog } = await t.signIn({ frame: await t.embed(`${widget}/`) });
    expect(world.normalize([dialog.title, dialog.subtitle])).toEqual([
      'Sign in to widget.test with idp.test',
      'rp.test embeds content from widget.test',
    ]);
    expect(world.received('/assertion')[0].headers.origin).toBe(widget);
    expect(new URL(world.received('/metadata')[0].url).searchParams.get('top_frame_origin')).toBe(t.rp);
    // The connection belongs to the frame within this page.
    await t.page.goto(widget);
    await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
  },
  { inWindow: true },
);

scenario(
  'frames: the provider does not call the frame a third party',
  async (t, world) => {
    world.serve('/metadata', { json: {} });
    await t.open();
    const { dialog } = await t.signIn({ frame: await t.embed(`${world.origin('widget')}/`) });
    expect(dialog.title).toContain(t.native ? 'rp-' : 'widget-');
  },
  { differs: 'always-both-sites', inWindow: true },
);

scenario("frames: the provider's own frame on another site", async (t, world) => {
  await t.open();
  await t.signIn({ frame: await t.embed(`${t.idp}/frame`) });
  for (const path of ['/accounts', '/assertion']) {
    const [{ headers }] = world.received(path);
    expect(headers['sec-fetch-site']).toBe('same-origin');
    expect(headers.cookie).toContain('strict=1');
  }
});

scenario('frames: a sandboxed frame is refused', async (t, world) => {
  await t.open();
  const frame = await t.embed(`${t.rp}/frame`, { sandbox: 'allow-scripts', allow: `${FEATURE} *` });
  await (await t.get({}, frame)).fails('NetworkError', 'opaque-origin');
  expect(world.fedcmRequests).toEqual([]);
});

const csp = (name, allowed, page, reach = top) =>
  scenario(`CSP: ${name} ${allowed ? 'allows' : 'blocks'} the config URL`, async (t, world) => {
    world.serve(t.rp, page(t.idp));
    await t.open();
    const frame = await reach(t);
    if (allowed) return t.signIn({ frame });
    const { message } = await (await t.get({}, frame)).fails('NetworkError', 'csp-connect-src');
    expect(message).toContain('Content Security Policy');
    expect(world.fedcmRequests).toEqual([]);
  });

const header = (value) => (idp) =>
  html('', { 'Content-Security-Policy': [value].flat().map((policy) => policy.replace('IDP', idp)) });
csp("connect-src 'self'", false, header("connect-src 'self'"));
csp('default-src', false, header("default-src 'self' 'unsafe-inline' data:"));
csp('connect-src over default-src', true, header("default-src 'unsafe-inline' data:; connect-src IDP"));
csp('the path of the config alone', true, header('connect-src IDP/config.json'));
csp('another path', false, header('connect-src IDP/other/'));
csp('the second of two policies', false, header(['connect-src https:', "connect-src 'none'"]));
csp('a meta element', false, () => html(`<meta http-equiv="Content-Security-Policy" content="connect-src 'self'">`));
csp('report-only', true, () => html('', { 'Content-Security-Policy-Report-Only': "connect-src 'none'" }));
csp("a srcdoc frame's inherited policy", false, header("connect-src 'self'"), (t) =>
  t.embed(undefined, { srcdoc: html().body }),
);

scenario('CSP: it blocks disconnect() and getUserInfo() too', async (t, world) => {
  for (const url of [t.rp, `${t.idp}/frame`]) world.serve(url, header("connect-src 'none'")());
  await t.open();
  await (await t.disconnect()).fails('NetworkError', 'csp-connect-src');
  const userInfo = `IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`;
  await (await t.call(userInfo, await t.embed(`${t.idp}/frame`))).fails('NetworkError', 'csp-connect-src');
});
