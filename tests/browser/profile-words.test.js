// What the welcome tab and State say of private windows and containers.
import { expect, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { textOf } from '../harness/pages.js';
import { installForPrivate } from '../harness/private.js';
import { FULL_ONLY } from '../harness/suite.js';

const NOT_ALLOWED = 'not allowed in private or incognito windows';

test.for(BROWSERS)('%s: the welcome tab says nothing of private windows if they are allowed', FULL_ONLY, (name) =>
  withOwnBrowser(name, async (start) => {
    const s = await start({ install: (browser) => installForPrivate(name, browser) });
    const welcome = await s.openExtensionPage('/welcome.html');
    await expect.poll(() => textOf(welcome)).toContain('It has the access that it needs.');
    expect(await welcome.evaluate(() => (globalThis.browser ?? chrome).extension.isAllowedIncognitoAccess())).toBe(
      true,
    );
    expect(await textOf(welcome)).not.toContain(NOT_ALLOWED);
  }),
);

inEachBrowser((it, name) => {
  it.slow('the welcome tab says that private windows are not allowed', async (_, __, s) => {
    const welcome = await s.openExtensionPage('/welcome.html');
    await expect.poll(() => textOf(welcome)).toContain(NOT_ALLOWED);
    await expectAccessible(welcome);
  });

  it.slow('State names a container as the user does, and an unknown one by its id', async (t, _, s) => {
    const create = (api) => api.contextualIdentities?.create({ name: 'Side <b>job</b>', color: 'red', icon: 'cart' });
    const own = (await s.inExtension(create))?.cookieStoreId;
    const unknown = 'firefox-container-9999';
    for (const profile of own ? [own, unknown] : [unknown]) {
      const connection = { rp: t.rp, idp: t.idp, accountId: `of ${profile}` };
      await s.command('addConnection', { profile, origin: t.rp, connection });
    }
    const options = await s.openExtensionPage('/options.html#state');
    const choices = () =>
      options.evaluate(() =>
        Object.fromEntries(
          [...document.querySelectorAll('[name="profile"] option')].map((one) => [one.value, one.text]),
        ),
      );
    await expect.poll(choices).toEqual({
      default: 'No container',
      [unknown]: unknown,
      ...(name === 'firefox' && { [own]: 'Side <b>job</b>' }),
    });
    await options.select('[name="profile"]', own ?? unknown);
    await expect.poll(() => textOf(options)).toContain(`of ${own ?? unknown}`);
    if (!own) return;

    await s.inExtension((api, id) => api.contextualIdentities.remove(id), own);
    const warningsFor = `(permissions) => ChromeUtils.importESModule('resource://gre/modules/Extension.sys.mjs')
      .ExtensionData.formatPermissionStrings({ addon: { name: '' }, permissions: { permissions, origins: [] } }).msgs.length`;
    const counts = `[['contextualIdentities'], ['privacy']].map(${warningsFor}).join()`;
    expect(await inFirefoxChrome(s.browser, counts)).toBe('0,1');
  });
});
