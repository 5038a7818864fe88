export type AutomationErrorCode = 'no such alert' | 'invalid argument' | 'timeout';

/** `code` is the WebDriver error code that the draft gives. */
export class AutomationError extends Error {
  override readonly name = 'AutomationError';
  readonly code: AutomationErrorCode;

  constructor(code: AutomationErrorCode, message: string) {
    super(`${code}: ${message}`);
    this.code = code;
  }
}
