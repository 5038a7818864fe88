import type { Explanation } from '../messages/log.ts';
import type { PageError } from '../messages/page.ts';
import type { ProviderError } from '../protocol/assertion.ts';
import { CALL_FAILURES } from './call-failures.ts';
import type { FailureInfo } from './failure-info.ts';
import { FETCH_FAILURES } from './fetch-failures.ts';
import { PROVIDER_FAILURES } from './provider-failures.ts';
import { WARNINGS } from './warnings.ts';

const table = { ...CALL_FAILURES, ...FETCH_FAILURES, ...PROVIDER_FAILURES, ...WARNINGS };

/** Codes are public: one that has been released keeps its meaning. */
export type Code = keyof typeof table;
export const FAILURES: Record<Code, FailureInfo> = table;

const MAX_DETAIL = 600;

export function explain(code: Code, detail: string): Explanation {
  const { cause, fix } = FAILURES[code];
  // Details quote sites and providers; control and direction characters could forge lines in a terminal.
  return { code, cause, fix, detail: detail.slice(0, MAX_DETAIL).replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd') };
}

export const formatExplanation = ({ code, cause, detail, fix }: Explanation) =>
  [`[${code}] ${cause}`, detail, `Fix: ${fix}`].filter(Boolean).join('\n');

export class Failure extends Error {
  readonly code: Code;
  readonly detail: string;
  providerError?: ProviderError;
  /** Takes the place of the table's `message`, where Chromium's quotes the call. */
  pageMessage?: string;

  constructor(code: Code, detail = '') {
    super(`${code}: ${detail}`);
    this.code = code;
    this.detail = detail;
  }

  static from(error: unknown): Failure {
    return error instanceof Failure ? error : new Failure('internal-error', String(error));
  }

  get needsDelay(): boolean {
    const { page, atOnce } = FAILURES[this.code];
    return page === 'NetworkError' && !atOnce;
  }

  /** All that the page learns. */
  get pageError(): PageError {
    const { page = 'NetworkError', message } = FAILURES[this.code];
    return { name: page, message: this.pageMessage ?? message, ...this.providerError };
  }
}
