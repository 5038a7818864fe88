// Starts a browser as a person would have it: with the extension, and with no remote control.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  chromiumArguments,
  extensionOrigin,
  extensionPath,
  findBrowser,
  firefoxPreferences,
} from 'fedcm-mediator/automation';
import { GECKO_ID } from '../../dist/kit/extension.js';

const FIREFOX_PREFERENCES = {
  ...firefoxPreferences,
  'xpinstall.signatures.required': false,
  'extensions.autoDisableScopes': 0,
  'network.dns.forceResolve': '127.0.0.1',
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  // What a new profile would show over the page.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
  'browser.newtabpage.enabled': false,
  'browser.toolbars.bookmarks.visibility': 'never',
  'browser.urlbar.autoFill': false,
  'places.history.enabled': false,
};

/** Firefox keeps its default zoom in a database, as a setting that belongs to no site. */
function storeFirefoxZoom(profile, zoom) {
  const statements = `PRAGMA user_version = 4;
    CREATE TABLE groups (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE settings (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE prefs (id INTEGER PRIMARY KEY, groupID INTEGER, settingID INTEGER, value BLOB, timestamp INTEGER);
    INSERT INTO settings VALUES (1, 'browser.content.full-zoom');
    INSERT INTO prefs VALUES (1, NULL, 1, ${zoom}, 0);`;
  const run = 'import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.argv[2])';
  execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [
    '-c',
    run,
    join(profile, 'content-prefs.sqlite'),
    statements,
  ]);
}

function firefox(profile, { isDark, zoom }) {
  if (zoom !== 1) storeFirefoxZoom(profile, zoom);
  const preferences = { ...FIREFOX_PREFERENCES, 'ui.systemUsesDarkTheme': Number(isDark) };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  mkdirSync(join(profile, 'extensions'));
  writeFileSync(join(profile, 'extensions', GECKO_ID), extensionPath('firefox'));
  return ['--profile', profile, '--no-remote', '--width', '1100', '--height', '760'];
}

function chromium(profile, { isDark, isAccessible, zoom }) {
  mkdirSync(join(profile, 'Default'));
  const extensions = { pinned_extensions: [new URL(extensionOrigin('chromium')).host] };
  const partition = { default_zoom_level: { x: Math.log(zoom) / Math.log(1.2) } };
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify({ extensions, partition }));
  return [
    `--user-data-dir=${profile}`,
    ...chromiumArguments(),
    '--host-resolver-rules=MAP * 127.0.0.1',
    '--no-first-run',
    '--no-default-browser-check',
    // Its offer to sign in comes and goes in the toolbar, and moves our button.
    '--allow-browser-signin=false',
    '--disable-background-networking',
    '--password-store=basic',
    '--disable-gpu',
    '--disable-dev-shm-usage',
    '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
    '--force-color-profile=srgb',
    // Without the bar that warns of these flags.
    '--test-type',
    '--window-size=1100,760',
    ...(isDark ? ['--force-dark-mode'] : []),
    ...(isAccessible ? ['--force-renderer-accessibility'] : []),
  ];
}

export function launchOn(screen, name, { isDark = false, isAccessible = false, zoom = 1 } = {}) {
  const profile = mkdtempSync(join(screen.folder, `${name}-`));
  return screen.spawn(findBrowser(name), [
    ...{ chromium, firefox }[name](profile, { isDark, isAccessible, zoom }),
    'about:blank',
  ]);
}
