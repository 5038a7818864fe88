import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import type { BrowserName } from '../extension.ts';
import { type Machine, onPath, placesOf, variable } from './places.ts';

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findOn(machine: Machine, browser: BrowserName, exists: (path: string) => boolean): string {
  const name = `${browser.toUpperCase()}_PATH`;
  const chosen = variable(machine, name);
  const found = (chosen ? onPath(chosen, machine) : placesOf(browser, machine)).find(exists);
  if (found) return found;
  if (chosen) throw new Error(`${name} is ${chosen}, which is not an executable file. Correct it, or unset it.`);
  const [product, debian] = browser === 'firefox' ? ['Firefox', 'firefox-esr'] : ['Chromium', 'chromium'];
  throw new Error(
    `${product} was not found. Install it (Debian: apt-get install ${debian}), or set ${name} to its executable.`,
  );
}

/** The browser's executable: from CHROMIUM_PATH or FIREFOX_PATH, else PATH, else the usual places. */
export const findBrowser = (browser: BrowserName = 'chromium'): string =>
  findOn({ platform: process.platform, env: process.env, home: homedir() }, browser, isExecutable);
