// State after a crash, a full or damaged storage, and a wrong clock.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { test } from '../harness/pool.js';
import { clearCookies, stored } from '../harness/state.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { manySites } from '../harness/world.js';

const HOUR = 3600_000;

const markersIn = (s, storeId) =>
  s.inExtension(
    ({ cookies }, store) => cookies.getAll({ name: 'fedcm-mediator-marker', ...store }),
    storeId ? { storeId } : {},
  );

async function damageStorage(s) {
  await s.inExtension(async ({ storage }) => {
    const keys = Object.keys(await storage.local.get(null)).filter((key) => key !== 'settings');
    await storage.local.set(Object.fromEntries(keys.map((key) => [key, 'junk'])));
  });
  await s.background.sleep();
}

inEachBrowser(
  (it) => {
    it('"Reset all" removes the markers that damaged storage has forgotten', async (t, world, s) => {
      await t.open();
      await t.signIn();
      await damageStorage(s);
      await t.fedcm.setLoginStatus(t.idp, 'logged-in');
      const hosts = world.normalize((await markersIn(s)).map(({ domain }) => domain));
      expect(hosts.filter((host) => host.endsWith('.test')).sort()).toEqual(['idp.test', 'idp.test', 'rp.test']);
      await s.fedcm.resetState();
      expect(await markersIn(s)).toEqual([]);
    });

    it.logic('a pause from a clock that was ahead has one corrected end, wherever it is shown', async (t, _, s) => {
      const site = { version: 2, dismissals: 1, promptCooldownUntil: Date.now() + 500 * 24 * HOUR };
      await s.inExtension(({ storage }, items) => storage.local.set(items), { [`default|site|${t.rp}`]: site });
      await s.background.sleep();
      await t.open();
      await (await t.get()).fails('NetworkError', 'cooldown');
      const latest = Date.now() + 2 * HOUR;
      const { tabId } = (await s.fedcm.getLog()).at(-1);
      const end = (await s.command('getTab', { tabId })).site.promptCooldownUntil;
      expect(end).toBeLessThanOrEqual(latest);
      await s.background.sleep();
      expect((await s.command('getState'))[0].sites).toMatchObject([{ promptCooldownUntil: end }]);
    });
  },
  { windowless: true },
);

test.runIf(BROWSERS.includes('firefox'))('firefox: "Reset all" reaches containers, also removed ones', FULL_ONLY, () =>
  withOwnBrowser('firefox', async (start, server) => {
    const s = await start();
    const contexts = [await s.browser.createBrowserContext(), await s.browser.createBrowserContext()];
    for (const context of contexts) {
      await new Tab(await context.newPage(), server.newWorld(), s.fedcm).open();
      await s.command('getState');
    }
    const [, { profile }] = await s.command('getState');
    await contexts[1].close();
    await damageStorage(s);
    expect(await markersIn(s, profile)).toHaveLength(2);
    await s.fedcm.resetState();
    expect(await markersIn(s, profile)).toEqual([]);
    expect(Object.keys(await s.inExtension(({ storage }) => storage.local.get(null)))).toEqual(['settings']);
  }),
);

test.for(BROWSERS)('%s: an import past the quota changes nothing, and says so', FULL_ONLY, (name) =>
  withOwnBrowser(name, async (start) => {
    const s = await start({ prefs: { 'dom.quotaManager.temporaryStorage.fixedLimit': 4096 } });
    await s.fedcm.setLoginStatus('https://idp.example', 'logged-in');
    const before = await s.command('exportState');
    const backup = JSON.parse(before);
    const huge = manySites(110, 'https://idp.example');
    for (const { connections } of huge) connections[0].accountId = randomBytes(75_000).toString('base64');
    backup.settings.strict = true;
    backup.profiles = [
      { profile: 'default', logins: [], sites: manySites(3, 'https://idp.example') },
      { profile: 'firefox-container-1', logins: [], sites: huge },
    ];
    const error = await s.command('importState', { text: JSON.stringify(backup) }).catch(String);
    await s.background.sleep();
    expect(await s.command('exportState')).toBe(before);
    expect(error).toMatch(/Nothing was imported.*quota/i);
  }),
);

describe.runIf(BROWSERS.includes('chromium'))('chromium: right after a sign-in', () => {
  /** Signs in, lets `end` end the browser, and resolves to what is stored at the next start. */
  async function stateAfter(end, preferences = {}) {
    const userDataDir = mkdtempSync(join(tmpdir(), 'fedcm-profile-'));
    mkdirSync(join(userDataDir, 'Default'));
    writeFileSync(join(userDataDir, 'Default', 'Preferences'), JSON.stringify(preferences));
    let state;
    await withOwnBrowser('chromium', async (start, server) => {
      const world = server.newWorld();
      const first = await start({ userDataDir });
      await (await first.newTab(world)).open();
      await stored(first, world);
      // That puts the provider's cookies on disk, as they are for a user who logged in a while ago.
      await first.browser.close();

      const second = await start({ userDataDir });
      const t = await second.newTab(world);
      await t.open();
      await t.signIn();
      await end(second, t);
      state = await stored(await start({ userDataDir }), world);
    }).finally(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
    return state;
  }

  async function crash({ browser }) {
    const exited = once(browser.process(), 'exit');
    // The whole group, since the process that holds the cookies would save them when it loses its parent.
    process.kill(-browser.process().pid, 'SIGKILL');
    await exited;
  }
  const quit = ({ browser }) => browser.close();
  const logins = ['https://idp.test logged-in'];

  test('a crash keeps the connection', FULL_ONLY, async () => {
    expect(await stateAfter(crash)).toEqual({ logins, connections: ['https://rp.test https://idp.test'] });
  });

  test("clearing the site's cookies and quitting drops it", FULL_ONLY, async () => {
    const clearAndQuit = (s, t) => clearCookies(s, new URL(t.rp).host).then(() => quit(s));
    expect(await stateAfter(clearAndQuit)).toEqual({ logins, connections: [] });
  });

  test('a browser that clears cookies as it quits drops everything', FULL_ONLY, async () => {
    const SESSION_ONLY = 4;
    const preferences = { profile: { default_content_setting_values: { cookies: SESSION_ONLY } } };
    expect(await stateAfter(quit, preferences)).toEqual({ logins: [], connections: [] });
  });
});
