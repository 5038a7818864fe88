import { formatExplanation } from '../../lib/diagnostics/failures.ts';
import type { CommandName, CommandOf, OpenDialog, Reply, ResultOf } from '../../lib/messages/control.ts';
import type { LogEntry } from '../../lib/messages/log.ts';
import type { Settings } from '../../lib/messages/settings.ts';
import { type Adapter, EXTENSION_API, poll } from './adapter.ts';
import { clickControl, composeTitle, findDialogPage, READ_TITLE } from './dialog-page.ts';
import { AutomationError } from './errors.ts';

export type DialogType = 'AccountChooser' | 'AutoReauthn' | 'ConfirmIdpLogin' | 'Error';
export type DialogButton = 'ConfirmIdpLoginContinue' | 'ErrorGotIt' | 'ErrorMoreDetails';

export interface Account {
  accountId: string;
  email: string;
  name: string;
  givenName?: string;
  pictureUrl?: string;
  idpConfigUrl: string;
  loginState: 'SignIn' | 'SignUp';
  termsOfServiceUrl?: string;
  privacyPolicyUrl?: string;
}

export interface WaitOptions {
  type?: DialogType;
  /** Also waits for slow providers, whose accounts would otherwise join the list later and move the others. */
  allProviders?: boolean;
  timeout?: number;
}

/** The draft knows no dialog while one is loading or verifying, and counts the sign-up step as the chooser. */
const DRAFT_TYPES: Partial<Record<OpenDialog['view']['type'], DialogType>> = {
  AccountChooser: 'AccountChooser',
  SignUpPermission: 'AccountChooser',
  AutoReauthn: 'AutoReauthn',
  ConfirmIdpLogin: 'ConfirmIdpLogin',
  Error: 'Error',
};
const TIMEOUT_MS = 30_000;
/** What a prompt that came at the last moment still gets for its window. */
const OPENING_MS = 5000;
const action = (name: string): [string] => [`[data-action="${name}"]`];
const invalid = (message: string) => new AutomationError('invalid argument', message);
const dialogClosed = () => new AutomationError('no such alert', 'The dialog has closed.');

function toOrigin(url: string): string {
  if (typeof url !== 'string' || !/^https?:/.test(url) || !URL.canParse(url))
    throw invalid(`${url} is not an http(s) URL.`);
  return new URL(url).origin;
}

/** The commands of https://w3c-fedid.github.io/FedCM/#automation, and a few more. */
export class FedCmDriver {
  readonly #adapter: Adapter;
  readonly #origin?: string;

  constructor(adapter: Adapter, origin?: string) {
    this.#adapter = adapter;
    this.#origin = origin;
  }

