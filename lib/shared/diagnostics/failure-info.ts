import type { PageErrorName } from '../messages/page.ts';

/** A row of the tables that `failures.ts` joins. */
export interface FailureInfo {
  /** What the page's promise rejects with. A warning has none. */
  page?: PageErrorName;
  /** Chromium's message, where it is not the generic one of the call. It never holds the cause. */
  message?: string;
  /** A NetworkError that says nothing of the user's sign-in state, so it needs no rejection delay. */
  atOnce?: boolean;
  cause: string;
  fix: string;
}
