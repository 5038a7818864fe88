// Against Chromium with its flags on, as far as that can be driven. Its "any" lists no accounts without accounts push.
import { expect } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { test } from '../harness/pool.js';
import { IS_RECORDING, Records } from '../harness/records.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { BOB, WELL_KNOWN } from '../harness/world.js';
import { ANY, startRegistering, turnOn } from './steps.js';

const FLAGS =
  '--enable-features=FedCmIdPRegistration,FedCmWebIdentitySubdomain,FedCmActiveModeMultipleIdentityProviders';

const records = new Records(import.meta.url);

/** Chromium's subdomain is not the explainer's. */
function serveSubdomain(t, site, response) {
  t.world.serve(t.world.origin(`web-identity.${t.native ? 'well-known.' : ''}${site}`) + WELL_KNOWN, response);
}

async function pageApi(t, world) {
  await t.open();
  await (await t.get({ providers: [ANY] })).result();
  await (await t.get({ providers: [ANY], mode: 'active' })).result();
  for (const url of ['/config.json', `${t.rp}/config.json`, `${t.idp}/page`])
    await (await startRegistering(t, t.idp, { url })).result();
  for (const call of ['register()', 'unregister()', `unregister('${t.rp}/c')`, `unregister('${t.idp}/unknown')`])
    await (await t.call(`IdentityProvider.${call}`)).result();
  t.transcript.push(
    await t.page.evaluate(
      "['register', 'unregister'].map((name) => JSON.stringify([IdentityProvider[name].length, Object.getOwnPropertyDescriptor(IdentityProvider, name)]))",
    ),
  );
  await t.page.goto(world.rp);
  await t.signIn({ type: 'ignored for a named provider' });
}

const wellKnown = (onSubdomain, onApex, signsIn) => async (t, world) => {
  t.idp = world.origin('login.idp');
  const files = {
    good: { json: { accounts_endpoint: `${t.idp}/accounts`, login_url: `${t.idp}/login` } },
    missing: { status: 404 },
    other: { json: { provider_urls: [`${t.idp}/other.json`] } },
    two: { json: { provider_urls: [`${t.idp}/a`, `${t.idp}/b`] } },
  };
  serveSubdomain(t, 'idp', files[onSubdomain]);
  // Late, so that the subdomain's answer is there first.
  world.serve(WELL_KNOWN, { ...files[onApex], delay: onSubdomain === 'other' ? 300 : 0 });
  await t.open();
  await (signsIn ? t.signIn() : (await t.get()).fails('NetworkError'));
};

/** A deliberate difference: Chromium fails, and we do what it does when only the apex has a file. */
const overruledApex = Object.assign((t, world) => wellKnown('other', 'good', !t.native)(t, world), {
  oursIsLike: 'a well-known file only on the apex',
});

async function severalActive(t, world) {
  const second = world.origin('second');
  world.accounts([BOB], second);
  await t.open({ idps: [t.idp, second] });
  await t.signIn({ mode: 'active', providers: [t.provider(), t.provider({}, second)], index: 1 });
  t.transcript.push(t.assertion);
}

async function transcriptOf(tab, run) {
  await run(tab, tab.world);
  return tab.world.normalize(tab.transcript);
}

async function checkChromium(name, run, pool) {
  const { browser } = await pool.native([FLAGS]);
  const page = await browser.newPage();
  const tab = new Tab(page, pool.server.newWorld(), await nativeDriver(page), true);
  await records.takeLive(name, browser, await transcriptOf(tab, run));
  await page.close();
}

async function checkOurs(name, run, session) {
  const tab = await session.newTab();
  await session.answerWithoutWindows(tab);
  await turnOn(tab);
  expect(await transcriptOf(tab, run)).toEqual(records.of(run.oursIsLike ?? name));
  await session.reset();
}

for (const [name, run] of [
  ['the page API', pageApi],
  ['a well-known file only on the subdomain', wellKnown('good', 'missing', true)],
  ['a well-known file only on the apex', wellKnown('missing', 'good', true)],
  ['a subdomain with two URLs gives way to the apex', wellKnown('two', 'good', true)],
  ['a subdomain that names another config overrules the apex', overruledApex],
  ['no well-known file', wellKnown('missing', 'missing', false)],
  ['two providers in active mode', severalActive],
]) {
  records.add(name);
  test(`${name} [native]`, FULL_ONLY, ({ pool }) => checkChromium(name, run, pool));
  for (const way of IS_RECORDING ? [] : ['node', ...BROWSERS]) {
    test(`${name} [${way}]`, way === 'node' ? {} : FULL_ONLY, async ({ pool }) =>
      checkOurs(name, run, await pool.session(way)),
    );
  }
}
