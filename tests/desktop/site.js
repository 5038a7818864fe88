// A site that tells its server what it sees, since no automation may look into it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startTestIdp } from 'fedcm-mediator/test-idp';
import { probeForNotice } from '../harness/notice-probe.js';
import { ALICE } from '../harness/world.js';

/** Colours that nothing else on the screen has, by which tests find things. */
export const COLOURS = { page: 0xd8f0dc, otherPage: 0xf6e3c8, button: 0x00707a, brand: 0x8a1b7c };
const css = (colour) => `#${colour.toString(16).padStart(6, '0')}`;

/**
 * Runs in the page. Just after F2 it makes a passive call, and after F4 one that may re-authenticate. The button makes an
 * active one, or with `button=passive` a passive one in the click.
 */
function runPage(provider, probe) {
  const query = new URLSearchParams(location.search);
  let sending = Promise.resolve();
  const report = (event) => {
    sending = sending.then(() => fetch(`/report${location.search}`, { method: 'POST', body: JSON.stringify(event) }));
    return sending;
  };
  const get = (identity, mediation) =>
    navigator.credentials.get({ identity: { providers: [provider], ...identity }, mediation }).then(
      ({ isAutoSelected }) => report({ result: isAutoSelected ? 'automatic' : 'chosen' }),
      ({ name }) => report({ result: name }),
    );
  const field = document.querySelector('textarea');
  field.oninput = () => {
    report({ typed: field.value });
    if (field.value.length === Number(query.get('callAt'))) get({}, 'required');
  };
  document.querySelector('button').onclick = () => get({ mode: query.get('button') ?? 'active' }, 'required');
  addEventListener('keydown', async (event) => {
    if (event.key !== 'F2' && event.key !== 'F4') return;
    event.preventDefault();
    // In the key press itself, the call would count as asked for.
    await new Promise((resolve) => setTimeout(resolve));
    const call = get({}, event.key === 'F2' ? 'required' : 'optional');
    const isPending = Promise.race([call.then(() => false), new Promise((resolve) => setTimeout(resolve, 1500, true))]);
    if (query.has('probe')) report({ probe: (await isPending) && probe() });
    await call;
    if (!query.has('next')) return;
    get({}, 'required');
    setTimeout(() => location.assign(query.get('next')), 100);
  });
  addEventListener('blur', () => report({ blur: true }));
  const add = (name, style) => Object.assign(document.body.appendChild(document.createElement(name)), { style });
  const isOurs = (element) => element.closest('fedcmnotice') !== null;
  const oddities = {
    frame() {
      const src = `http://localhost:${location.port}/blank`;
      add('iframe', 'position:fixed;inset:0 0 auto auto;width:500px;height:400px;border:0').src = src;
    },
    modal() {
      add('style', '').textContent = '::backdrop { background: none }';
      add('dialog', 'background:none').showModal();
    },
    hide() {
      const remove = () => [...document.body.children].find(isOurs)?.remove();
      new MutationObserver(remove).observe(document.body, { childList: true });
    },
  };
  oddities[query.get('with')]?.();
  addEventListener('click', ({ target }) => report({ clicked: !isOurs(target) }));
  addEventListener('message', () => report({ clicked: true }));
  field.focus();
  report({ ready: true, webdriver: navigator.webdriver });
}

const pageFor = (colour, provider) => `<!doctype html><title>Shop</title><link rel="icon" href="data:,">
<body style="margin:0;background:${css(colour)};font:16px sans-serif">
<p style="margin:24px"><button style="border:0;padding:12px 24px;color:#fff;background:${css(COLOURS.button)}">Sign in</button>
<p style="margin:24px"><textarea rows="4" cols="24" spellcheck="false" style="background:none"></textarea>
<script>(${runPage})(${JSON.stringify(provider)}, ${probeForNotice})</script>`;

const FRAME = `<!doctype html><script>onclick = () => parent.postMessage('', '*')</script>`;

/** A new origin each time, so that no test meets another's cooldowns or connections. With a `type`, it takes any provider. */
export async function startSite({ type, accounts = [ALICE] } = {}) {
  const events = [];
  let start;
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://site');
    if (pathname === '/start') return response.writeHead(302, { Location: start }).end();
    if (pathname === '/report') events.push(JSON.parse(Buffer.concat(await request.toArray())));
    const colour = pathname === '/other' ? COLOURS.otherPage : COLOURS.page;
    response.setHeader('Content-Type', 'text/html');
    const provider = { configURL: type ? 'any' : idp.configURL, type, clientId: 'shop' };
    response.end({ '/report': '', '/blank': FRAME }[pathname] ?? pageFor(colour, provider));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const idp = await startTestIdp({
    accounts,
    clients: { shop: [origin] },
    color: css(COLOURS.brand),
    types: type ? [type] : [],
  });
  return {
    origin,
    idp,
    /** Where `/start` leads, which is quicker to type. */
    startAt(url) {
      start = url;
    },
    seen: (name) => events.filter((event) => name in event).map((event) => event[name]),
    async close() {
      server.close().closeAllConnections();
      await idp.close();
    },
  };
}
