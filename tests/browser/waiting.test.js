// These tests mostly wait, so the browsers wait side by side.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, vi } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { waitForNotice } from '../harness/notice.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html, WELL_KNOWN } from '../harness/world.js';

const hang = () => undefined;

function drip(_, response) {
  const timer = setInterval(() => response.write(' '), 1000);
  response.on('close', () => clearInterval(timer)).writeHead(200, { 'Content-Type': 'application/json' });
}

async function providersThatNeverFinish(s, passTime = () => sleep(15_000)) {
  const checks = [];
  for (const [endpoint, respond] of Object.entries({
    'well-known': hang,
    config: drip,
    accounts: hang,
    disconnect: drip,
    assertion: hang,
  })) {
    const t = await s.newTab();
    await t.open({ status: '' });
    if (endpoint === 'disconnect') await t.signIn();
    const path = { 'well-known': WELL_KNOWN, config: '/config.json' }[endpoint] ?? `/${endpoint}`;
    t.world.serve(path, respond);
    const call = await (endpoint === 'disconnect' ? t.disconnect() : t.get());
    if (endpoint === 'assertion') await t.select();
    await expect.poll(() => t.world.received(path)).toHaveLength(1);
    checks.push(async () => {
      if (endpoint === 'assertion') await t.dismiss('Error');
      await call.fails(endpoint === 'assertion' ? 'IdentityCredentialError' : 'NetworkError', `${endpoint}-timeout`);
    });
  }
  await passTime();
  for (const check of checks) await check();
  await s.expectNothingLeft();
}

async function dialogLeftOpen(s) {
  await s.setTimeAwake(0);
  const guarded = await s.newTab();
  guarded.world.serve(guarded.rp, html('', { 'Content-Security-Policy': "connect-src 'self'" }));
  await guarded.open();
  const t = await s.newTab();
  await t.open();
  const call = await t.get();
  await t.dialog();
  await sleep(62_000);
  await t.fedcm.selectAccount(0);
  expect(await call.result()).toMatchObject({ token: 'token of alice' });

  await expect.poll(() => s.background.isRunning(), { timeout: 90_000, interval: 2000 }).toBe(false);
  await (await guarded.get()).fails('NetworkError', 'csp-connect-src');
  expect((await t.log()).map(({ result }) => result)).toContain('IdentityCredential (isAutoSelected: false)');
}

/** In real time: a minute until the call rests, and half a minute until the browser stops the background. */
async function noticeLeftHidden(s) {
  await s.setTimeAwake(0);
  const t = await s.newTab();
  await t.open();
  await s.hideAutomation(t);
  const call = await t.get();
  await waitForNotice(t.page);
  await s.hideTab(t);
  await expect.poll(() => s.background.isRunning(), { timeout: 150_000, interval: 2000 }).toBe(false);
  expect(await call.isPending()).toBe(true);
  await t.page.bringToFront();
  await waitForNotice(t.page);
  expect(t.world.fedcmRequests).toEqual([]);
}

const inAllBrowsers = (title, run) =>
  test(title, { ...FULL_ONLY, timeout: 240_000 }, async ({ pool }) => {
    const sessions = await Promise.all(BROWSERS.map((name) => pool.session(name)));
    await Promise.all(sessions.map((s) => run(s).finally(() => s.reset())));
  });

const NEVER_FINISH = 'a provider that hangs or drips fails at the limit, at every endpoint';

test(`node: ${NEVER_FINISH}`, async ({ pool }) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  await providersThatNeverFinish(await pool.session('node'), () => vi.advanceTimersByTimeAsync(20_000));
});

inAllBrowsers(NEVER_FINISH, providersThatNeverFinish);
inAllBrowsers('a dialog left for over a minute completes, and only then may the background sleep', dialogLeftOpen);
inAllBrowsers('a notice in a hidden tab lets the background sleep, and is back with the tab', noticeLeftHidden);
