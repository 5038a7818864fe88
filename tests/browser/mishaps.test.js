// State after a full or damaged storage, and a wrong clock.
import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { test } from '../harness/pool.js';
import { markersIn } from '../harness/state.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { manySites } from '../harness/world.js';

const HOUR = 3600_000;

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
      await t.fedcm.setLoginStatus(t.idp, 'logged-out');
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
      const t = new Tab(await context.newPage(), server.newWorld(), s.fedcm);
      await t.open();
      await t.signIn();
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
