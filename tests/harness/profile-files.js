// Searches what a browser has written to its profile folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const MOZ_LZ4 = 'mozLz40\0';

/** After the magic bytes come the plain size and one block: https://github.com/lz4/lz4/blob/dev/doc/lz4_Block_format.md */
function decompress(file) {
  const plain = Buffer.alloc(file.readUInt32LE(MOZ_LZ4.length));
  let [from, to] = [MOZ_LZ4.length + 4, 0];
  function lengthFrom(nibble) {
    let length = nibble;
    for (let goesOn = nibble === 15; goesOn; goesOn = file[from++] === 255) length += file[from];
    return length;
  }
  for (;;) {
    const token = file[from++];
    for (let left = lengthFrom(token >> 4); left > 0; left--) plain[to++] = file[from++];
    if (from >= file.length) return plain;
    const distance = file.readUInt16LE(from);
    from += 2;
    for (let left = lengthFrom(token & 15) + 4; left > 0; left--, to++) plain[to] = plain[to - distance];
  }
}

/** A file's bytes, decompressed if it is in Firefox's mozLz4 format. */
export function readPlain(path) {
  const file = readFileSync(path);
  return file.toString('latin1', 0, MOZ_LZ4.length) === MOZ_LZ4 ? decompress(file) : file;
}

export const filesHolding = (folder, text) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => readPlain(path).includes(text));
