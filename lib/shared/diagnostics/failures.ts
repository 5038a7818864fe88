import type { Explanation } from '../messages/log.ts';
import type { PageError } from '../messages/page.ts';
import type { ProviderError } from '../protocol/assertion.ts';
import type { Evidence } from '../protocol/problems.ts';
import { adviceFor } from './advice.ts';
import { CALL_FAILURES } from './call-failures.ts';
import { CHECKER_FINDINGS } from './checker-findings.ts';
import type { FailureInfo } from './failure-info.ts';
import { FETCH_FAILURES } from './fetch-failures.ts';
import { PROPOSAL_FAILURES } from './proposal-failures.ts';
import { PROVIDER_FAILURES } from './provider-failures.ts';
import { quote } from './quote.ts';
import { WARNINGS } from './warnings.ts';

const table = {
  ...CALL_FAILURES,
  ...FETCH_FAILURES,
  ...PROVIDER_FAILURES,
  ...WARNINGS,
  ...PROPOSAL_FAILURES,
  ...CHECKER_FINDINGS,
};

/** Codes are public: one that has been released keeps its meaning. */
export type Code = keyof typeof table;
export const FAILURES: Record<Code, FailureInfo> = table;

/** Matches the code of a request that got no answer. */
const NO_ANSWER = /-(unreachable|timeout)$/;

const MAX_DETAIL = 600;

/**
 * Text from a site or provider. Control and direction characters could forge lines in a terminal. The characters are
 * copied, because a slice may keep the whole of a long text in memory.
 */
export const printable = (text: string) =>
  [...text.slice(0, MAX_DETAIL)].join('').replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd');

export function explain(code: Code, detail: string, evidence?: Evidence): Explanation {
  const { cause, fix } = FAILURES[code];
  const advice = evidence && !('member' in evidence) ? adviceFor(code, evidence) : undefined;
  const quoted = evidence && quote(code, evidence);
  return { code, cause, fix: advice ?? fix, detail: printable(detail), ...(quoted && { quote: printable(quoted) }) };
}

export class Failure extends Error {
  readonly code: Code;
  readonly detail: string;
  readonly evidence?: Evidence;
  /** Further faults that were found with this one. */
  others: Failure[] = [];
  providerError?: ProviderError;
  /** Replaces the code's fixed `message`, where Chromium words the message for the particular call. */
  pageMessage?: string;

  constructor(code: Code, detail = '', evidence?: Evidence) {
    super(`${code}: ${detail}`);
    this.code = code;
    this.detail = detail;
    this.evidence = evidence;
  }

  static from(error: unknown): Failure {
    return error instanceof Failure ? error : new Failure('internal-error', String(error));
  }

  get needsDelay(): boolean {
    const { page, atOnce } = FAILURES[this.code];
    return page === 'NetworkError' && !atOnce;
  }

  /**
   * The server did not answer, says that it is overloaded or unavailable, or a proxy answered for it. Not 500, which
   * some providers send to anybody signed out.
   */
  get isOutage(): boolean {
    if (this.providerError?.error === 'temporarily_unavailable') return true;
    const status = this.evidence && 'status' in this.evidence ? this.evidence.status : 0;
    return NO_ANSWER.test(this.code) || status === 408 || status === 429 || status >= 502;
  }

  /** All that the page learns. */
  get pageError(): PageError {
    const { page = 'NetworkError', message } = FAILURES[this.code];
    return { name: page, message: this.pageMessage ?? message, ...this.providerError };
  }
}
