// Starts a browser as a person would have it: with the extension, and with no remote control.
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

function firefox(profile, { isDark }) {
  const preferences = { ...FIREFOX_PREFERENCES, 'ui.systemUsesDarkTheme': Number(isDark) };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  mkdirSync(join(profile, 'extensions'));
  writeFileSync(join(profile, 'extensions', GECKO_ID), extensionPath('firefox'));
  return ['--profile', profile, '--no-remote', '--width', '1100', '--height', '760'];
}

function chromium(profile, { isDark, isAccessible }) {
  mkdirSync(join(profile, 'Default'));
  const extensions = { pinned_extensions: [new URL(extensionOrigin('chromium')).host] };
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify({ extensions }));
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

export function launchOn(screen, name, { isDark = false, isAccessible = false } = {}) {
  const profile = mkdtempSync(join(screen.folder, `${name}-`));
  return screen.spawn(findBrowser(name), [
    ...{ chromium, firefox }[name](profile, { isDark, isAccessible }),
    'about:blank',
  ]);
}
