import { messageOf } from '../../lib/shared/messages/errors.ts';

/**
 * For attempts that are repeated. A tool's error is normal there while a page opens or closes, but if no attempt
 * succeeds, it is the likely cause.
 */
export class ToolErrors {
  #last?: unknown;

  /** A `catch` handler. */
  note = (error: unknown): undefined => {
    this.#last = error;
  };

  /** Adds the tool's last error, if there was one. */
  explain(message: string): string {
    if (this.#last === undefined) return message;
    return `${message} The automation tool's last error: ${messageOf(this.#last).split('\n')[0]}`.trim();
  }
}
