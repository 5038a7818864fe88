/** All that the algorithms in this folder need from the browser. */
import type { Failure } from '../shared/diagnostics/failures.ts';
import type { Trace } from '../shared/diagnostics/trace.ts';
import type { Choice, DialogView } from '../shared/messages/dialog.ts';
import type { CallOf } from '../shared/messages/page.ts';
import type { AllowlistHeader } from '../shared/policy/connection-allowlist.ts';
import type { CookieContext } from '../shared/policy/cookies.ts';
import type { Refusal, Use } from '../shared/policy/reach.ts';
import type { Send } from '../shared/protocol/wire.ts';
import type { Settings } from '../shared/settings.ts';
import type { AccountNames } from '../state/account-names.ts';
import type { Profile } from '../state/profile.ts';
import type { StatusTries } from '../state/status-tries.ts';
import type { PendingDisconnects } from './pending-disconnects.ts';
import type { Answering } from './provider-overrides.ts';
import type { ProviderPlan, Variations as VariationsOf } from './variations.ts';

/** The calling document, as the browser knows it. */
export interface Caller {
  origin: string;
  topOrigin: string;
  /** Origins, from the top frame down to the parent. */
  ancestors: string[];
  activation: boolean;
  /** The browser is under automation, such as WebDriver. */
  isAutomated: boolean;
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

export interface Environment {
  caller: Caller;
  settings: Settings;
  profile: Profile;
  accountNames: Pick<AccountNames, 'note'>;
  statusTries: Pick<StatusTries, 'once'>;
  disconnects: PendingDisconnects;
  /** Has the calling page's rights: a URL that `checkUrl` refuses gives that refusal as its answer. */
  send: Send;
  /** Must be asked before a URL is opened or offered to the user. `namedBy` is the origin of the provider that chose it. */
  checkUrl(url: string, use: Use, namedBy?: string): Promise<Refusal | undefined>;
  /** `send` and `checkUrl` for a provider that an override has put in another's place. */
  gateFor(override: Required<Answering>): Pick<Environment, 'send' | 'checkUrl'>;
  /** Throws if our requests would not leave by the caller's proxy. `send` checks that too. */
  checkProxy(): Promise<void>;
  /** Whether a request to some path on the origin of `url` would carry a cookie. */
  hasCookies(url: string, context: CookieContext): Promise<boolean>;
  /** Whether the calling document is out of sight. */
  isHidden(): Promise<boolean>;
  /** The call was made while a real click or key press was being dispatched. */
  isInPress?: boolean;
  /** Set if the call has rested, and is being made again. See resting.ts. */
  restedAt?: number;
  trace: Trace;
  clock: Clock;
  variations?: Variations;
  /** Aborts with a `Failure`. */
  signal: AbortSignal;
}

export type ProviderPageEnd = { by: 'user' | 'close' } | { by: 'resolve'; token: string; accountId?: string };

/** What the user sees of one request. Closing the dialog yields no `Choice`: it aborts the request. */
export interface Ui {
  /** Whether the user has been shown anything, other than what was withdrawn. */
  readonly wasShown: boolean;
  /** The user has asked for this sign-in: by the site's button, by opening the prompt, or by answering it. */
  readonly isWanted: boolean;
  /** A passive call that may prompt, and that nobody is answering. Whether it has a prompt makes no difference. */
  readonly isWaiting: boolean;
  /** It is waiting, and has a prompt that no window shows: only the notice or the badge tells of it. */
  readonly isOnlyAnnounced: boolean;
  /** A test script answers the dialogs, and expects Chromium's. */
  readonly isScripted: boolean;
  /** Set while a slow provider may still join the list, so that automation can wait for it. */
  awaitsProviders: boolean;
  /** Whether the call may prompt. False once pages have ended too many calls before the user could answer them. */
  admit(): Promise<boolean>;
  /** The page has ended the call. If `admit` had let it through, it counts towards that limit. */
  abandon(): void;
  show(view: DialogView): void;
  /** Never settles if another view takes this one's place. */
  ask(view: DialogView): Promise<Choice>;
  /** Shows a view that needs nothing of a provider. Resolves once it has a window, and otherwise is like `ask`. */
  offer(view: DialogView): Promise<void>;
  /** Takes the view away. The request goes on as one that has shown nothing. */
  withdraw(): void;
  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void;
  /** Shows a provider's page in place of the dialog, until the page or the user closes it. */
  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd>;
  /** Opens a page that outlives the request. */
  openLink(url: string): void;
  /** Brings the window that the user has to answer to the front. */
  raise(): void;
  /** Takes away all that the user sees. */
  close(outcome: 'success' | 'failure'): void;
  /** Ends a failed request like `close`, but leaves its dialog open with `view` for a person to read. */
  closeWith(view: DialogView): void;
  /** The page is about to get its answer. Only now may anything change that it can observe. */
  release(): void;
}

/** `pressed` is a passive call that the user has asked for by a click or a key. See asking.ts. */
export type Asking = 'active' | 'pressed' | 'passive';

export interface PendingRequest {
  asking: Asking;
  env: Environment;
  signal: AbortSignal;
  ui: Ui;
  /** False once the call's first checks have ruled it out. */
  mayAutoReauthn: boolean;
  end(failure: Failure): void;
  /** Ends the request if the new settings turn FedCM off on its site. */
  onSettings(settings: Settings): void;
}

/** A tab's one pending request. */
export interface TabSlot {
  pending?: PendingRequest;
}

export interface Tab {
  slot: TabSlot;
  /** Those of every tab. */
  allSlots(): TabSlot[];
  createUi(isAsked: boolean, dismiss: () => void): Ui;
}

export type Variations = VariationsOf<Environment, Tab>;

export interface SignIn extends Environment {
  call: CallOf<'get'>;
  plan: ProviderPlan<Environment>;
  pending: PendingRequest;
  ui: Ui;
  /** Ends the call here, and has the bridge make it again when its page is shown. */
  rest(): void;
}
