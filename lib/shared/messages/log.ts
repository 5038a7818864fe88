export interface Explanation {
  code: string;
  cause: string;
  /** The particulars of this occurrence. */
  detail: string;
  /** What the provider sent. It may hold account data, so it never goes to a page's console. */
  quote?: string;
  fix: string;
}

export const formatExplanation = ({ code, cause, detail, quote, fix }: Explanation) =>
  [`[${code}] ${cause}`, detail, quote && `The provider sent: ${quote}`, `Fix: ${fix}`].filter(Boolean).join('\n');

export interface FetchEvent {
  kind: 'fetch';
  resource: string;
  method: string;
  url: string;
  requestHeaders: [string, string][];
  requestBody?: string;
  /** Absent while the fetch is in flight. */
  duration?: number;
  status?: number;
  responseHeaders?: [string, string][];
  responseBody?: string;
  responseSize?: number;
  fault?: string;
  /** The kind of fault, in a word of our own. */
  faultCode?: string;
  /** For a redirect that may be followed. Its target is then the next fetch of this resource. */
  redirectsTo?: string;
  /** Where the rest reveals cookies and tokens: the parts that a bug report may use, without them. */
  redacted?: Pick<FetchEvent, 'url' | 'fault' | 'responseHeaders'>;
}

export type LogEvent =
  FetchEvent | { kind: 'gate' | 'filter' | 'dialog' | 'note'; text: string } | ({ kind: 'warning' } & Explanation);

export interface LogEntry {
  id: string;
  /** The page's call, or `header` for a response header. */
  api: string;
  origin: string;
  topOrigin: string;
  /** This and `profile` are set for a page's call, and for a header that a tab received. */
  tabId?: number;
  profile?: string;
  /** What the call gave for each provider. A value is whole, or else left out and named in `tooLong`. */
  providers?: {
    /** Of the provider that answers. */
    configURL: string;
    /** The config URL that the page gave, if an override has replaced it. */
    inPlaceOf?: string;
    clientId: string;
    nonce?: string;
    params?: string;
    loginHint?: string;
    domainHint?: string;
    fields?: string[];
    tooLong?: string[];
    isRegistered?: boolean;
  }[];
  /** Of a `get()`. */
  mode?: 'active' | 'passive';
  /** Set on a `get()` in active mode, and on a failed one whose prompt the user had opened. */
  wasWanted?: boolean;
  startedAt: number;
  /** As JSON text. */
  options?: string;
  /** `at` counts milliseconds from `startedAt`. */
  events: (LogEvent & { at: number })[];
  failure?: Explanation & { isOutage?: true };
  /** Further faults in the same files, each of which would fail the call too. */
  otherFailures?: Explanation[];
  /** What the page got. Absent while the call is pending. */
  result?: string;
  /** Kept only while the setting "Reveal secrets" is on. */
  token?: string;
  duration?: number;
}

export type BackgroundToLog = { reset: LogEntry[] } | { entry: LogEntry; dropped: string[] };

/** The `result` of a call that goes on in a new entry, when the user comes back to its tab. */
export const RESTING = 'Resting until its tab is shown';
