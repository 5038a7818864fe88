/**
 * Text reduced to its letters and digits, in lower case and with its escapes undone. A secret then reads the same in a
 * URL, in JSON, in HTML and in a header's name.
 */
export const REDACTED = '[redacted]';

const UNIT =
  /\[redacted\]|(?:%(?:25){0,3}[\da-f]{2})+|\\u[\da-f]{4}|&(?:#x[\da-f]{1,4}|#\d{1,5}|amp|quot|apos|lt|gt);|[\p{L}\p{N}]+/giu;

function decodeUnit(unit: string): string {
  if (unit.startsWith('%')) {
    const bytes = Uint8Array.from(unit.slice(1).split('%'), (hex) => Number.parseInt(hex.slice(-2), 16));
    return new TextDecoder().decode(bytes);
  }
  const [, hex, decimal] = /^(?:(?:\\u|&#x)(\w+)|&#(\d+))/i.exec(unit) ?? [];
  if (hex || decimal) return String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number(decimal));
  return unit.startsWith('&') ? ' ' : unit;
}

export const unescaped = (text: string) => text.replace(UNIT, decodeUnit);

const isEscape = (unit: string) => '%\\&'.includes(unit.charAt(0));

function bareUnit(unit: string): string {
  // No secret has a blank, so none is found in or across what has been taken out already.
  if (unit === REDACTED) return ' ';
  return (isEscape(unit) ? decodeUnit(unit).replace(/[^\p{L}\p{N}]/gu, '') : unit).toLowerCase();
}

export const bare = (text: string) => (text.match(UNIT) ?? []).map(bareUnit).join('');

/** For each character of `bare(text)`, the part of `text` that it comes from. */
export function placesIn(text: string): [start: number, end: number][] {
  return [...text.matchAll(UNIT)].flatMap(({ 0: unit, index }) => {
    const { length } = bareUnit(unit);
    return Array.from({ length }, (_, at): [number, number] =>
      length === unit.length ? [index + at, index + at + 1] : [index, index + unit.length],
    );
  });
}
