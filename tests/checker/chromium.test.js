// The checker reports an error exactly where Chromium's own FedCM cannot sign in.
import { request as requestHttps } from 'node:https';
import { text } from 'node:stream/consumers';
import helmet from 'helmet';
import { expect } from 'vitest';
import { checkProvider } from '../../lib/tools/checker/check-provider.ts';
import { nativeDriver } from '../harness/native-driver.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { ALICE, WELL_KNOWN } from '../harness/world.js';

const CORP = 'Cross-Origin-Resource-Policy';
const PATHS = [WELL_KNOWN, '/config.json', '/accounts', '/metadata', '/assertion', '/face.png'];

const HELMET = {};
helmet()({}, { setHeader: (name, value) => Object.assign(HELMET, { [name]: value }), removeHeader() {} }, () => {});

/** The harness's provider has no guards, which is not the subject here. */
const isOfGuard = ({ check }) => check.includes(', ');

const sendTo =
  (port) =>
  ({ url, method, headers, body }) =>
    new Promise((resolve, reject) => {
      const { host, pathname, search } = new URL(url);
      const target = { host: '127.0.0.1', port, path: pathname + search, rejectUnauthorized: false };
      requestHttps({ ...target, method, headers: { ...headers, host } }, async (response) => {
        const [status, all] = [response.statusCode, Object.entries(response.headers)];
        resolve({ status, headers: all, body: Buffer.from(await text(response)) });
      })
        .on('error', reject)
        .end(body);
    });

async function openTabs(pool) {
  const page = await (await pool.native()).browser.newPage();
  const driver = await nativeDriver(page);
  return () => new Tab(page, pool.server.newWorld(), driver, true);
}

async function errorsOf({ idp, rp }, { server }) {
  const options = { configUrl: `${idp}/config.json`, clientId: 'client', rpOrigin: rp, assertion: true };
  const { findings } = await checkProvider({ ...options, earlierDrafts: true }, sendTo(server.port));
  return findings.filter((finding) => finding.level === 'error' && !isOfGuard(finding)).map(({ code }) => code);
}

function addHeaders(world, paths, headers) {
  const json = { accounts: [{ ...ALICE, picture: `${world.idp}/face.png` }] };
  for (const path of PATHS)
    world.serve(path, (request) => ({
      ...(path === '/accounts' ? { json } : world.standard(request)),
      headers: paths.includes(path) ? headers : {},
    }));
}

test(`${CORP} on each resource, for each kind of site`, FULL_ONLY, async ({ pool }) => {
  const newTab = await openTabs(pool);
  let failures = 0;
  for (const site of ['rp', 'www.idp', 'idp'])
    for (const policy of ['same-origin', 'same-site'])
      for (const path of PATHS) {
        const t = newTab();
        t.rp = t.world.rp = t.world.origin(site);
        addHeaders(t.world, [path], { [CORP]: policy });
        const errors = await errorsOf(t, pool);
        // With an unknown status, a failed accounts fetch ends the call without a dialog.
        await t.open({ status: '' });
        if (errors.length === 0) await t.signIn();
        else {
          expect(errors, `${policy} on ${path} for ${site}`).toEqual(['corp-would-block']);
          await (await t.get()).fails('NetworkError');
          failures++;
        }
      }
  expect(failures).toBe(11);
});

test("helmet's other defaults stop neither the endpoints nor the login window", FULL_ONLY, async ({ pool }) => {
  const t = (await openTabs(pool))();
  addHeaders(t.world, PATHS, { ...HELMET, [CORP]: 'cross-origin' });
  t.world.serve('/login', { type: 'text/html', headers: HELMET, body: '<script src="/login.js"></script>' });
  const body = 'navigator.login.setStatus("logged-in").then(() => IdentityProvider.close())';
  t.world.serve('/login.js', { type: 'text/javascript', headers: HELMET, body });
  expect(HELMET).toMatchObject({ 'Cross-Origin-Opener-Policy': 'same-origin' });
  expect(await errorsOf(t, pool)).toEqual([]);
  await t.open({ status: 'logged-out' });
  await t.signIn({ mode: 'active' });
  expect(t.world.received('/login.js')).toHaveLength(1);
});
