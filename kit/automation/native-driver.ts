/** Chromium's own FedCM, behind the same commands as the extension. */
import { poll } from '../../lib/shared/async/poll.ts';
import {
  checkButton,
  checkEnabled,
  findAccountIndex,
  noDialogCame,
  noWindowCame,
  timeToWait,
  toOrigin,
} from '../../lib/tools/driver/arguments.ts';
import type {
  Account,
  DialogButton,
  DialogType,
  DriverOptions,
  FedCmDriver,
  Title,
  WaitOptions,
} from '../../lib/tools/driver/driver.ts';
import { AutomationError, noDialog } from '../../lib/tools/driver/errors.ts';
import { isLoadedProviderWindow, type NativeWindow } from './native-window.ts';
import { ToolErrors } from './tool-errors.ts';

export interface NativeDialog extends Title {
  dialogType: DialogType;
  accounts: Account[];
  select(index: number): Promise<unknown>;
  click(button: DialogButton): Promise<unknown>;
  cancel(): Promise<unknown>;
}

/** The way to the browser. `origin` narrows a question to the tabs of one site. */
export interface NativeBrowser<Window> {
  findDialog(origin?: string): Promise<NativeDialog | undefined>;
  /** Chromium's name for why a call failed, if it tells. */
  lastReason?(origin?: string): string | undefined;
  listWindows(): Promise<NativeWindow<Window>[]>;
  setDelayEnabled(enabled: boolean): Promise<unknown>;
  resetCooldown(): Promise<unknown>;
  close(): Promise<unknown>;
}

const unsupported = (command: string, instead: string) => () =>
  Promise.reject(new AutomationError('unsupported operation', `Chromium's own FedCM has no ${command}(). ${instead}`));

/** Chromium gives a missing member as an empty string. */
const withoutEmpty = (account: Account) =>
  Object.fromEntries(
    Object.entries(account).filter(([name, value]) => value || name === 'email'),
  ) as unknown as Account;

export class NativeDriver<Window> implements FedCmDriver<Window> {
  readonly isNative = true;
  readonly #browser: NativeBrowser<Window>;
  readonly #options: DriverOptions;
  readonly #origin?: string;

  constructor(browser: NativeBrowser<Window>, options: DriverOptions, origin?: string) {
    this.#browser = browser;
    this.#options = options;
    this.#origin = origin;
  }

  forSite = (url: string): FedCmDriver<Window> => new NativeDriver(this.#browser, this.#options, toOrigin(url));

  async #current(): Promise<NativeDialog> {
    const dialog = await this.#browser.findDialog(this.#origin);
    if (!dialog) throw noDialog();
    return dialog;
  }

  getDialogType = async () => (await this.#current()).dialogType;

  getAccountList = async () => (await this.#current()).accounts.map(withoutEmpty);

  async getTitle(): Promise<Title> {
    const { title, subtitle } = await this.#current();
    return subtitle ? { title, subtitle } : { title };
  }

  async selectAccount(account: number | string): Promise<void> {
    const { accounts, dialogType, select } = await this.#current();
    await select(
      findAccountIndex(dialogType === 'AutoReauthn' ? [] : accounts.map(({ accountId }) => accountId), account),
    );
  }

  async clickDialogButton(button: DialogButton, { configURL }: { configURL?: string } = {}): Promise<void> {
    checkButton(button);
    if (configURL)
      throw new AutomationError(
        'unsupported operation',
        "Chromium's own FedCM cannot be told which provider to log in to.",
      );
    const { click, dialogType } = await this.#current();
    await click(button).catch((error: Error) => {
      throw new AutomationError('no such alert', `The ${dialogType} dialog has no ${button} button. ${error.message}`);
    });
  }

  async cancelDialog(): Promise<void> {
    await (await this.#current()).cancel();
  }

  async setDelayEnabled(enabled: boolean): Promise<void> {
    checkEnabled(enabled);
    await this.#browser.setDelayEnabled(enabled);
  }

  async resetCooldown(): Promise<void> {
    await this.#browser.resetCooldown();
  }

  /** Chromium always waits for all providers. */
  async waitForDialog({ type, timeout: wanted }: WaitOptions = {}): Promise<DialogType> {
    const timeout = timeToWait(this.#options, wanted);
    let current: DialogType | undefined;
    const found = await poll(timeout, async () => {
      current = (await this.#browser.findDialog(this.#origin))?.dialogType;
      return !type || current === type ? current : undefined;
    });
    if (found) return found;
    const hint = "If the extension is loaded, it has taken the place of the browser's own FedCM.";
    throw noDialogCame(
      type,
      timeout,
      current ? `The dialog shows ${current}.` : ((await this.explainLastFailure()) ?? hint),
    );
  }

  /** Chromium's prompts open by themselves. */
  openPrompt = (options?: WaitOptions) => this.waitForDialog(options);

  async waitForProviderWindow({ timeout: wanted }: Pick<WaitOptions, 'timeout'> = {}): Promise<Window> {
    const timeout = timeToWait(this.#options, wanted);
    const errors = new ToolErrors();
    const found = await poll(timeout, async () => {
      for (const candidate of (await this.#browser.listWindows()).reverse())
        if (await isLoadedProviderWindow(candidate).catch(errors.note)) return candidate;
    });
    if (found) return found.window;
    throw noWindowCame(timeout, errors.explain((await this.explainLastFailure()) ?? ''));
  }

  async explainLastFailure(): Promise<string | undefined> {
    const reason = this.#browser.lastReason?.(this.#origin);
    return reason && `Chromium's reason: ${reason}.`;
  }

  setLoginStatus = unsupported(
    'setLoginStatus',
    "Visit a page of the provider that sends Set-Login, such as the test provider's sessionURL().",
  );
  addReturningUser = unsupported('addReturningUser', 'Sign in once through the dialog.');
  resetState = unsupported('resetState', 'Start a new profile or browser context.');
  setSettings = unsupported('setSettings', 'It has setDelayEnabled().');
  getLog = unsupported('getLog', 'It has explainLastFailure().');

  async close(): Promise<void> {
    await this.#browser.close();
  }
}
