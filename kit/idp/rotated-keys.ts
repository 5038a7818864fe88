/**
 * The public halves of rotated keys, a file for each. A backend reads its keys from one provider, which finds here
 * those of the providers in other processes.
 */
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { createOnce } from './key-folder.ts';
import type { PublicJwk } from './signing-key.ts';

const FORMAT_VERSION = 1;
const FILE_NAME = /^rotated-[\da-f]+\.json$/;
/** A key that has signed nothing for this long has no live token. Its process was probably killed. */
const MAX_IDLE_MS = 60 * 60 * 1000;

const pathOf = (folder: string, { kid }: PublicJwk) => join(folder, `rotated-${kid}.json`);

/** Other processes remove these files at any time, and none of them is worth failing a test for. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Also marks the key as in use. Throws if the folder cannot be written. */
export function announce(folder: string, key: PublicJwk): void {
  const path = pathOf(folder, key);
  createOnce(path, () => ({ version: FORMAT_VERSION, key }));
  utimesSync(path, new Date(), new Date());
  // Removes what killed processes have left, even if no backend ever asks for the keys.
  announced(folder);
}

export function withdraw(folder: string, key: PublicJwk): void {
  attempt(() => rmSync(pathOf(folder, key)));
}

function readOrRemove(path: string): PublicJwk | undefined {
  if (Date.now() - statSync(path).mtimeMs > MAX_IDLE_MS) return void rmSync(path);
  const { version, key } = JSON.parse(readFileSync(path, 'utf8'));
  return version === FORMAT_VERSION && typeof key.kid === 'string' ? key : undefined;
}

/** Removes the idle ones as it goes. */
export function announced(folder: string): PublicJwk[] {
  const names = (attempt(() => readdirSync(folder)) ?? []).filter((name) => FILE_NAME.test(name));
  return names.flatMap((name) => attempt(() => readOrRemove(join(folder, name))) ?? []);
}
