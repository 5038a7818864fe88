// Chromium writes cookies to disk up to 30 s after extension storage, so a crash can take back the latest markers.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../harness/property.js';
import { CookieProfile, IDP, moveClock, RP } from './cookie-profile.js';

const EARLIER = 'https://earlier.example';

test('a marker that never reached the disk is no clearing, however often, and a later clearing is', async () => {
  const browser = new CookieProfile();
  await browser.connect(EARLIER);
  const crash = await browser.saveCookies();
  await browser.connect(RP);
  for (let count = 0; count < 2; count++) {
    await crash();
    expect(await browser.connected()).toEqual([EARLIER, RP]);
  }
  browser.cookies.clear('rp.example');
  expect(await browser.connected()).toEqual([EARLIER]);
});

test("nor is one that was set again after a provider's Clear-Site-Data", async () => {
  const browser = new CookieProfile();
  await browser.connect();
  moveClock(1000);
  await browser.profile.expectSiteToClearCookies(IDP);
  browser.cookies.clear('idp.example');
  const crash = await browser.saveCookies();
  await browser.profile.refresh();
  moveClock(20_000);
  await crash();
  expect(await browser.connected()).toEqual([RP]);
});

test.for([
  ['one site', 'rp.example', [EARLIER]],
  ['all sites', undefined, []],
])('clearing %s right after a sign-in is noticed after a restart', async ([, host, left]) => {
  const browser = new CookieProfile();
  await browser.connect(EARLIER);
  await browser.connect(RP);
  browser.cookies.clear(host);
  browser.restart();
  expect(await browser.connected()).toEqual(left);
});

test('under any order of sign-ins, clearings and crashes, just what was cleared is gone', () => {
  const site = fc.constantFrom('a.example', 'b.example', 'c.example');
  const step = fc.oneof(fc.record({ signIn: site }), fc.record({ clear: site }), fc.constantFrom('save', 'crash'));
  return check(
    fc.asyncProperty(fc.array(step, { maxLength: 20, size: 'max' }), async (steps) => {
      const browser = new CookieProfile();
      await browser.connect(EARLIER);
      const expected = new Set([EARLIER]);
      let crash = await browser.saveCookies();
      for (const next of steps) {
        if (next.signIn) {
          await browser.connect(`https://${next.signIn}`);
          expected.add(`https://${next.signIn}`);
        }
        if (next.clear) {
          browser.cookies.clear(next.clear);
          expected.delete(`https://${next.clear}`);
        }
        if (next.clear || next === 'save') crash = await browser.saveCookies();
        if (next !== 'crash') continue;
        await crash();
        // As at every start of the browser.
        await browser.profile.refresh();
      }
      expect(new Set(await browser.connected())).toEqual(expected);
    }),
    100,
  );
});
