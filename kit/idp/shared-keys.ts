/** The private keys that all of a user's test providers sign with, so that one backend can trust them all. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import type { Algorithm } from './behaviour.ts';
import { createOnce, FOLDER_VARIABLE, keyFolder } from './key-folder.ts';
import { generateKey, importKey, type SigningKey } from './signing-key.ts';

const FORMAT_VERSION = 1;

export type SharedKeys = Record<Algorithm, SigningKey>;

const generateKeys = () => ({ ES256: generateKey('ES256'), RS256: generateKey('RS256') });

const importKeys = (pems: Record<Algorithm, string>): SharedKeys => ({
  ES256: importKey(pems.ES256, 'ES256'),
  RS256: importKey(pems.RS256, 'RS256'),
});

function parseKeys(text: string, path: string): SharedKeys {
  let problem = 'is damaged. Delete it, and start your test providers and your backend again';
  try {
    const { version, keys } = JSON.parse(text);
    if (version === FORMAT_VERSION) return importKeys(keys);
    if (version > FORMAT_VERSION)
      problem = `is from a newer fedcm-mediator. Update this one, or set ${FOLDER_VARIABLE} to another folder`;
  } catch {
    // The parser's message is left out, since it may quote a private key.
  }
  throw new Error(`The test provider's key file ${path} ${problem}.`);
}

let keysOfProcess: SharedKeys | undefined;

function withoutFolder(error: unknown): SharedKeys {
  if (keysOfProcess) return keysOfProcess;
  process.emitWarning(
    `The test provider cannot keep its keys (${messageOf(error)}), so they last only as long as this process. ` +
      `To share them with other processes, set ${FOLDER_VARIABLE} to a folder that you can write to.`,
  );
  keysOfProcess = importKeys(generateKeys());
  return keysOfProcess;
}

/** The first provider to start makes the keys. `folder` is absent if they could not be kept. */
export function loadSharedKeys(): { keys: SharedKeys; folder?: string } {
  let folder: string;
  let path: string;
  let text: string;
  try {
    folder = keyFolder();
    path = join(folder, 'test-provider-keys.json');
    createOnce(path, () => ({ version: FORMAT_VERSION, keys: generateKeys() }));
    text = readFileSync(path, 'utf8');
  } catch (error) {
    return { keys: withoutFolder(error) };
  }
  return { keys: parseKeys(text, path), folder };
}
