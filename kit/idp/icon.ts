import { crc32, deflateSync } from 'node:zlib';
import { colord } from 'colord';

export const ICON_SIZE = 64;
const SAMPLES = 4;

/** A shield, in a square from -1 to 1. */
function isInShield(x: number, y: number): boolean {
  const side = Math.abs(x);
  if (side > 0.44 || y < -0.56 + 0.43 * side) return false;
  return y < 0 || (side / 0.44) ** 1.6 + (y / 0.58) ** 1.6 < 1;
}

function coverage(column: number, row: number): number {
  const at = (pixel: number, sample: number) => (2 * (pixel + (sample + 0.5) / SAMPLES)) / ICON_SIZE - 1;
  const hits = Array.from({ length: SAMPLES ** 2 }, (_, i) =>
    isInShield(at(column, i % SAMPLES), at(row, Math.floor(i / SAMPLES))),
  );
  return hits.filter(Boolean).length / hits.length;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const content = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([uint32(content.length - 4), content, uint32(crc32(content))]);
}

/** A PNG in the provider's colour, since Chromium's own dialog shows no SVG. */
export function drawIcon(color: string): Buffer {
  const { r, g, b } = colord(color).toRgb();
  const indexes = Array.from({ length: ICON_SIZE }, (_, index) => index);
  // Each row starts with its filter, which is none.
  const rows = indexes.flatMap((row) => [
    0,
    ...indexes.flatMap((column) => {
      const white = coverage(column, row);
      return [r, g, b].map((channel) => channel + (255 - channel) * white);
    }),
  ]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', uint32(ICON_SIZE), uint32(ICON_SIZE), Uint8Array.of(8, 2, 0, 0, 0)),
    chunk('IDAT', deflateSync(Uint8Array.from(rows))),
    chunk('IEND'),
  ]);
}
