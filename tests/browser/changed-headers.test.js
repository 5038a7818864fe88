// A policy counts as the browser got it, after other extensions have changed the response's headers.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';

const [HEADER, FORBIDS] = ['Content-Security-Policy', "connect-src 'none'"];

/** An extension that adds the policy to `/added`, and takes it from `/removed`. */
function writeExtension() {
  const folder = mkdtempSync(join(tmpdir(), 'header-rules-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const rules = [
    ['/added|', { operation: 'set', value: FORBIDS }],
    ['/removed|', { operation: 'remove' }],
  ].map(([urlFilter, change], index) => ({
    id: index + 1,
    condition: { urlFilter, resourceTypes: ['main_frame'] },
    action: { type: 'modifyHeaders', responseHeaders: [{ header: HEADER, ...change }] },
  }));
  const manifest = {
    manifest_version: 3,
    name: 'Header rules',
    version: '1',
    permissions: ['declarativeNetRequest'],
    host_permissions: ['*://*/*'],
    declarative_net_request: { rule_resources: [{ id: 'rules', enabled: true, path: 'rules.json' }] },
  };
  writeFileSync(join(folder, 'rules.json'), JSON.stringify(rules));
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  return folder;
}

for (const name of BROWSERS) {
  test(`${name}: a policy that another extension adds counts, and one that it removes does not`, FULL_ONLY, () =>
    withOwnBrowser(name, async (start) => {
      const s = await start();
      await s.browser.installExtension(writeExtension());
      const t = await s.newTab();
      t.world.serve(`${t.rp}/removed`, html('', { [HEADER]: FORBIDS }));
      await t.open({ status: 'logged-out' });
      for (const [path, mayFetch, cause] of [
        ['/added', false, 'csp-connect-src'],
        ['/removed', true, 'idp-logged-out'],
      ]) {
        // The rules take effect a moment after the installation. The page's own fetch shows when.
        const loadAndFetch = async () => {
          await t.page.goto(t.rp + path);
          return t.page.evaluate("fetch('/').then(() => true, () => false)");
        };
        await expect.poll(loadAndFetch).toBe(mayFetch);
        await (await t.get()).fails('NetworkError', cause);
      }
    }),
  );
}
