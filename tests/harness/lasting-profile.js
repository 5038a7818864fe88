// A browser profile that outlasts its browser.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withOwnBrowser } from './browsers.js';

/** Firefox removes a temporary add-on at exit, and would take its storage along. */
const KEEP_STORAGE = {
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
};

/** `run` gets a function that starts the browser on the profile, and a world. */
export function withLastingProfile(name, run) {
  const userDataDir = mkdtempSync(join(tmpdir(), 'fedcm-profile-'));
  return withOwnBrowser(name, (start, server) => {
    /** `preferences` replaces those of Chromium's that its settings page writes. */
    function startOnProfile({ preferences, prefs, ...options } = {}) {
      if (preferences) {
        mkdirSync(join(userDataDir, 'Default'), { recursive: true });
        writeFileSync(join(userDataDir, 'Default', 'Preferences'), JSON.stringify({ profile: preferences }));
      }
      return start({ userDataDir, prefs: { ...KEEP_STORAGE, ...prefs }, ...options });
    }
    return run(startOnProfile, server.newWorld(), userDataDir);
  }).finally(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
}

export const quit = ({ browser }) => browser.close();

export async function crash({ browser }) {
  const exited = once(browser.process(), 'exit');
  // The whole group, since the process that holds the cookies would save them when it loses its parent.
  process.kill(-browser.process().pid, 'SIGKILL');
  await exited;
}
