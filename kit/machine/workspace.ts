/** A snap or a flatpak sees neither the system's temporary folder nor all of the home folder, so it gets copies. */
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { type BrowserName, extensionOrigin, extensionPath } from '../extension.ts';

const MAX_SCRIPT_BYTES = 20_000;

/** Ubuntu's `/usr/bin/firefox` is a script that starts the snap. */
function readLauncher(executable: string): string {
  try {
    const text = statSync(executable).size < MAX_SCRIPT_BYTES ? readFileSync(executable, 'utf8') : '';
    return `${executable}\n${realpathSync(executable)}\n${text.startsWith('#!') ? text : ''}`;
  } catch {
    return executable;
  }
}

/** The folder that a sandboxed browser can read and write. `launcher` is its path and, if it is a script, its text. */
export function sandboxFolder(launcher: string, home: string): string | undefined {
  const snap = /\/snap\/bin\/([\w-]+)/.exec(launcher)?.[1];
  if (snap) return join(home, 'snap', snap, 'common');
  const flatpak = /\/flatpak\/exports\/bin\/(\w[\w.-]+)/.exec(launcher)?.[1];
  return flatpak && join(home, '.var/app', flatpak, 'cache');
}

export interface Workspace {
  extension: string;
  origin: string;
  /** An empty folder. Absent where the temporary folder will do. */
  profile?: string;
  remove(): void;
}

export function openWorkspace(browser: BrowserName, executable: string | undefined): Workspace {
  const built = extensionPath(browser);
  const parent = executable && sandboxFolder(readLauncher(executable), homedir());
  if (!parent) return { extension: built, origin: extensionOrigin(browser), remove() {} };
  mkdirSync(parent, { recursive: true });
  const folder = realpathSync(mkdtempSync(join(parent, 'fedcm-mediator-')));
  const [extension, profile] = [join(folder, basename(built)), join(folder, 'profile')];
  cpSync(built, extension, { recursive: true });
  mkdirSync(profile);
  const remove = () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  return { extension, origin: extensionOrigin(browser, extension), profile, remove };
}
