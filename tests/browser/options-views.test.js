import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, exists, textOf, waitFor } from '../harness/pages.js';
import { manySites } from '../harness/world.js';
import { isInSight, logCall, store, type } from './options-steps.js';

const IDP = 'https://idp.example';

async function submit(page, texts) {
  for (const [name, text] of Object.entries(texts)) await type(page, `input[name="${name}"]`, text);
  await page.keyboard.press('Enter');
}

async function expectRefused(page, name, text, reason) {
  const error = `input[name="${name}"][aria-invalid="true"] + [role="alert"]`;
  await expect.poll(() => textOf(page, error)).toContain(reason);
  await expect.poll(() => isInSight(page, error)).toBe(true);
  expect(await page.evaluate((css) => document.querySelector(css).value, `input[name="${name}"]`)).toBe(text);
}

async function show(page, view, selector) {
  await click(page, `nav a[href="#${view}"]`);
  await waitFor(page, selector);
}

inEachBrowser((it) => {
  it.slow('forms below long tables show their errors beside the field, and take loopback as http', async (_, __, s) => {
    await store(s, { sites: manySites(100, IDP) });
    const options = await s.openExtensionPage('/options.html#state');
    await submit(options, { rp: '*.localhost', idp: 'a.example,b.example', accountId: '  ' });
    await expectRefused(options, 'rp', '*.localhost', 'Wildcards');
    await expectRefused(options, 'idp', 'a.example,b.example', 'one address');
    await expectRefused(options, 'accountId', '  ', 'more than spaces');
    await submit(options, { rp: 'localhost:3000', idp: '127.0.0.1:3000', accountId: ' alice ' });
    await expect.poll(() => textOf(options, 'footer')).toContain('Connected "alice"');
    expect(await exists(options, '[role="alert"]')).toBe(false);
    await submit(options, { origin: 'me@idp.example' });
    await expectRefused(options, 'origin', 'me@idp.example', 'Leave out');
    await submit(options, { origin: 'localhost:4000' });
    await expect.poll(() => textOf(options, 'footer')).toContain('Set http://localhost:4000 to logged-in.');
    const [{ logins, sites }] = await s.command('getState');
    expect(logins).toMatchObject([{ origin: 'http://localhost:4000' }]);
    expect(sites.find(({ origin }) => origin === 'http://localhost:3000').connections).toMatchObject([
      { idp: 'http://127.0.0.1:3000', accountId: 'alice' },
    ]);

    await show(options, 'settings', 'fieldset');
    await submit(options, { localNetwork: 'localhost:3000' });
    await submit(options, { skipWellKnown: '*.localhost' });
    await expectRefused(options, 'skipWellKnown', '*.localhost', 'Wildcards');
    await expect
      .poll(() => s.command('getSettings'))
      .toMatchObject({ localNetwork: ['http://localhost:3000'], skipWellKnown: [] });
  });

  it.slow("the checker's fields take and refuse the same, and its ids are trimmed", async (t, world, s) => {
    await t.open();
    const options = await s.openExtensionPage('/options.html#checker');
    await click(options, 'input[name="assertion"]');
    await submit(options, { configUrl: '*.localhost/c.json', rpOrigin: 'a.example,b.example', params: '{a}' });
    await expectRefused(options, 'configUrl', '*.localhost/c.json', 'Wildcards');
    await expectRefused(options, 'rpOrigin', 'a.example,b.example', 'one address');
    await expectRefused(options, 'params', '{a}', 'must be JSON');
    await expectAccessible(options);
    const configUrl = t.provider().configURL.replace('https://', '');
    await submit(options, { configUrl, rpOrigin: 'localhost:3000', params: '{}', clientId: ' c ', account: ' alice ' });
    await waitFor(options, '[aria-label="Report"]');
    const asked = world.received('/assertion').find(({ headers }) => headers.origin === 'http://localhost:3000');
    expect(asked.form).toMatchObject({ client_id: 'c', account_id: 'alice' });
  });

  it.slow('an entry that was chosen or is being read stays when a new one arrives', async (t, _, s) => {
    await t.open();
    await s.command('clearLog');
    await logCall(t, 'client-1');
    const options = await s.openExtensionPage('/options.html');
    const shown = () => options.evaluate(() => /client-\d/.exec(document.querySelector('.detail').textContent)[0]);
    async function arrive(number) {
      await logCall(t, `client-${number}`);
      await options.bringToFront();
      await waitFor(options, `.entries li:nth-child(${number})`);
    }
    await click(options, '.entry');
    await arrive(2);
    expect(await shown()).toBe('client-1');
    await click(options, 'input[name="follow"]');
    await arrive(3);
    expect(await shown()).toBe('client-3');
    await click(options, '.detail summary');
    await arrive(4);
    expect([await shown(), await exists(options, '.detail details[open]')]).toEqual(['client-3', true]);
  });

  it.slow('no view scrolls sideways at 640 px', async (t, _, s) => {
    const long = `https://${'a'.repeat(60)}.${'b'.repeat(60)}.example`;
    const sites = manySites(2, long);
    Object.assign(sites[0], { dismissals: 1, promptCooldownUntil: Date.now() + 3600_000 });
    await store(s, {
      sites,
      logins: [{ origin: long, status: 'logged-out', source: 'header', at: 1 }],
      registrations: [{ configUrl: `${long}/fedcm.json`, at: 1 }],
    });
    await t.fedcm.setSettings({ disabledOrigins: [long] });
    await t.open();
    await logCall(t, long);
    await t.signIn();
    const options = await s.openExtensionPage('/options.html');
    await options.setViewport({ width: 640, height: 700 });
    await expect.poll(() => options.evaluate(() => innerWidth)).toBe(640);
    const scrolling = () =>
      options.evaluate(() =>
        [...document.querySelectorAll('html, main, footer, .detail')]
          .filter((element) => element.scrollWidth > element.clientWidth)
          .map(({ tagName }) => tagName),
      );
    await waitFor(options, '.fetch');
    expect(await scrolling()).toEqual([]);
    await click(options, '.entry:has(.error)');
    await click(options, 'button[name="check"]');
    for (const [view, selector] of [
      ['checker', '.checks'],
      ['log', '.detail'],
      ['settings', 'fieldset li'],
      ['state', 'button[name="lift"]'],
    ]) {
      await show(options, view, selector);
      expect(await scrolling(), view).toEqual([]);
    }
    await click(options, 'button[name="reset-origin"]');
    await waitFor(options, 'button[name="undo"]');
    expect(await scrolling()).toEqual([]);
  });

  it.slow('a view that throws says so, and the others can still be reached', async (_, __, s) => {
    await store(s, { sites: manySites(1, IDP) });
    const options = await s.openExtensionPage('/options.html#settings');
    await options.evaluate(() => {
      Date.prototype.toLocaleString = () => {
        throw new Error('No dates today');
      };
    });
    await show(options, 'state', '[role="alert"]');
    expect(await textOf(options, '[role="alert"]')).toMatch(/This view could not be shown.*No dates today/s);
    await show(options, 'settings', 'fieldset');
    expect(await exists(options, '[role="alert"]')).toBe(false);
  });
});
