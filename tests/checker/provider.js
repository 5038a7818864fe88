// A sound test provider, logged in as Alice and Bob but not Carol, and a site whose policy pages exist.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { startTestIdp } from 'fedcm-mediator/test-idp';

function withChange(response, { json, body = json ? JSON.stringify(json) : response.body, headers, ...rest }) {
  const all = Object.entries({ ...response.headers, ...headers }).filter(([, value]) => value !== null);
  return { ...response, ...rest, body, headers: Object.fromEntries(all) };
}

const withoutClients = ({ accounts }) => ({
  json: { accounts: accounts.map((account) => ({ ...account, approved_clients: [] })) },
});

export async function startProvider() {
  const pages = {};
  const site = createServer(({ url }, response) => {
    const { status = 200, type = 'text/html' } = pages[url] ?? {};
    response.writeHead(status, { 'Content-Type': type }).end('<!doctype html><link rel="icon" href="data:,">Shop');
  }).listen(0, '127.0.0.1');
  await once(site, 'listening');
  const rpOrigin = `http://127.0.0.1:${site.address().port}`;
  const idp = await startTestIdp({ clients: { shop: [rpOrigin] } });
  const accounts = [
    { id: 'alice', name: 'Alice Example', email: 'alice@example.com', picture: `${idp.origin}/icon.png?alice` },
    { id: 'bob', name: 'Bob Sample' },
    { id: 'carol', name: 'Carol Placeholder' },
  ];
  idp.configure({ accounts });
  const login = await fetch(idp.sessionURL(['alice', 'bob']), { redirect: 'manual' });
  return {
    idp,
    pages,
    cookie: login.headers.get('set-cookie').split(';')[0],
    request: { configUrl: idp.configURL, clientId: 'shop', rpOrigin, assertion: true, disconnect: true },
    /**
     * `change` gets the sound response to `path`, with its JSON parsed, and returns the members to replace. With
     * `disconnects`, the accounts have no approved client until the next token. `more` has changes for other paths.
     */
    plant(path, change, more) {
      let isDisconnected = false;
      const tamper = (response, request) => {
        const at = request.url.pathname + (request.url.search === '?alice' ? '?alice' : '');
        const how = { ...more, [path]: change }[at];
        const sound = response.headers['Content-Type'] === 'application/json' && JSON.parse(response.body);
        if (sound.token) isDisconnected = false;
        if (isDisconnected && sound.accounts) return withChange(response, withoutClients(sound));
        const { disconnects, ...changed } = (typeof how === 'function' ? how(sound, request) : how) ?? {};
        isDisconnected ||= disconnects;
        return withChange(response, changed);
      };
      idp.configure({ tamper });
    },
    async close() {
      site.close().closeAllConnections();
      await idp.close();
    },
  };
}
