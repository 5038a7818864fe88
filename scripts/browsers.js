// Makes sure that the tests have their browsers and a screen. As root on Debian it installs them; elsewhere it says what to do.
import { execFileSync, spawnSync } from 'node:child_process';
import { findBrowser } from '../dist/kit/machine/find-browser.js';

const runs = (command) => spawnSync(command, ['--version']).status === 0;
const exists = (command) => !spawnSync(command, ['--version']).error;

const hasModule = (name) => spawnSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', `import ${name}`]).status === 0;

function has(browser) {
  try {
    return runs(findBrowser(browser));
  } catch {
    return false;
  }
}

const needs = {
  chromium: has('chromium'),
  'chromium-driver': runs(process.env.CHROMEDRIVER_PATH ?? 'chromedriver'),
  'firefox-esr': has('firefox'),
  'python3-selenium': hasModule('selenium'),
  // The virtual desktop.
  ...(process.platform === 'linux' && {
    xvfb: exists('Xvfb'),
    openbox: exists('openbox'),
    'i3-wm': exists('i3'),
    xdotool: exists('xdotool'),
    wmctrl: exists('wmctrl'),
    'x11-utils': exists('xwininfo'),
    dbus: exists('dbus-daemon'),
    'python3-pyatspi': hasModule('pyatspi'),
  }),
};
const missing = Object.keys(needs).filter((name) => !needs[name]);

if (missing.length > 0 && process.getuid?.() === 0 && runs('apt-get')) {
  console.log(`Installing ${missing.join(', ')}.`);
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-y', '-qq', ...missing], options);
} else if (missing.length > 0) {
  console.error(
    `The tests need: ${missing.join(', ')}. On Debian: sudo apt-get install ${missing.join(' ')}\n` +
      'For browsers that are elsewhere, set CHROMIUM_PATH, CHROMEDRIVER_PATH and FIREFOX_PATH to the executables, and PYTHON to a Python with Selenium and pyatspi.',
  );
  process.exit(1);
}
