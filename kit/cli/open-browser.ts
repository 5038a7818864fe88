import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { type BrowserName, firefoxPreferences } from '../extension.ts';
import { sandboxArguments } from '../machine/arguments.ts';
import { findBrowser } from '../machine/find-browser.ts';
import { openWorkspace } from '../machine/workspace.ts';
import { setUpChromium, setUpFirefox } from './remote-control.ts';

export interface BrowserChoice {
  browser: BrowserName;
  headless: boolean;
  proposals: boolean;
  providerOverrides?: Record<string, string>;
}

const CHROMIUM_FLAGS = [
  '--remote-debugging-pipe',
  '--enable-unsafe-extension-debugging',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--password-store=basic',
];

async function prepareProfile(profile: string, browser: BrowserName, origin: string): Promise<void> {
  if (browser === 'firefox') {
    const preferences = Object.entries({ ...firefoxPreferences, 'marionette.port': 0 });
    const lines = preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
    return writeFile(join(profile, 'user.js'), lines.join(''));
  }
  // The toolbar button, with its badge, is in sight from the start.
  const extensions = { pinned_extensions: [new URL(origin).host] };
  await mkdir(join(profile, 'Default'));
  await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify({ extensions }));
}

/** Throws, with what to do, if the browser cannot be opened. */
export function checkCanOpen({ browser, headless }: BrowserChoice): void {
  findBrowser(browser);
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (!headless && process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) {
    throw new Error('There is no display. Run this from a desktop session or under xvfb-run, or add --headless.');
  }
}

/** Opens `url` in a fresh profile with the extension. Resolves when the browser has closed and the profile is gone. */
export async function openBrowser(url: string, choice: BrowserChoice, onReady: () => void): Promise<void> {
  checkCanOpen(choice);
  const { browser, headless, ...settings } = choice;
  const workspace = openWorkspace(browser, findBrowser(browser));
  const profile = workspace.profile ?? (await mkdtemp(join(tmpdir(), 'fedcm-mediator-')));
  await prepareProfile(profile, browser, workspace.origin);
  const flags =
    browser === 'firefox'
      ? ['--profile', profile, '--no-remote', '--marionette', '--remote-allow-system-access']
      : [`--user-data-dir=${profile}`, ...CHROMIUM_FLAGS, ...sandboxArguments()];
  const child = spawn(findBrowser(browser), [...flags, ...(headless ? ['--headless'] : []), 'about:blank'], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  });
  let errors = '';
  child.stderr?.on('data', (chunk) => {
    errors = (errors + chunk).slice(-1000);
  });
  const start = { url, settings };
  const exited = once(child, 'exit');
  let stopped = false;
  const stop = () => {
    stopped = true;
    child.kill();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  try {
    await (browser === 'firefox'
      ? setUpFirefox(child, profile, workspace, start)
      : setUpChromium(child, workspace, start));
    onReady();
  } catch (error) {
    child.kill();
    const reason = messageOf(error);
    if (!stopped)
      throw new Error(`${reason} Check that the browser starts on its own, and that the display works.\n${errors}`);
  } finally {
    await exited;
    for (const stream of child.stdio) stream?.destroy();
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
    workspace.remove();
  }
}
