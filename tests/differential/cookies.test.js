// Generated `Set-Cookie` lines go to one site through a page's own fetch, and to its twin through FedCM. The
// browser's jar must then hold the same for both, and FedCM must send what the page's fetch sends.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { clearCookies } from '../harness/state.js';
import { fillIn, sampleResponses } from './cookie-lines.js';

const SEED = Number(process.env.SEED ?? 1);
const BATCH = 100;
const BATCHES = Math.ceil(Number(process.env.CASES ?? BATCH) / BATCH);
/** Each is a seed and a number of responses. The small first one is for `npm test`. */
const RUNS = [[SEED - 1, 10], ...Array.from({ length: BATCHES }, (_, index) => [SEED + index, BATCH])];
const ENDPOINT = '/a/b';

/** Written to the socket, since Node refuses to send some of these lines. */
const answerWith = (lines, skewDays) => (_, response) => {
  const date = new Date(Date.now() + skewDays * 24 * 3600_000).toUTCString();
  const head = ['HTTP/1.1 403 No', `Date: ${date}`, 'Content-Length: 0', ...lines.map((line) => `Set-Cookie: ${line}`)];
  response.socket.write(`${head.join('\r\n')}\r\nConnection: close\r\n\r\n`, 'latin1', () => response.socket.end());
};

/** Chromium's API cannot store the other paths. Their cookies are never sent, which the test still compares. */
const canMatch = (path) => new URL(`https://host${path}`).pathname === path;

/** Without the markers. */
const cookiesOf = (s, site) =>
  s.inExtension(async ({ cookies }, domain) => {
    const all = await cookies.getAll({ domain, partitionKey: {} });
    const own = all.filter(({ path }) => !/^\/[\da-f-]{36}$/.test(path));
    return JSON.stringify(own.filter(({ expirationDate = Infinity }) => expirationDate * 1000 > Date.now()));
  }, site);

async function openTwin(s, world, name) {
  const [origin, site] = [world.origin(`login.${name}`), new URL(world.origin(name)).host];
  const t = await s.newTab(world);
  await t.page.goto(origin);
  world.config({ accounts_endpoint: ENDPOINT }, origin);
  const byPage = () =>
    t.page.evaluate(
      (url) =>
        fetch(url).then(
          () => {},
          () => {},
        ),
      ENDPOINT,
    );
  async function byFedCm() {
    await s.fedcm.setLoginStatus(origin, 'unknown');
    await (await t.get({ providers: [t.provider({}, origin)] })).fails('NetworkError');
  }
  async function sentBy(send) {
    world.serve(origin + ENDPOINT, { status: 403, json: {} });
    await send();
    return world.received(origin + ENDPOINT).at(-1).headers.cookie;
  }
  async function storedBy(send, { lines, skewDays }) {
    const filled = lines.map((line) => fillIn(line, new URL(origin).host, site));
    world.serve(origin + ENDPOINT, answerWith(filled, skewDays));
    await send();
    const describe = ({ expirationDate, ...cookie }) =>
      JSON.stringify({
        ...cookie,
        minutes: expirationDate && Math.round((expirationDate - Date.now() / 1000) / 600) * 10,
      });
    return JSON.parse((await cookiesOf(s, site)).replaceAll(site, 'SITE'))
      .filter(({ path }) => s.name === 'firefox' || canMatch(path))
      .map(describe)
      .sort();
  }
  return { byPage, byFedCm, sentBy, storedBy };
}

inEachBrowser((it) => {
  for (const [seed, count] of RUNS) {
    const declare = count === BATCH ? it.slow : it;
    declare(
      `${count} generated responses store and send the cookies that the jar would (seed ${seed})`,
      async (_, world, s) => {
        const [oracle, twin] = [await openTwin(s, world, 'oracle'), await openTwin(s, world, 'twin')];
        const differences = [];
        let stored = 0;
        for (const response of sampleResponses(seed, count)) {
          await clearCookies(s);
          const [expected, got] = await Promise.all([
            oracle.storedBy(oracle.byPage, response),
            twin.storedBy(twin.byFedCm, response),
          ]);
          const sent = [await oracle.sentBy(oracle.byPage), await oracle.sentBy(oracle.byFedCm)];
          stored += expected.length;
          if (!isDeepStrictEqual(got, expected) || sent[0] !== sent[1]) {
            differences.push(JSON.stringify({ response, expected, got, sent }).replace(/(..?)\1{20,}/g, '$1…'));
          }
        }
        expect(differences.length, differences.map((line) => `\n${line}`).join('')).toBe(0);
        expect(stored).toBeGreaterThan(count / 2);
      },
    );
  }
});
