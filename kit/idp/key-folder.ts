/** The folder through which one user's test providers share their keys. */
import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';

export const FOLDER_VARIABLE = 'FEDCM_KEYS_DIR';

function cacheFolder(): string {
  const named = process.env[process.platform === 'win32' ? 'LOCALAPPDATA' : 'XDG_CACHE_HOME'];
  if (named && isAbsolute(named)) return named;
  const home = homedir();
  // An empty HOME would put the keys in the working folder, which may be a repository.
  if (!isAbsolute(home)) throw new Error('This user has no home folder');
  return join(home, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** Throws if the user has no place for one. */
export const keyFolder = () => resolve(process.env[FOLDER_VARIABLE] || join(cacheFolder(), 'fedcm-mediator'));

/** Does nothing if the file exists. Other processes see all of it or none, and of several writers the first wins. */
export function createOnce(path: string, content: () => object): void {
  if (existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // The content may be slow to make.
  accessSync(dirname(path), constants.W_OK);
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(draft, `${JSON.stringify(content(), null, 2)}\n`, { mode: 0o600, flush: true });
    // Unlike a rename, a link never replaces a file.
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}
