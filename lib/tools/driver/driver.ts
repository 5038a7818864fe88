/** What a script can ask, whether the extension or the browser's own FedCM answers. */
import type { LogEntry } from '../../shared/messages/log.ts';
import type { Settings } from '../../shared/settings.ts';

export type DialogType = 'AccountChooser' | 'AutoReauthn' | 'ConfirmIdpLogin' | 'Error' | 'RegisterIdp';
export type DialogButton =
  'ConfirmIdpLoginContinue' | 'ErrorBack' | 'ErrorGotIt' | 'ErrorMoreDetails' | 'RegisterIdpContinue';

export interface Account {
  accountId: string;
  email: string;
  /** What the dialog shows first: the name, else the username, the email address or the phone number. */
  name: string;
  givenName?: string;
  pictureUrl?: string;
  idpConfigUrl: string;
  loginState: 'SignIn' | 'SignUp';
  termsOfServiceUrl?: string;
  privacyPolicyUrl?: string;
}

export interface Title {
  title: string;
  subtitle?: string;
}

export interface WaitOptions {
  type?: DialogType;
  /** Also waits for slow providers, whose accounts would otherwise join the list later and move the others. */
  allProviders?: boolean;
  timeout?: number;
}

export interface ReturningUser {
  /** A URL of the site that calls `navigator.credentials.get()`. */
  site: string;
  /** A URL of the top-level page, if that site is in a frame. */
  topSite?: string;
  /** The provider's config URL. If `providerOverrides` replaces it, the user returns with the provider that answers. */
  configURL: string;
  accountId: string;
}

export interface DriverOptions {
  /** The time-out of a wait that is not given its own. 30 s by default. */
  timeout?: number;
  /** The milliseconds that a wait may still take, so that its diagnosis comes before a test's own time-out. */
  timeLeft?(): number;
}

/**
 * The commands of https://w3c-fedid.github.io/FedCM/#automation, and a few more. `Window` is what stands for a window in
 * the automation tool, such as its page.
 */
export interface FedCmDriver<Window = unknown> {
  /** True if it drives the browser's own FedCM. */
  readonly isNative: boolean;
  getDialogType(): Promise<DialogType>;
  getTitle(): Promise<Title>;
  getAccountList(): Promise<Account[]>;
  /** By its index or its id. Also agrees to the disclosure, if the account has one. */
  selectAccount(account: number | string): Promise<void>;
  /**
   * As in Chromium, `ConfirmIdpLoginContinue` on a chooser is "use another account", or a provider's login row:
   * that of `configURL`, else the first.
   */
  clickDialogButton(dialogButton: DialogButton, options?: { configURL?: string }): Promise<void>;
  cancelDialog(): Promise<void>;
  setDelayEnabled(enabled: boolean): Promise<void>;
  /** Lifts the dismissal and auto re-authentication cooldowns. */
  resetCooldown(): Promise<void>;
  /** Resolves to the type of the dialog. On a time-out, the message has the cause. */
  waitForDialog(options?: WaitOptions): Promise<DialogType>;
  /** Opens a prompt that waits behind a notice, behind the badge or in another tab, and then waits for its dialog. */
  openPrompt(options?: WaitOptions): Promise<DialogType>;
  /** Resolves to the provider's login or continuation window, once its page has loaded. */
  waitForProviderWindow(options?: Pick<WaitOptions, 'timeout'>): Promise<Window>;
  /** Puts the browser's side in the state after an earlier sign-in, so that the next one can be silent. */
  addReturningUser(user: ReturningUser): Promise<void>;
  setLoginStatus(idpUrl: string, status: 'logged-in' | 'logged-out' | 'unknown'): Promise<void>;
  /** Forgets login status, connected accounts, cooldowns and the log. Settings and cookies stay. */
  resetState(): Promise<void>;
  /** Resolves to all the settings, after the change. */
  setSettings(change: Partial<Settings>): Promise<Settings>;
  /** Oldest first. */
  getLog(): Promise<LogEntry[]>;
  /** The latest failure as text for a test's output, unless a sign-in has worked since. */
  explainLastFailure(): Promise<string | undefined>;
  /** A driver that sees only the dialogs and log entries of one site, for when several tabs sign in at once. */
  forSite(url: string): FedCmDriver<Window>;
  /** Lets go of the browser, which stays open. */
  close(): Promise<void>;
}
