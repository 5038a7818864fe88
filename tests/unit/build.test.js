import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { parseAst } from 'rolldown/parseAst';
import { describe, expect, test } from 'vitest';

/** The most bytes of script that each may load, by browser where they differ. A page's are those of all its chunks. */
const BUDGETS = {
  'add-panel.js': 200,
  'automation.js': 22_000,
  'core.js': { chromium: 470_000, firefox: 412_000 },
  'chunks/backup.js': { firefox: 14_000 },
  'chunks/check-provider.js': { firefox: 58_000 },
  'notice.js': 10_500,
  'dialog.html': 248_000,
  'options.html': 295_000,
  'panel.html': 290_000,
  'popup.html': 250_000,
  'welcome.html': 240_000,
};

/** The globals that are named within a function. The minifier has given all other names one or two characters. */
function lateGlobals(node, depth = 0) {
  if (!node || typeof node !== 'object') return [];
  if (node.type === 'Identifier') return depth > 1 && node.name.length > 2 ? [node.name] : [];
  if (node.type === 'MetaProperty') return [];
  const isName = (member) => !node.computed && (member === 'key' || member === 'property');
  return Object.entries(node).flatMap(([member, child]) =>
    isName(member) ? [] : lateGlobals(child, depth + /Function/.test(node.type)),
  );
}

describe.each(['chromium', 'firefox'])('the %s build', (browser) => {
  const read = (file) => readFileSync(join(extensionPath(browser), file));
  const manifest = JSON.parse(read('manifest.json'));

  test('injects at most 20 kB into a frame, with every flag script on', () => {
    const flags = readdirSync(extensionPath(browser)).filter((file) => file.startsWith('flag-'));
    const scripts = [...manifest.content_scripts.flatMap(({ js }) => js), ...flags];
    expect(scripts).toHaveLength(7);
    expect(scripts.reduce((sum, file) => sum + read(file).length, 0)).toBeLessThanOrEqual(20_000);
  });

  test('starts its background with at most 30 kB', () => {
    const { service_worker, scripts = [service_worker] } = manifest.background;
    expect(scripts).toEqual(['background.js']);
    expect(read('background.js').length).toBeLessThanOrEqual(30_000);
  });

  const scriptsOf = (file) =>
    file.endsWith('.js')
      ? [file]
      : (read(file)
          .toString()
          .match(/chunks\/[^"]+\.js/g) ?? []);
  const budgets = Object.entries(BUDGETS).flatMap(([file, budget]) => {
    const bytes = typeof budget === 'number' ? budget : budget[browser];
    return bytes ? [[file, bytes]] : [];
  });

  test.for(budgets)('loads %s with at most %i bytes of script', ([file, bytes]) => {
    expect(scriptsOf(file).reduce((sum, script) => sum + read(script).length, 0)).toBeLessThanOrEqual(bytes);
  });

  test('has no script without a budget', () => {
    const held = [...budgets.flatMap(([file]) => scriptsOf(file)), 'background.js', 'bridge.js', 'page.js'];
    const all = readdirSync(extensionPath(browser), { recursive: true }).map((file) => file.replaceAll(sep, '/'));
    expect(all.filter((file) => /^(?!flag-).*\.js$/.test(file) && !held.includes(file))).toEqual([]);
  });

  test('opens its dialog with at most three scripts, since each delays the chooser', () => {
    expect(read('dialog.html').toString().match(/\.js"/g).length).toBeLessThanOrEqual(3);
  });

  test("has none of the other browser's code in its core", () => {
    const own = { chromium: 'updateSessionRules', firefox: 'proxy-authenticate' };
    for (const [name, code] of Object.entries(own)) expect(read('core.js').includes(code), code).toBe(name === browser);
  });

  test('has a page script that takes each replaceable global before the page runs', () => {
    const names = new Set(lateGlobals(parseAst(read('page.js').toString())));
    names.delete('document');
    expect([...names]).toEqual(['window']);
  });

  test('injects no observer', () => {
    for (const file of manifest.content_scripts.flatMap(({ js }) => js))
      expect(read(file).toString(), file).not.toContain('Observer');
  });

  test('is out of the reach of web pages and other extensions', () => {
    expect([manifest.web_accessible_resources, manifest.externally_connectable]).toEqual([undefined, undefined]);
    for (const file of ['background.js', 'core.js'])
      expect(read(file).toString()).not.toMatch(/\.on(Connect|Message)External\.addListener/);
    const [, ancestors] = /frame-ancestors ([^;]*)/.exec(manifest.content_security_policy.extension_pages);
    expect(ancestors).toBe(browser === 'chromium' ? 'devtools://devtools' : "'none'");
  });

  test("carries our licence, and the notices of others' work in it", () => {
    expect(read('LICENSE')).toEqual(readFileSync('LICENSE'));
    const [, ...notices] = read('THIRD-PARTY-NOTICES.txt')
      .toString()
      .split(`\n${'='.repeat(80)}\n`);
    const noticeOf = (title) => notices.find((notice) => new RegExp(`^${title}[ ,]`).test(notice));
    // These come from different ones of Vite's builds: the views', the core's and the background's.
    const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const name of [
      ...Object.keys(dependencies),
      'react',
      'react-dom',
      'scheduler',
      'zustand',
      'wxt',
      'path-to-regexp',
    ])
      expect(noticeOf(name), name).toMatch(/Copyright.*Permission is hereby granted/s);
    for (const name of ['webextension-polyfill', 'The Public Suffix List'])
      expect(noticeOf(name), name).toMatch(/Source: https:.*Mozilla Public License Version 2\.0.*Exhibit B/s);
    expect(['vitest', 'preact', 'fflate'].filter(noticeOf)).toEqual([]);
  });

  test('has a reason in docs/security.md for each permission', () => {
    const doc = readFileSync('docs/security.md', 'utf8');
    for (const permission of [...manifest.permissions, ...manifest.host_permissions])
      expect(doc).toContain(`| \`${permission}\` |`);
  });
});

test('the store listing explains each type of data that Firefox is told of, and no other', () => {
  const { gecko } = JSON.parse(readFileSync(join(extensionPath('firefox'), 'manifest.json'))).browser_specific_settings;
  const explained = readFileSync('store/listing.md', 'utf8').match(/(?<=^\| `)\w+(?=` \|)/gm);
  expect(gecko.data_collection_permissions).toEqual({ required: explained });
});
