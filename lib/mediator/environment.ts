/** All that the algorithms in this folder need from the browser. */
import type { Failure } from '../shared/diagnostics/failures.ts';
import type { Trace } from '../shared/diagnostics/trace.ts';
import type { Choice, DialogView } from '../shared/messages/dialog.ts';
import type { CallOf } from '../shared/messages/page.ts';
import type { AllowlistHeader } from '../shared/policy/connection-allowlist.ts';
import type { CookieContext } from '../shared/policy/cookies.ts';
import type { Refusal } from '../shared/policy/reach.ts';
import type { Answer } from '../shared/protocol/responses.ts';
import type { WireRequest } from '../shared/protocol/wire.ts';
import type { Settings } from '../shared/settings.ts';
import type { Profile } from '../state/profile.ts';
import type { Manner } from './manner.ts';
import type { Answering } from './provider-overrides.ts';
import type { Entry, Variations } from './variations.ts';

/** The calling document, as the browser knows it. */
export interface Caller {
  origin: string;
  topOrigin: string;
  /** Origins, from the top frame down to the parent. */
  ancestors: string[];
  activation: boolean;
  /** Why the permissions policy forbids FedCM here, if it does. */
  policyDenial?: string;
  /** The `connect-src`, or else `default-src`, of each of its Content Security Policies. */
  connectDirectives: string[];
  /** Its `Connection-Allowlist` headers. */
  connectionAllowlists: AllowlistHeader[];
  /** Why its policies are not known, if they are not. Such a document may fetch nothing. */
  lostPolicy?: string;
  /** Stands for the proxy by which it was loaded, if any. */
  proxy?: string;
}

export interface Clock {
  now(): number;
  /** Uniform in [0, 1), and unpredictable. */
  random(): number;
  sleep(ms: number, signal: AbortSignal): Promise<void>;
}

/** Asked before a request is sent, and again for each redirect. */
export type Gate = (request: WireRequest) => Promise<Refusal | undefined>;

export interface Environment {
  caller: Caller;
  /** The same object for all calls of one document. */
  document: { tabId: number; tab: { incognito: boolean } };
  settings: Settings;
  manner: Manner;
  profile: Profile;
  /** Each tab's one pending request, by the tab's id. */
  requests: Map<number, Request>;
  /** The `disconnect()` calls whose page is waiting for the answer, each with its provider's origin. */
  disconnects: Map<Environment, string>;
  /** The provider on whose behalf URLs are fetched and opened. See `forProvider`. */
  provider?: Answering;
  /** Use `send` of url-gate.ts, which supplies the gate. */
  sendThrough(gate: Gate, request: WireRequest, signal: AbortSignal): Promise<Answer>;
  /** Throws if our requests would not leave by the caller's proxy. */
  checkProxy(): Promise<void>;
  /** Whether a request to some path on the origin of `url` would carry a cookie. */
  hasCookies(url: string, context: CookieContext): Promise<boolean>;
  /** Whether the calling document is out of sight. */
  isHidden(): Promise<boolean>;
  createUi(request: Pick<Request, 'asking' | 'signal' | 'end'>, isSilent: boolean): Ui;
  /** The login or continuation for which the caller's tab was opened, if any. */
  findProviderPage(): Promise<ProviderPage | undefined>;
  trace: Trace;
  clock: Clock;
  variations?: Variations<Environment>;
  /** Stops the work. It aborts with a `Failure`. */
  signal: AbortSignal;
}

export type ProviderPageEnd = { by: 'user' | 'close' } | { by: 'resolve'; token: string; accountId?: string };

export interface ProviderPage {
  kind: 'login' | 'continuation';
  idpOrigin: string;
  end(how: ProviderPageEnd): void;
}

/** What the user sees of one request. Closing the dialog yields no `Choice`: it ends the request. */
export interface Ui {
  /**
   * A passive call that may prompt is `waiting` while nobody is answering it, with a prompt or without. It is
   * `announced` if it also has a prompt that only the notice or the badge tells of.
   */
  readonly stage: 'announced' | 'waiting' | 'busy';
  /** Whether the call may prompt. False once pages have ended too many calls before the user could answer them. */
  admit(): Promise<boolean>;
  show(view: DialogView): void;
  /** Never settles if another view takes this one's place. A test script can wait until `list` is complete. */
  ask(view: DialogView, list?: { isComplete: boolean }): Promise<Choice>;
  /** Shows a view that needs nothing of a provider. Resolves once it has a window, and otherwise is like `ask`. */
  offer(view: DialogView, list: { isComplete: boolean }): Promise<void>;
  /** Takes the view away. The request goes on as one that has shown nothing. */
  withdraw(): void;
  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void;
  /** Shows a provider's page in place of the dialog, until the page or the user closes it. */
  openProviderPage(kind: ProviderPage['kind'], url: string, idpOrigin: string): Promise<ProviderPageEnd>;
  /** Opens a page that outlives the request. */
  openLink(url: string): void;
  /** Brings the window that the user has to answer to the front. */
  raise(): void;
  /**
   * Takes away all that the user sees, but for a dialog with `lastWord`. Returns whether they have been shown anything,
   * and whether they have asked for this sign-in: by the site's button, by opening the prompt, or by answering it.
   */
  close(outcome: 'success' | 'failure', lastWord?: DialogView): { wasShown: boolean; wasWanted: boolean };
  /** The page is about to get its answer. Only now may anything change that it can observe. */
  release(how: { isAbandoned: boolean }): void;
}

/** `pressed` is a passive call that the user has asked for by a click or a key. */
export type Asking = 'active' | 'pressed' | 'passive';

/** Who or what has ended a request. `browser` stands for a setting or a broken dialog, and `answer` for its own end. */
export type Ending = 'page' | 'user' | 'other-tab' | 'browser' | 'rest' | 'answer';

/** A call that may show something. A tab has one at a time. */
export interface Request {
  readonly asking: Asking;
  readonly env: Environment;
  readonly ui: Ui;
  readonly signal: AbortSignal;
  readonly ending?: Ending;
  /** Why there can be no auto re-authentication, once that is so. */
  readonly obstacle?: string;
  /** The first ending holds. What the request is waiting for then rejects with `failure`. */
  end(ending: Ending, failure?: Failure): void;
  /** Settles as `promise` does, unless the request ends first. If the user ends it, `ifDismissed` is the failure. */
  wait<Value>(promise: Promise<Value>, ifDismissed?: Failure): Promise<Value>;
  ruleOutAutoReauthn(obstacle: string): void;
}

export interface SignIn extends Environment {
  call: CallOf<'get'>;
  /** The entries of its `providers` that are no wildcard. */
  named: Entry[];
  /** Set if the call has rested, and is being made again. See resting.ts. */
  restedAt?: number;
  /** Whether the call may ask the user anything. One that may not can still end in an auto re-authentication. */
  mayPrompt: boolean;
  request: Request;
  ui: Ui;
}
