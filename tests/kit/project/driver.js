// Run by tarball.test.js in a project of its own, with one way as its argument.
import assert from 'node:assert/strict';
import { launchPuppeteer } from 'fedcm-mediator/automation';
import { startDemo } from 'fedcm-mediator/test-idp';
import puppeteer from 'puppeteer-core';

const way = process.argv[2];
const native = way === 'native';
const demo = await startDemo();
const { browser, fedcm } = await launchPuppeteer(puppeteer, { browser: native ? 'chromium' : way, native });
const refuses = (promise, code, message) => assert.rejects(promise, { name: 'AutomationError', code, message });
const provider = { configURL: demo.idp.configURL, clientId: demo.clientId };
const get = (page, change) =>
  page.evaluate(`window.stop = new AbortController(); window.result = navigator.credentials
    .get({ identity: { providers: [${JSON.stringify({ ...provider, ...change })}] }, mediation: 'required', signal: stop.signal })
    .then(({ token }) => token, ({ name }) => name); 0`);

try {
  assert.equal(fedcm.isNative, native);
  await fedcm.setDelayEnabled(false);
  const page = await browser.newPage();
  await page.goto(demo.idp.sessionURL(['alice', 'demo-user', 'demo-phone'], demo.url));

  await get(page, { configURL: `${demo.idp.origin}/missing.json` });
  await refuses(
    fedcm.waitForDialog({ timeout: 3000 }),
    'timeout',
    native ? /Chromium's reason: Config/ : /config-http-error/,
  );

  await get(page);
  await fedcm.waitForDialog();
  await page.evaluate('stop.abort(), result');
  while (await fedcm.getDialogType().catch(() => false));
  await refuses(fedcm.getAccountList(), 'no such alert', /No FedCM dialog/);

  await get(page);
  await fedcm.waitForDialog();
  assert.deepEqual(
    (await fedcm.getAccountList()).map(({ name }) => name),
    ['Alice Example', 'demo_user', '+1 555 0100'],
  );
  await refuses(fedcm.selectAccount('zoe'), 'invalid argument', /It has: alice, demo-user/);
  await refuses(fedcm.forSite('https://other.example').getTitle(), 'no such alert', /No FedCM dialog/);
  await refuses(fedcm.clickDialogButton('ErrorGotIt'), 'no such alert', /has no ErrorGotIt/);
  await fedcm.selectAccount('demo-user');
  assert.equal((await demo.idp.verify(await page.evaluate('result'), demo.clientId)).sub, 'demo-user');
  assert.equal(await fedcm.explainLastFailure(), undefined);

  await refuses(fedcm.waitForProviderWindow({ timeout: 100 }), 'timeout', /No window of a provider/);
  await get(page, { params: { scope: 'calendar' } });
  await fedcm.waitForDialog();
  await fedcm.selectAccount('alice');
  await (await fedcm.waitForProviderWindow()).click('#allow');
  assert.equal((await demo.idp.verify(await page.evaluate('result'), demo.clientId)).scope, 'calendar');

  if (native) {
    for (const command of ['addReturningUser', 'setLoginStatus', 'resetState', 'setSettings', 'getLog'])
      await refuses(fedcm[command](), 'unsupported operation', new RegExp(`has no ${command}`));
  } else
    await refuses(fedcm.setSettings({ rejectionDelai: false }), 'invalid argument', /Did you mean "rejectionDelay"/);

  if (way === 'chromium') {
    const other = await (await browser.createBrowserContext()).newPage();
    await other.goto(demo.url);
    await refuses(fedcm.waitForDialog({ timeout: 100 }), 'timeout', /is in another browser context/);
    await fedcm.setSettings({ mediate: 'fallback' });
    await refuses(fedcm.waitForDialog({ timeout: 100 }), 'timeout', /has stepped aside/);
  }
  console.log('Done');
} finally {
  await Promise.all([browser.close(), demo.close()]);
}
