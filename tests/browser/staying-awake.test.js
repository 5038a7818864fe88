// The background stays awake for ten minutes after a navigation. In Chromium that keeps the back/forward cache.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { openAsPerson } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { waitForNotice } from '../harness/notice.js';

/** Longer than a browser lets a background idle. */
const READING_MS = 45_000;

async function followLink(t) {
  await t.page.evaluate('window.wasHere = true');
  await t.page.goto(t.world.origin('next'));
}

async function expectBackFromCache(t) {
  await t.page.evaluate('void setTimeout(() => history.back())');
  await expect.poll(() => t.page.evaluate('location.origin').catch(() => '')).toBe(t.rp);
  expect(await t.page.evaluate('window.wasHere')).toBe(true);
}

inEachBrowser(
  (it, name) => {
    it.slow('the background stays awake while a page is read, and Back finds that page', async (t, _, s) => {
      await t.page.goto(t.rp);
      await sleep(READING_MS);
      expect(await s.background.isRunning()).toBe(true);
      await followLink(t);
      // Puppeteer turns Firefox's cache off.
      if (name === 'chromium') await expectBackFromCache(t);
    });

    it.slow('and no longer than its time', async (t, _, s) => {
      await s.setTimeAwake(1000);
      await t.page.goto(t.rp);
      await expect.poll(() => s.background.isRunning(), { timeout: 90_000, interval: 2000 }).toBe(false);
    });

    if (name !== 'chromium') return;
    it("a call that waits in one tab leaves another's page in the cache", async (t, _, s) => {
      const caller = await s.newTab();
      await openAsPerson(caller, s);
      // A provider's first login status changes our listeners.
      await sleep(1000);
      await t.page.goto(t.rp);
      await followLink(t);
      await caller.page.bringToFront();
      await caller.get();
      await waitForNotice(caller.page);
      await t.page.bringToFront();
      await expectBackFromCache(t);
    });
  },
  { isolateSites: true },
);
