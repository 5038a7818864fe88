import { startDemo } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished, test } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { launchPlain } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { click, textOf } from '../harness/pages.js';

async function openDemo(page) {
  const demo = await startDemo();
  onTestFinished(demo.close);
  await page.goto(demo.startURL);
  // Puppeteer may lose hold of a cross-site frame that loads at the same moment as another.
  await page.evaluate(async () => {
    for (const frame of document.querySelectorAll('iframe'))
      await new Promise((onload) => frame.replaceWith(Object.assign(frame.cloneNode(), { onload })));
  });
  return demo;
}
const expectResult = (frame, text) => expect.poll(() => textOf(frame, '#result')).toContain(text);

test("the demo works with Chromium's own FedCM", async () => {
  const browser = await launchPlain('chromium');
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const fedcm = await nativeDriver(page);
  await openDemo(page);
  await page.click('#passive');
  await fedcm.waitForDialog();
  await fedcm.selectAccount(1);
  await expectResult(page, 'Signed in as Bob Sample');
});

test('the test provider refuses what does not come from FedCM or from the client', async () => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  const [cookie] = (await fetch(demo.idp.sessionURL(['alice']), { redirect: 'manual' })).headers
    .get('set-cookie')
    .split(';');
  const body = new URLSearchParams({ client_id: demo.clientId, account_id: 'alice' });
  const post = async (headers) =>
    (
      await fetch(`${demo.idp.origin}/fedcm/assertion`, { method: 'POST', body, headers: { cookie, ...headers } })
    ).json();
  const good = { origin: new URL(demo.url).origin, 'sec-fetch-dest': 'webidentity' };
  expect(await post({ ...good, 'sec-fetch-dest': 'empty' })).toMatchObject({ error: { error: 'invalid_request' } });
  expect(await post({ ...good, origin: 'https://evil.example' })).toMatchObject({
    error: { error: 'unauthorized_client' },
  });
  const { token } = await post(good);
  const verified = await fetch(`${demo.url}verify`, {
    method: 'POST',
    body: new URLSearchParams({ token, configURL: demo.idp.configURL }),
  });
  expect((await verified.json()).error).toContain('nonce');
  demo.idp.reset();
  expect(await post(good)).toMatchObject({ error: { error: 'access_denied' } });
});

inEachBrowser(
  (it) => {
    it.slow('the demo shows each part of the protocol', async (t, _, s) => {
      const demo = await openDemo(t.page);
      const press = async (id) => {
        await t.page.bringToFront();
        await click(t.page, `#${id}`);
      };
      await press('both');
      expect((await t.select(0)).ids).toEqual(['alice', 'bob', 'carol']);
      await expectResult(t.page, 'Signed in as Alice Example.');
      const personal = await t.frameAt(`${demo.idp.origin}/button?client_id=demo`);
      await expect.poll(() => textOf(personal).catch(() => '')).toContain('welcome back, Alice Example');
      await press('silent');
      await expectResult(t.page, 'automatically');
      await press('disconnect');
      await expectResult(t.page, 'Disconnected alice');

      await press('error');
      await t.select();
      await t.dismiss('Error');
      await expectResult(t.page, 'IdentityCredentialError (access_denied)');
      await press('continuation');
      await t.select();
      await click(await s.findPage('/consent'), '#allow');
      await expectResult(t.page, '"scope": "calendar"');

      await press('login-hint');
      await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
      await click(await s.findPage('/login'), 'button[value="demo-user"]');
      await t.select();
      await expectResult(t.page, 'Signed in as demo-user');

      const widget = await t.frameAt(`${demo.url.replace('127.0.0.1', 'widget.localhost')}widget`);
      // Right after a scroll, Chromium can send a click past a frame of another process. A key goes to the focus.
      await widget.focus('button');
      await t.page.keyboard.press('Enter');
      expect((await t.select()).subtitle).toBe('127.0.0.1 embeds content from widget.localhost');
      await expectResult(widget, 'Signed in as');
    });

    it.firefox("the driver gives the draft's errors, and a cause when no dialog comes", async (t, world) => {
      const { fedcm } = t;
      for (const command of ['getDialogType', 'getTitle', 'getAccountList', 'cancelDialog'])
        await expect(fedcm[command]()).rejects.toMatchObject({ code: 'no such alert' });
      await expect(fedcm.selectAccount(0)).rejects.toMatchObject({ code: 'no such alert' });
      await t.open();
      await fedcm.setLoginStatus(t.idp, 'logged-out');
      await (await t.get()).result();
      await expect(fedcm.waitForDialog({ timeout: 100 })).rejects.toThrow(/^timeout: .*\[idp-logged-out\].*Fix:/);

      await fedcm.setLoginStatus(t.idp, 'unknown');
      const call = await t.get();
      await fedcm.waitForDialog();
      const invalid = [
        () => fedcm.selectAccount(1),
        () => fedcm.selectAccount(-1),
        () => fedcm.selectAccount('0'),
        () => fedcm.clickDialogButton('x'),
        () => fedcm.setDelayEnabled('no'),
        () => fedcm.setLoginStatus(t.idp, 'x'),
      ];
      for (const command of invalid) await expect(command()).rejects.toMatchObject({ code: 'invalid argument' });
      await expect(fedcm.clickDialogButton('ConfirmIdpLoginContinue')).rejects.toMatchObject({ code: 'no such alert' });
      await expect(fedcm.forSite(world.origin('other')).getDialogType()).rejects.toMatchObject({
        code: 'no such alert',
      });
      await fedcm.forSite(t.rp).cancelDialog();
      await call.fails('NetworkError', 'dismissed');
      await fedcm.resetCooldown();
      await t.signIn();
    });

    it.slow('a tab that is opened while a dialog is open does not go with it', async (t, _, s) => {
      await t.open();
      await t.get();
      await t.dialog();
      const other = await s.newTab();
      await t.page.close();
      await s.expectNothingLeft();
      await other.open();
      await other.signIn();
    });
  },
  { isolateSites: true },
);
