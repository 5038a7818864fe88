import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { openDevTools } from '../harness/devtools.js';
import { BROWSERS } from '../harness/launch.js';
import { click, exists, textOf, waitFor } from '../harness/pages.js';
import { installForPrivate, openPrivate } from '../harness/private.js';
import { filesHolding } from '../harness/profile-files.js';
import { FULL_ONLY } from '../harness/suite.js';
import { ALICE } from '../harness/world.js';

/** Each row's call and outcome, newest first. */
const rowsIn = (panel) =>
  panel.evaluate(() =>
    [...document.querySelectorAll('.entry')].map(
      (row) => `${row.querySelector('strong').textContent} ${row.querySelector('.outcome').textContent}`,
    ),
  );
const expectRows = (panel, rows) => expect.poll(() => rowsIn(panel)).toEqual(rows);
const statusesIn = (panel) =>
  panel.evaluate(() =>
    Object.fromEntries(
      [...document.querySelectorAll('select[name=status]')].map((select) => [
        select.closest('tr').cells[0].textContent,
        select.value,
      ]),
    ),
  );
const choose = (panel, selector, value) =>
  panel.evaluate(
    (css, chosen) => {
      const select = Object.assign(document.querySelector(css), { value: chosen });
      select.dispatchEvent(new Event('change', { bubbles: true }));
    },
    selector,
    value,
  );
const failSilently = async (t) => (await t.get({ mediation: 'silent' })).fails('NetworkError');
const SILENT = 'get silent-not-possible';

async function openPanel(s, t) {
  await t.page.bringToFront();
  const devTools = await openDevTools(s, t);
  return { ...devTools, panel: await devTools.showPanel() };
}

inEachBrowser(
  (it) => {
    it.firefox(
      "the panel shows its tab's calls and no other's, with a cause before the page has its answer",
      async (t, world, s) => {
        const other = await s.newTab();
        await other.open();
        await t.open();
        await failSilently(t);
        const { panel } = await openPanel(s, t);
        const header = `header ${world.idp} is logged-in`;
        await expectRows(panel, [SILENT, header]);

        await failSilently(other);
        await s.fedcm.setSettings({ rejectionDelay: true });
        await s.drawLongestDelays();
        world.serve('/accounts', { status: 500, body: 'Out of order' });
        const call = await t.get();
        await t.dismiss('ConfirmIdpLogin');
        await expectRows(panel, ['get accounts-http-error', SILENT, header]);
        await call.result();
        const delayed = await t.get({ providers: [t.provider({}, world.origin('absent'))] });
        await expect.poll(() => textOf(panel, '.finding')).toContain('cooldown');
        expect([await delayed.isPending(), await textOf(panel, '.result')]).toEqual([true, 'Pending…']);

        await click(panel, '[name=clear]');
        await expect.poll(() => textOf(panel)).toContain('No FedCM calls in this tab yet');
        expect([(await t.log()).length, (await other.log()).length]).toEqual([0, 2]);
        await click(panel, '[name=undo]');
        await expect.poll(() => rowsIn(panel)).toHaveLength(4);
      },
    );

    it.slow('the panel has the state that bears on the page, and its switches work', async (t, world, s) => {
      const other = await s.newTab();
      await other.open();
      await other.signIn();
      await t.open();
      const { panel } = await openPanel(s, t);
      await click(panel, 'a[href="#state"]');
      await expect.poll(() => textOf(panel)).toContain(`What is stored for ${t.rp}`);
      expect(await statusesIn(panel)).toEqual({});

      await t.signIn();
      await expect.poll(() => textOf(panel, '[aria-label="Connected accounts"]')).toContain('alice');
      await t.get();
      await t.dismiss();
      await click(panel, '[name=lift]');
      await expect.poll(() => exists(panel, '[name=lift]')).toBe(false);
      expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ token: 'token of alice' });
      // That sign-in's cooldown widens a column, which moves the switch.
      await waitFor(panel, '[name=lift]');
      expect(await textOf(panel)).not.toContain(`${other.world.id}.test`);
      await expectAccessible(panel);

      await click(panel, '[name=silentAccess]');
      await click(panel, '[name=remove]');
      await expect.poll(() => textOf(panel, '[aria-label="Connected accounts"]')).toContain('Nothing is stored');
      const stored = async () => (await s.command('getState'))[0].sites.find(({ origin }) => origin === t.rp);
      expect(await stored()).toMatchObject({ silentAccess: false, connections: [], dismissals: 0 });
      await choose(panel, '[name=status]', 'logged-out');
      await expect.poll(() => statusesIn(panel)).toEqual({ [world.idp]: 'logged-out' });
      await (await t.get()).fails('NetworkError', 'idp-logged-out');
      await choose(panel, '[name=status]', 'unknown');
      await expect.poll(() => statusesIn(panel)).toEqual({ [world.idp]: 'unknown' });

      await other.page.goto(`${world.idp}/session?status=logged-in&next=${other.rp}`);
      await expect.poll(() => statusesIn(panel)).toEqual({ [world.idp]: 'logged-in' });
      await t.page.goto(other.rp);
      await expect.poll(() => statusesIn(panel)).toEqual({ [other.idp]: 'logged-in' });
    });

    it.slow("the panel's checker starts from the page's call, and from a failed entry", async (t, world, s) => {
      await t.open();
      world.serve('/assertion', { json: { error: { code: 'access_denied' } } });
      const { panel } = await openPanel(s, t);
      const call = await t.get();
      await t.select();
      await t.dismiss('Error');
      await call.result();
      await waitFor(panel, '[name=check]');
      await expectAccessible(panel);

      await click(panel, 'a[href="#checker"]');
      const typed = () =>
        panel.evaluate(() => [...document.querySelectorAll('.field input')].map(({ value }) => value));
      await expect.poll(typed).toEqual(expect.arrayContaining([t.provider().configURL, 'client', t.rp]));
      await click(panel, 'a[href="#log"]');
      await click(panel, '[name=check]');
      await waitFor(panel, '[aria-label=Report] [data-code=assertion-error]');
    });

    it.slow('the panel follows the theme of DevTools', async (t, _, s) => {
      await t.open();
      const { panel, setTheme } = await openPanel(s, t);
      const background = () => panel.evaluate(() => getComputedStyle(document.body).backgroundColor);
      await setTheme('dark');
      await expect.poll(background).toBe('rgb(32, 33, 36)');
      await setTheme('light');
      await expect.poll(background).toBe('rgb(255, 255, 255)');
    });

    it.slow(
      'DevTools cost nothing until the panel is chosen, and the panel lets the background sleep',
      async (t, _, s) => {
        await t.open();
        await t.page.bringToFront();
        await failSilently(t);
        // The log is saved after a second.
        await expect
          .poll(() => s.inExtension(({ storage }) => storage.session.get('log').then(JSON.stringify)))
          .toContain(t.rp);
        await s.background.sleep();
        const devTools = await openDevTools(s, t);
        await sleep(1000);
        expect(await s.background.isRunning()).toBe(false);

        const panel = await devTools.showPanel();
        await expect.poll(() => rowsIn(panel)).toContain(SILENT);
        await waitFor(panel, '[name=rejectionDelay]');
        await s.background.sleep();
        await sleep(2000);
        expect(await s.background.isRunning()).toBe(false);
        await failSilently(t);
        await expect.poll(async () => (await rowsIn(panel)).slice(0, 2)).toEqual([SILENT, SILENT]);
      },
    );

    it.slow('a page gets the same with the panel open as without it', async (t, _, s) => {
      const lines = [];
      t.page.on('console', (message) => lines.push(message.text()));
      async function observe() {
        await t.open();
        const failure = await failSilently(t);
        await expect.poll(() => lines).not.toEqual([]);
        const page = await t.page.evaluate(() => ({
          globals: Object.getOwnPropertyNames(window).sort(),
          markup: document.documentElement.outerHTML,
          resources: performance.getEntriesByType('resource').filter(({ name }) => !name.endsWith('.ico')).length,
        }));
        return { failure, lines: lines.splice(0), ...page };
      }
      await t.open();
      const devTools = await openDevTools(s, t);
      const without = await observe();
      const panel = await devTools.showPanel();
      await click(panel, 'a[href="#state"]');
      expect(await observe()).toEqual(without);
      await expect.poll(() => statusesIn(panel)).toEqual({ [t.idp]: 'logged-in' });
    });
  },
  { isolateSites: true },
);

