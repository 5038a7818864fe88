import { expect, test } from 'vitest';
import { whyNotLoaded } from '../../kit/automation/control-page.ts';
import { findOn } from '../../kit/machine/find-browser.ts';
import { sandboxFolder } from '../../kit/machine/workspace.ts';

const MACHINES = {
  linux: { platform: 'linux', home: '/home/qa', env: { PATH: '/usr/local/bin::/usr/bin' } },
  mac: { platform: 'darwin', home: '/Users/qa', env: { PATH: '/usr/bin' } },
  windows: {
    platform: 'win32',
    home: 'C:\\Users\\qa',
    env: {
      Path: 'C:\\Windows;"D:\\My Tools"',
      ProgramFiles: 'C:\\Program Files',
      'ProgramFiles(x86)': 'C:\\Program Files (x86)',
      LOCALAPPDATA: 'C:\\Users\\qa\\AppData\\Local',
    },
  },
};

test.for([
  ['linux', 'chromium', '/usr/bin/microsoft-edge'],
  ['linux', 'chromium', '/usr/bin/brave'],
  ['linux', 'chromium', '/snap/bin/chromium'],
  ['linux', 'chromium', '/var/lib/flatpak/exports/bin/com.brave.Browser'],
  ['linux', 'firefox', '/home/qa/.local/share/flatpak/exports/bin/org.mozilla.firefox'],
  ['mac', 'chromium', '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'],
  ['mac', 'chromium', '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge'],
  ['mac', 'chromium', '/Users/qa/Applications/Brave Browser.app/Contents/MacOS/Brave Browser'],
  ['mac', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'],
  ['windows', 'chromium', 'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe'],
  ['windows', 'chromium', 'C:\\Users\\qa\\AppData\\Local\\Google\\Chrome\\Application\\chrome.exe'],
  ['windows', 'chromium', 'C:\\Program Files\\BraveSoftware\\Brave-Browser\\Application\\brave.exe'],
  ['windows', 'chromium', 'D:\\My Tools\\chrome.exe'],
  ['windows', 'firefox', 'C:\\Users\\qa\\AppData\\Local\\Mozilla Firefox\\firefox.exe'],
])('on %s, %s is found at %s', ([machine, browser, path]) => {
  expect(findOn(MACHINES[machine], browser, (other) => other === path)).toBe(path);
});

test('Chromium is preferred, a variable outranks it, and the working folder is never searched', () => {
  expect(findOn(MACHINES.mac, 'chromium', (path) => path.includes('.app'))).toContain('Chromium.app');
  const chosen = { ...MACHINES.windows, env: { ...MACHINES.windows.env, CHROMIUM_PATH: 'brave' } };
  expect(findOn(chosen, 'chromium', () => true)).toBe('C:\\Windows\\brave.exe');
  for (const machine of Object.values(MACHINES))
    expect(() => findOn(machine, 'chromium', (path) => !/^(\/|\w:)/.test(path))).toThrow('Chromium was not found');
});

test.for([
  ['/usr/bin/firefox\n#!/bin/sh\nexec /snap/bin/firefox "$@"', '/home/qa/snap/firefox/common'],
  ['/snap/bin/chromium', '/home/qa/snap/chromium/common'],
  ['/var/lib/flatpak/exports/bin/org.mozilla.firefox', '/home/qa/.var/app/org.mozilla.firefox/cache'],
  ['/usr/bin/firefox-esr', null],
])('the launcher %j can reach %s', ([launcher, folder]) => {
  expect(sandboxFolder(launcher, '/home/qa') ?? null).toBe(folder);
});

test.for([
  [
    'Google LLC\nGoogle Chrome\t156.0.1 (Official Build)\nCommand Line\tchrome --load-extension=/x',
    /Google Chrome ignores/,
  ],
  ['Google Chrome for Testing\t156.0.1\nCommand Line\tchrome --load-extension=/x', /^undefined$/],
  ['Chromium\t156.0.1\nCommand Line\tchromium', /started without it/],
  ['', /headless shell/],
])('chrome://version with %j says why the extension is missing', ([text, reason]) => {
  expect(String(whyNotLoaded(text))).toMatch(reason);
});
