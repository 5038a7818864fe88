import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type BrowserName, extensionPath } from './extension.ts';

const { PROGRAMFILES = '', LOCALAPPDATA = '' } = process.env;

const CANDIDATES: Record<BrowserName, string[]> = {
  chromium: [
    ...['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'brave-browser'],
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    join(LOCALAPPDATA, 'Chromium/Application/chrome.exe'),
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
  ],
  firefox: [
    ...['firefox', 'firefox-esr'],
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    join(PROGRAMFILES, 'Mozilla Firefox/firefox.exe'),
  ],
};

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The browser's executable: from CHROMIUM_PATH or FIREFOX_PATH, else PATH, else the usual places. */
export function findBrowser(browser: BrowserName = 'chromium'): string {
  const variable = `${browser.toUpperCase()}_PATH`;
  const chosen = process.env[variable];
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found = (chosen ? [chosen] : CANDIDATES[browser])
    .flatMap((name) => (/[\\/]/.test(name) ? name : folders.map((folder) => join(folder, name))))
    .find(isExecutable);
  if (found) return found;
  if (chosen) throw new Error(`${variable} is ${chosen}, which is not an executable file. Correct it, or unset it.`);
  const [name, debian] = browser === 'firefox' ? ['Firefox', 'firefox-esr'] : ['Chromium', 'chromium'];
  throw new Error(
    `${name} was not found. Install it (Debian: apt-get install ${debian}), or set ${variable} to its executable.`,
  );
}

/** Chromium refuses to start as root with its sandbox on. */
export const sandboxArguments = () => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);

/** Flags that load the extension, for Playwright and Selenium. Branded Google Chrome ignores them. */
export function chromiumArguments(): string[] {
  const path = extensionPath('chromium');
  return [`--disable-extensions-except=${path}`, `--load-extension=${path}`, ...sandboxArguments()];
}
