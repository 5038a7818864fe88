/** One check: it sends its requests, and keeps what it found. */
import { type Code, explain, printable } from '../../shared/diagnostics/failures.ts';
import { redactQuery } from '../../shared/diagnostics/redact.ts';
import { type CheckReport, type CheckRequest, MADE_UP } from '../../shared/messages/check.ts';
import { standingTo } from '../../shared/policy/sites.ts';
import { renamed } from '../../shared/protocol/earlier-drafts.ts';
import { readLoginHeader } from '../../shared/protocol/login-headers.ts';
import type { Evidence, Validation } from '../../shared/protocol/problems.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import type { Requester, Send, WireRequest } from '../../shared/protocol/wire.ts';

export interface CheckOptions extends CheckRequest {
  strict: boolean;
  earlierDrafts: boolean;
  proposals?: boolean;
  /** The setting of that name: the origins of providers whose well-known file is not read. */
  skipWellKnown?: string[];
}

export type Level = 'error' | 'warning';

/** A thousand accounts may all have the same fault. */
const MAX_OF_A_CODE = 10;
/** The ways in which a provider turns away a client that it does not know. */
const REFUSAL = /^(client-metadata-failed|(assertion|disconnect)-(http-error|cors|error|error-not-object))$/;

function madeUpValues({ clientId, rpOrigin }: CheckOptions): string | undefined {
  const names = [clientId === MADE_UP.clientId && 'client id', rpOrigin === MADE_UP.rpOrigin && 'RP origin'];
  return names.filter(Boolean).join(' and ') || undefined;
}

export class Check {
  readonly name: string;
  readonly options: CheckOptions;
  readonly findings: CheckReport['findings'] = [];
  readonly steps: CheckReport['steps'] = [];
  /** Why this check counts as "not checked". It is set from the start, and only `done` clears it. */
  gap: string | undefined = 'it did not run';
  /** What it has shown, where its name does not say all. */
  note?: string;
  readonly #send: Send;

  constructor(name: string, options: CheckOptions, send: Send) {
    this.name = name;
    this.options = options;
    this.#send = send;
  }

  get hasErrors(): boolean {
    return this.findings.some(({ level }) => level === 'error');
  }

  done(note?: string): void {
    this.gap = undefined;
    this.note = note && printable(note);
  }

  notChecked(reason: string): undefined {
    this.gap = printable(reason);
    return undefined;
  }

  /** Whether the provider probably refused only because the client id or the RP origin is our placeholder. */
  isRefusalOfMadeUp(code: string, evidence?: Evidence): boolean {
    const status = evidence && 'status' in evidence ? evidence.status : 500;
    return (
      madeUpValues(this.options) !== undefined && REFUSAL.test(code) && status < 500 && ![405, 415].includes(status)
    );
  }

  find(level: Level, code: Code, detail: string, evidence?: Evidence): undefined {
    const finding = { level, check: this.name, ...explain(code, detail, evidence) };
    if (this.isRefusalOfMadeUp(code, evidence)) {
      finding.cause = `The checker made up the ${madeUpValues(this.options)}, which is the likely reason. ${finding.cause}`;
      finding.fix = `Check again with a client id and an RP origin that the provider knows (--client-id, --rp-origin). If it stays: ${finding.fix}`;
    }
    const alike = this.findings.filter((other) => other.code === code);
    if (alike.length < MAX_OF_A_CODE && alike.every((other) => other.detail !== finding.detail))
      this.findings.push(finding);
    return undefined;
  }

  /** `corpLevel` is that of a Cross-Origin-Resource-Policy, which stops Chromium on some resources and not on others. */
  validation(failLevel: Level = 'error', corpLevel: Level = 'warning'): Validation {
    const { strict, earlierDrafts } = this.options;
    const fail = this.find.bind(this, failLevel);
    return {
      strict,
      earlierDrafts,
      problems: {
        fail,
        failsInChromium: fail,
        warn: (code, detail, evidence) =>
          this.find(code === 'corp-would-block' ? corpLevel : 'warning', code, detail, evidence),
      },
    };
  }

  requester(url: string): Requester {
    const { rpOrigin } = this.options;
    return { origin: rpOrigin, ...standingTo(new URL(url).origin, rpOrigin) };
  }

  /** `purpose` tells this step from the check's others. */
  async fetch(request: WireRequest, purpose?: string, send = this.#send): Promise<Answer> {
    const answer = await send(request, new AbortController().signal);
    const result = 'fault' in answer ? answer.fault : answer.status;
    // A redirect to a login page may carry a code.
    const url = request.resource === 'page' ? redactQuery(request.url) : request.url;
    this.steps.push({ name: this.name, result: printable(`${result} from ${url}${purpose ? `, ${purpose}` : ''}`) });
    const login = 'fault' in answer ? undefined : readLoginHeader(answer.headers);
    if (login?.earlier) this.find('warning', 'earlier-name', renamed(login.text, `Set-Login: ${login.status}`));
    return answer;
  }
}
