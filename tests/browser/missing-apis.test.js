// Browsers that are built on Chromium or Firefox may lack an API. Here all that a sign-in can do without are gone.
import { cpSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, test } from 'vitest';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS, fromFolder } from '../harness/launch.js';
import { openForNotice, waitForNotice } from '../harness/notice.js';
import { textOf } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';
import { scratchFolder } from '../kit/shell.js';

const PERMISSIONS = ['contentSettings', 'privacy'];
const MEMBERS = {
  action: ['getUserSettings', 'setBadgeBackgroundColor', 'setBadgeText', 'setTitle'],
  permissions: ['onAdded', 'onRemoved'],
  runtime: ['getContexts', 'onInstalled', 'onStartup', 'onSuspend', 'onSuspendCanceled'],
  tabs: ['getZoom'],
  webNavigation: ['onCreatedNavigationTarget'],
};

function removeMembers(members) {
  for (const api of [globalThis.chrome, globalThis.browser].filter(Boolean))
    for (const [space, names] of Object.entries(members))
      for (const name of names) Object.defineProperty(api[space], name, { value: undefined, configurable: true });
}

const scratch = realpathSync(scratchFolder());

function buildWithoutApis(name) {
  const folder = join(scratch, name);
  cpSync(extensionPath(name), folder, { recursive: true });
  const edit = (file, change) => writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
  edit('manifest.json', (text) => {
    const { commands: _, permissions, ...rest } = JSON.parse(text);
    return JSON.stringify({ ...rest, permissions: permissions.filter((each) => !PERMISSIONS.includes(each)) });
  });
  const removal = `(${removeMembers})(${JSON.stringify(MEMBERS)});`;
  edit('background.js', (code) => removal + code);
  writeFileSync(join(folder, 'remove.js'), removal);
  for (const page of readdirSync(folder).filter((file) => /^(dialog|options|popup|welcome)\.html$/.test(file)))
    edit(page, (html) => html.replace('<script', '<script src="/remove.js"></script><script'));
  return folder;
}

test.for(BROWSERS)(
  '%s: without its optional APIs, the extension starts, signs in and shows its views',
  FULL_ONLY,
  (name) =>
    withOwnBrowser(name, async (start) => {
      const s = await start(fromFolder(buildWithoutApis(name)));
      const t = await s.newTab();
      await openForNotice(t);
      await s.background.sleep();
      const call = await t.get();
      expect((await waitForNotice(t.page))[0]).toMatch(/Sign in with(?!.*Alt)/);
      await s.fedcm.openPrompt();
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      expect(t.world.received('/assertion')).toMatchObject([{ headers: { cookie: 'none=1' } }]);
      expect(t.world.received('/config.json').map(({ headers }) => headers.cookie)).toEqual([undefined]);
      const gone = ({ chrome }) =>
        [chrome.commands, chrome.contentSettings, chrome.action.setTitle].map((api) => typeof api);
      expect(await s.inBackground(gone)).toEqual(['undefined', 'undefined', 'undefined']);

      for (const [path, text] of [
        ['/welcome.html', 'It has the access that it needs'],
        ['/options.html', t.rp.replace('https://', '')],
      ]) {
        const page = await s.openExtensionPage(path);
        await expect.poll(() => textOf(page)).toContain(text);
      }
      const popup = await s.openExtensionPage('/popup.html', { beside: t });
      await expect.poll(() => textOf(popup)).toContain('Log and settings');
    }),
);
