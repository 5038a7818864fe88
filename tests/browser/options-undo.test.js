import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, exists, textOf, waitFor } from '../harness/pages.js';
import { manySites } from '../harness/world.js';
import { isInSight, logCall, store, type } from './options-steps.js';

const IDP = 'https://idp.example';
const UNDO = 'button[name="undo"]';

const expectSaid = (page, text) => expect.poll(() => textOf(page, 'footer [role="status"]')).toContain(text);
const countOf = (page, selector) => page.evaluate((css) => document.querySelectorAll(css).length, selector);

/** Firefox takes two quick clicks for a double one, unless the pointer has moved between them. */
async function clickOnce(page, selector) {
  await page.mouse.move(1, 1);
  await click(page, selector);
}

/** As slow as a person's, so that the page has changed by its second half. */
async function doubleClick(page, selector) {
  await clickOnce(page, selector);
  await sleep(250);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

async function pressUndoKeys(page) {
  await page.keyboard.down('Control');
  await page.keyboard.press('z');
  await page.keyboard.up('Control');
}

async function stateOf(s) {
  const [state] = await s.command('getState');
  return { ...state, sites: state.sites.toSorted((a, b) => a.origin.localeCompare(b.origin)) };
}

inEachBrowser((it) => {
  it.slow('a double click removes one row, and does not pass the confirmation of "Reset all"', async (_, __, s) => {
    await store(s, { sites: manySites(4, IDP) });
    const options = await s.openExtensionPage('/options.html#state');
    await doubleClick(options, 'button[name="remove"]');
    await expectSaid(options, 'Removed the connection');
    await doubleClick(options, 'button[name="reset-all"]');
    // Actions run in order, so this one's end shows that no other is under way.
    await clickOnce(options, UNDO);
    await expectSaid(options, 'Undone: Removed the connection');
    expect(await textOf(options)).toContain('Connected accounts (4)');
    expect(await exists(options, `${UNDO}[aria-disabled="true"]`)).toBe(true);
  });

  it.slow('each removal of state says what it took, and all can be undone in turn', async (_, __, s) => {
    const sites = manySites(3, IDP);
    sites[0].dismissals = 1;
    await store(s, {
      sites,
      logins: [IDP, 'https://other.example'].map((origin) => ({
        origin,
        status: 'logged-out',
        source: 'header',
        at: 1,
      })),
      registrations: [{ configUrl: 'https://me.example/fedcm.json', at: 1 }],
    });
    const options = await s.openExtensionPage('/options.html#state');
    const pressing = (name) => () => clickOnce(options, `button[name="${name}"]`);
    async function setUnknown() {
      await options.evaluate(() => document.querySelector('select[aria-label$="other.example"]').focus());
      await options.keyboard.press('u');
    }
    async function resetAll() {
      await pressing('reset-all')();
      await pressing('reset-all')();
    }
    const earlier = [];
    for (const [act, text] of [
      [pressing('remove'), 'Removed the connection of "user0" to https://site0.example.'],
      [pressing('unregister'), 'Removed the registered provider "https://me.example/fedcm.json".'],
      [pressing('lift'), 'Lifted the cooldowns of https://site0.example.'],
      [setUnknown, 'Removed the login status of https://other.example.'],
      [pressing('reset-origin'), `Reset ${IDP}, which removed 1 login status and 2 connected accounts.`],
      [resetAll, "Reset all state, which removed 3 sites' silent access."],
    ]) {
      earlier.unshift([text, await stateOf(s)]);
      await act();
      await expectSaid(options, text);
    }
    expect(await stateOf(s)).toEqual({ profile: 'default', logins: [], sites: [] });
    await expectAccessible(options);
    for (const [text, state] of earlier) {
      await clickOnce(options, UNDO);
      await expectSaid(options, `Undone: ${text}`);
      expect(await stateOf(s)).toEqual(state);
    }
    expect(await textOf(options)).toContain('Connected accounts (3)');
  });

  it.slow('far down the page the undo is in sight, moves no row, and has keys', async (_, __, s) => {
    await store(s, { sites: manySites(90, IDP) });
    const options = await s.openExtensionPage('/options.html#state');
    const row = (number) => `[aria-label="Connected accounts"] tr:nth-child(${number})`;
    const topOf = (selector) =>
      options.evaluate((css) => document.querySelector(css).getBoundingClientRect().y, selector);
    await waitFor(options, row(60));
    await options.evaluate((css) => document.querySelector(css).scrollIntoView({ block: 'center' }), row(60));
    const before = await topOf(row(59));
    await clickOnce(options, `${row(60)} button`);
    await expectSaid(options, 'Removed the connection');
    expect([await isInSight(options, UNDO), await topOf(row(59))]).toEqual([true, before]);
    await pressUndoKeys(options);
    await expect.poll(() => textOf(options)).toContain('Connected accounts (90)');

    await clickOnce(options, `${row(60)} button`);
    await expect.poll(() => textOf(options)).toContain('Connected accounts (89)');
    await type(options, 'input[name="accountId"]', 'typed');
    await pressUndoKeys(options);
    await options.keyboard.press('Tab');
    await options.keyboard.press('Tab');
    expect(await options.evaluate(() => document.activeElement.name)).toBe('undo');
    expect(await textOf(options)).toContain('Connected accounts (89)');
    await options.keyboard.press('Enter');
    await expect.poll(() => textOf(options)).toContain('Connected accounts (90)');
  });

  it.slow('origins that were removed from a setting come back, in any order and from any view', async (t, _, s) => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => `https://${name}.example`);
    await t.fedcm.setSettings({ disabledOrigins: [a, b, c] });
    const listed = async () => (await s.command('getSettings')).disabledOrigins;
    const options = await s.openExtensionPage('/options.html#settings');
    await doubleClick(options, `button[aria-label="Remove ${a}"]`);
    await clickOnce(options, `button[aria-label="Remove ${c}"]`);
    await expectSaid(options, `Removed ${c} from "Sites where FedCM is off".`);
    expect(await listed()).toEqual([b]);
    await clickOnce(options, 'a[href="#state"]');
    await clickOnce(options, 'footer summary');
    await expectAccessible(options);
    await clickOnce(options, 'button[name="undo-earlier"]');
    await expect.poll(listed).toEqual([a, b]);
    await clickOnce(options, UNDO);
    await expect.poll(listed).toEqual([a, b, c]);
  });

  it.slow('a cleared log can be shown again, until secrets are hidden', async (t, _, s) => {
    await t.fedcm.setSettings({ revealSecrets: true });
    await t.open();
    await s.command('clearLog');
    await logCall(t, 'first');
    const options = await s.openExtensionPage('/options.html');
    await waitFor(options, '.entry');
    await clickOnce(options, 'button[name="clear"]');
    await expectSaid(options, 'Cleared 1 entry from the log.');
    expect(await countOf(options, '.entry')).toBe(0);
    await clickOnce(options, UNDO);
    await expect.poll(() => countOf(options, '.entry')).toBe(1);
    await logCall(t, 'second');
    await options.bringToFront();
    await expect.poll(() => countOf(options, '.entry')).toBe(2);

    await clickOnce(options, 'button[name="clear"]');
    await expectSaid(options, 'Cleared 2 entries');
    await logCall(t, 'third');
    await options.bringToFront();
    await waitFor(options, '.entry');
    await clickOnce(options, 'button[name="clear"]');
    await expectSaid(options, 'Cleared 1 entry');
    await clickOnce(options, UNDO);
    await waitFor(options, '.entry');
    await t.fedcm.setSettings({ revealSecrets: false });
    await waitFor(options, `${UNDO}[aria-disabled="true"]`);
    await expect.poll(() => countOf(options, '.entry')).toBe(0);
  });
});