test.for(BROWSERS)("%s: the panel shows a private tab's calls, and stores none", FULL_ONLY, async (name) => {
  const userDataDir = mkdtempSync(join(tmpdir(), 'fedcm-profile-'));
  await withOwnBrowser(name, async (start, server) => {
    const s = await start({ userDataDir, install: (browser) => installForPrivate(name, browser) });
    const normal = await s.newTab();
    await normal.open();
    const world = server.newWorld();
    const t = await openPrivate(s, world, '/private');
    const { panel, close } = await openPanel(s, t);
    await waitFor(panel, '[name=rejectionDelay]');
    expect(await exists(panel, '[name=revealSecrets]')).toBe(name === 'firefox');
    await t.open();
    await failSilently(t);
    const header = `header ${world.idp} is logged-in`;
    await expectRows(panel, [SILENT, header]);
    await s.background.sleep();
    await failSilently(t);
    await expectRows(panel, [SILENT, SILENT, header]);

    await click(panel, 'a[href="#state"]');
    await expect.poll(() => statusesIn(panel)).toEqual({ [world.idp]: 'logged-in' });
    await choose(panel, '[name=status]', 'logged-out');
    await expect.poll(() => statusesIn(panel)).toEqual({ [world.idp]: 'logged-out' });

    // Only the private window has this provider's cookies.
    world.serve('/accounts', ({ headers }) => ({ json: { accounts: headers.cookie ? [ALICE] : [] } }));
    await click(panel, 'a[href="#checker"]');
    await expect.poll(() => panel.evaluate(() => document.querySelector('[name=clientId]')?.value)).toBe('client');
    await click(panel, '[type=submit]');
    await waitFor(panel, '[data-check=accounts][data-status=passed]');

    const stored = () =>
      s.inExtension(async ({ storage }) => [await storage.local.get(null), await storage.session.get('log')]);
    await expect.poll(async () => JSON.stringify(await stored())).toContain(`${normal.idp} is logged-in`);
    expect(JSON.stringify([await stored(), await s.fedcm.getLog()])).not.toContain(`-${world.id}.test`);

    await close();
    // A background that has just started holds private calls for five seconds, for a panel that is reconnecting.
    await sleep(5000);
    await failSilently(t);
    const reopened = (await openPanel(s, t)).panel;
    await waitFor(reopened, '[name=rejectionDelay]');
    await failSilently(t);
    await expect.poll(async () => rowsIn(reopened)).toEqual([SILENT]);
    await s.browser.close();
    expect(filesHolding(userDataDir, `-${world.id}.test`)).toEqual([]);
  }).finally(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
});
