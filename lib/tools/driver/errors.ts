export type AutomationErrorCode = 'no such alert' | 'invalid argument' | 'timeout' | 'unsupported operation';

/** `code` is the WebDriver error code that the draft gives. */
export class AutomationError extends Error {
  override readonly name = 'AutomationError';
  readonly code: AutomationErrorCode;

  constructor(code: AutomationErrorCode, message: string) {
    super(`${code}: ${message}`);
    this.code = code;
  }
}

export const invalid = (message: string) => new AutomationError('invalid argument', message);
export const noDialog = () => new AutomationError('no such alert', 'No FedCM dialog is open.');
export const answerLost = () =>
  new AutomationError('no such alert', 'The answer had no effect: the dialog closed or changed before it arrived.');
export const dialogClosed = () => new AutomationError('no such alert', 'The dialog has closed.');