  /** A driver that sees only the dialogs and log entries of one site, for when several tabs sign in at once. */
  forSite(url: string): FedCmDriver {
    return new FedCmDriver(this.#adapter, toOrigin(url));
  }

  async #command<Name extends CommandName>(
    command: Name,
    args?: Omit<CommandOf<Name>, 'command'>,
  ): Promise<ResultOf<Name>> {
    const message = JSON.stringify({ ...args, command });
    const text = await this.#adapter.control.evaluate(
      `${EXTENSION_API}.runtime.sendMessage(${message}).then(JSON.stringify)`,
    );
    const reply: Reply<Name> = JSON.parse(String(text));
    if ('error' in reply) throw invalid(reply.error);
    return reply.result;
  }

  #isOurs = ({ origin, topOrigin }: { origin: string; topOrigin: string }) =>
    !this.#origin || this.#origin === origin || this.#origin === topOrigin;

  #dialogs = async () => (await this.#command('getDialogs')).filter(this.#isOurs);

  async #find(): Promise<OpenDialog | undefined> {
    const isOpen = ({ windowId, view }: OpenDialog) =>
      DRAFT_TYPES[view.type] && !view.awaitsMetadata && (windowId !== undefined || view.type === 'AutoReauthn');
    return (await this.#dialogs()).findLast(isOpen);
  }

  async #current(): Promise<OpenDialog> {
    const dialog = await this.#find();
    if (!dialog) throw new AutomationError('no such alert', 'No FedCM dialog is open.');
    return dialog;
  }

  #refetch = async ({ serial }: OpenDialog) => (await this.#dialogs()).find((dialog) => dialog.serial === serial);

  /** Null once the dialog has closed or gone on to another view. */
  #page(dialog: OpenDialog) {
    return poll(TIMEOUT_MS, async () => {
      const current = await this.#refetch(dialog);
      return current ? findDialogPage(this.#adapter, current) : null;
    });
  }

  async #click(dialog: OpenDialog, control: [string, number?]): Promise<void> {
    const hasEffect = async () => !(await this.#refetch(dialog));
    let clicked = false;
    const click = async () => {
      const page = await this.#page(dialog);
      // In a busy browser an earlier click can take effect only now.
      if (page === null && clicked) return true;
      if (!page) throw dialogClosed();
      const done = await clickControl(page, dialog.serial, control, hasEffect);
      clicked ||= done !== undefined;
      return done || undefined;
    };
    if (!(await poll(TIMEOUT_MS, click))) throw new AutomationError('timeout', `${control[0]} did not respond.`);
  }

  async getDialogType(): Promise<DialogType> {
    return DRAFT_TYPES[(await this.#current()).view.type] as DialogType;
  }

  /** Resolves to the type of the dialog. On a time-out, the message has the cause from the log. */
  async waitForDialog({ type, allProviders, timeout = TIMEOUT_MS }: WaitOptions = {}): Promise<DialogType> {
    const found = await poll(timeout, async () => {
      const dialog = await this.#find();
      if (allProviders && dialog?.awaitsProviders) return undefined;
      const current = dialog && DRAFT_TYPES[dialog.view.type];
      return !type || current === type ? current : undefined;
    });
    if (found) return found;
    const cause = await this.#explainWait(allProviders);
    throw new AutomationError('timeout', `No ${type ?? 'FedCM'} dialog opened in ${timeout} ms. ${cause ?? ''}`.trim());
  }

  /** Opens a prompt that waits behind a notice, behind the badge or in another tab, and then waits for its dialog. */
  async openPrompt({ timeout = TIMEOUT_MS, ...options }: WaitOptions = {}): Promise<DialogType> {
    const deadline = Date.now() + timeout;
    const prompt = await poll(timeout, async () =>
      (await this.#dialogs()).findLast(({ view }) => DRAFT_TYPES[view.type]),
    );
    if (!prompt) {
      const cause = (await this.explainLastFailure()) ?? '';
      throw new AutomationError('timeout', `No FedCM prompt appeared in ${timeout} ms. ${cause}`.trim());
    }
    await this.#command('openPrompt', { tabId: prompt.tabId });
    return this.waitForDialog({ ...options, timeout: Math.max(OPENING_MS, deadline - Date.now()) });
  }

  async #explainWait(allProviders?: boolean): Promise<string | undefined> {
    const dialogs = await this.#dialogs();
    if (dialogs.some(({ windowId }) => windowId === undefined))
      return 'A prompt is waiting: bring its tab to the front, or call openPrompt().';
    if (allProviders && dialogs.some(({ awaitsProviders }) => awaitsProviders))
      return 'A provider has not answered yet.';
    return this.explainLastFailure();
  }

  async getTitle(): Promise<{ title: string; subtitle?: string }> {
    const dialog = await this.#current();
    const hasWindow = dialog.windowId !== undefined;
    const page = hasWindow ? await this.#page(dialog) : this.#adapter.control;
    if (!page) throw dialogClosed();
    const read = hasWindow ? READ_TITLE : composeTitle(dialog.view);
    const { title, subtitle } = (await page.evaluate(read)) as { title: string; subtitle?: string | null };
    return subtitle ? { title, subtitle } : { title };
  }

  async getAccountList(): Promise<Account[]> {
    const { view } = await this.#current();
    return view.accounts.map(({ id, email = '', name = '', givenName, picture, returning, provider }) => {
      const { configUrl = '', termsOfServiceUrl, privacyPolicyUrl } = view.providers[provider] ?? {};
      const state = returning
        ? { loginState: 'SignIn' }
        : { loginState: 'SignUp', termsOfServiceUrl, privacyPolicyUrl };
      const account = { accountId: id, email, name, givenName, pictureUrl: picture, idpConfigUrl: configUrl, ...state };
      return JSON.parse(JSON.stringify(account));
    });
  }

  /** Also agrees to the disclosure, if the account has one. */
  async selectAccount(accountIndex: number): Promise<void> {
    const dialog = await this.#current();
    const { accounts, type } = dialog.view;
    if (type === 'AutoReauthn' || !Number.isInteger(accountIndex) || !accounts[accountIndex]) {
      throw invalid(`The dialog offers no account at index ${accountIndex}.`);
    }
    await this.#click(dialog, accounts.length === 1 ? action('continue') : ['[data-account-id]', accountIndex]);
    const next = (await this.#dialogs()).find(({ windowId }) => windowId === dialog.windowId);
    if (next?.view.type === 'SignUpPermission') await this.#click(next, action('continue'));
  }

  /** As in Chromium, `ConfirmIdpLoginContinue` on a chooser is "use another account". */
  async clickDialogButton(dialogButton: DialogButton): Promise<void> {
    if (!['ConfirmIdpLoginContinue', 'ErrorGotIt', 'ErrorMoreDetails'].includes(dialogButton)) {
      throw invalid(`There is no dialog button "${dialogButton}".`);
    }
    const dialog = await this.#current();
    const { type, providers, error } = dialog.view;
    const canLogIn = type === 'AccountChooser' && providers.some(({ login }) => login);
    const name = {
      ConfirmIdpLoginContinue: type === 'ConfirmIdpLogin' ? 'continue' : canLogIn && 'use-other-account',
      ErrorGotIt: type === 'Error' && 'cancel',
      ErrorMoreDetails: error?.url && 'more-details',
    }[dialogButton];
    if (!name) throw new AutomationError('no such alert', `The ${type} dialog has no ${dialogButton} button.`);
    await this.#click(dialog, action(name));
  }

  async cancelDialog(): Promise<void> {
    const dialog = await this.#current();
    if (dialog.windowId === undefined) await this.#command('dismissPrompt', { tabId: dialog.tabId });
    else await this.#click(dialog, action('cancel'));
  }

  async setDelayEnabled(enabled: boolean): Promise<void> {
    if (typeof enabled !== 'boolean') throw invalid('"enabled" must be a boolean.');
    await this.setSettings({ rejectionDelay: enabled });
  }

  /** Lifts the dismissal and auto re-authentication cooldowns of every site. */
  async resetCooldown(): Promise<void> {
    await this.#command('liftAllCooldowns');
  }

  async setLoginStatus(idpUrl: string, status: 'logged-in' | 'logged-out' | 'unknown'): Promise<void> {
    await this.#command('setLoginStatus', { profile: 'default', origin: toOrigin(idpUrl), status });
  }

  /** Forgets login status, connected accounts, cooldowns and the log. Settings and cookies stay. */
  async resetState(): Promise<void> {
    await this.#command('resetState');
    await this.#command('clearLog');
  }

  /** Resolves to all the settings, after the change. */
  setSettings(change: Partial<Settings>): Promise<Settings> {
    return this.#command('setSettings', { change });
  }

  /** Oldest first. */
  async getLog(): Promise<LogEntry[]> {
    return (await this.#command('getLog')).filter(this.#isOurs);
  }

  /** The code, cause and fix of the latest failure, as text for a test's output. */
  async explainLastFailure(): Promise<string | undefined> {
    const { failure } = (await this.getLog()).findLast((entry) => entry.failure) ?? {};
    return failure && formatExplanation(failure).replaceAll('\n', ' ');
  }

  /** Closes the driver's own page. The browser stays open. */
  close(): Promise<void> {
    return this.#adapter.close();
  }
}
