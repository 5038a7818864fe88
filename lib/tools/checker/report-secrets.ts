/** Keeps a check's cookies, its tokens and its session URL out of the findings, where a provider's error may put them. */
import { Secrets } from '../../shared/diagnostics/secrets.ts';
import type { CheckReport } from '../../shared/messages/check.ts';
import type { CheckOptions } from './check.ts';
import type { RawSend } from './raw-send.ts';

/** A shorter part of a path is more likely a word, which the endpoints' URLs may have too. */
const MIN_SEGMENT = 16;
/** Findings need these words, and a cookie or a broken token may consist of one. */
const NO_SECRETS = ['logged-in', 'logged-out', 'undefined', '[object Object]', '[object Promise]'];

/** As `name=value`. A URL in the query says where to go next, and is no secret. */
function keysIn({ pathname, searchParams }: URL): string[] {
  const values = [...searchParams]
    .map(([name, value]) => value || name)
    .filter((value) => !/^(https?:)?\//.test(value));
  const segments = pathname.split('/').filter(({ length }) => length >= MIN_SEGMENT);
  return [...values, ...segments].map((value) => `key=${value}`);
}

export class ReportSecrets {
  readonly #secrets = new Secrets();

  constructor({ configUrl, clientId, rpOrigin, sessionUrl }: CheckOptions) {
    this.#secrets.allow([configUrl, clientId, rpOrigin, ...NO_SECRETS].join(' '));
    if (sessionUrl) this.#secrets.learnCookies(keysIn(new URL(sessionUrl)));
  }

  around(send: RawSend): RawSend {
    return async (request, signal) => {
      const answer = await send(request, signal);
      this.#secrets.learnFrom(request, answer);
      return answer;
    };
  }

  hideIn(report: CheckReport): CheckReport {
    this.#secrets.hideIn([report.findings, report.steps, report.checks]);
    return report;
  }
}
