import type { Explanation } from '../messages/log.ts';
import { type Code, explain, type Failure } from './failures.ts';

type Level = 'error' | 'warn';

/** Decides what of a call's explanations the page's console gets, and when. The log gets them all. */
export function createPageConsole(print: (level: Level, explanation: Explanation) => void) {
  let mayPrintCause: ((code: Code) => boolean) | undefined;
  let held: [Level, Explanation][] | undefined;

  function write(level: Level, { quote: _, ...explanation }: Explanation): void {
    if (held) held.push([level, explanation]);
    else if (explanation.code !== 'aborted') print(level, explanation);
  }

  return {
    warn: (explanation: Explanation) => void (mayPrintCause || write('warn', explanation)),
    /** `all` explain a failure with this code, and the faults that were found with it. */
    fail(code: Code, all: Explanation[]): void {
      for (const each of mayPrintCause?.(code) === false ? [explain('cause-withheld', '')] : all) write('error', each);
    },
    /** From now on there are no warnings, and `cause-withheld` is printed for any cause that `except` does not allow. */
    withhold({ except }: { except(code: Code): boolean }): void {
      mayPrintCause = except;
    },
    /** Lines are printed in the page's process, so their text or timing could tell the page of a login status. */
    hold(): void {
      held = [];
    },
    /**
     * Prints the held lines. If the page ended the call itself, as by an abort, it is told only of `endingByPage`, or it
     * could read them early. Later lines, from a fetch that outlives the call, are never printed.
     */
    release(endingByPage?: Failure): void {
      const lines = held ?? [];
      held = undefined;
      if (endingByPage) write('error', explain(endingByPage.code, endingByPage.detail));
      else for (const [level, explanation] of lines) write(level, explanation);
      held = [];
    },
  };
}
