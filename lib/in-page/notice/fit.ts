/** Fits a sentence into the card. Its own words always stay whole: it is the sites' names that give way. */
import { NAME_MARK } from '../../shared/messages/notice.ts';

/** How much of the room a line takes. It fits up to 1. */
type Fullness = (line: string) => number;

const SHORTEST_NAME = 6;

/** A name loses its start, as in an address bar, since the end says whose it is. */
const withNamesCut = (text: string, length: number) =>
  text
    .split(NAME_MARK)
    .map((part, index) => (index % 2 && part.length > length + 1 ? `…${part.slice(-length)}` : part))
    .join('');

const fullest = (lines: string[], fullness: Fullness) => Math.max(...lines.map(fullness));

/** Breaks at the space that makes the lines most even. Every language has spaces around its names. */
function breakInTwo(text: string, fullness: Fullness): string[] {
  let best = [text];
  for (const { index } of text.matchAll(/ /g)) {
    const lines = [text.slice(0, index), text.slice(index + 1)];
    if (fullest(lines, fullness) < fullest(best, fullness)) best = lines;
  }
  return best;
}

/** The lines, with the longest names that fit. If not even the shortest do, a line is returned too wide. */
export function fitText(text: string, fullness: Fullness, mayBreak: boolean): string[] {
  function linesWith(length: number): string[] {
    const line = withNamesCut(text, length);
    return mayBreak && fullness(line) > 1 ? breakInTwo(line, fullness) : [line];
  }
  let length = SHORTEST_NAME;
  for (let step = 32; step >= 1; step /= 2) if (fullest(linesWith(length + step), fullness) <= 1) length += step;
  return linesWith(length);
}
