import { poll } from '../../shared/async/poll.ts';
import type { CommandName, CommandOf, OpenDialog, ProviderTab, ResultOf } from '../../shared/messages/control.ts';
import type { Choice } from '../../shared/messages/dialog.ts';
import { titleMessage } from '../../shared/messages/dialog-title.ts';
import type { LogEntry } from '../../shared/messages/log.ts';
import { resendIfDropped } from '../../shared/messages/resend.ts';
import type { Settings } from '../../shared/settings.ts';
import {
  checkButton,
  checkEnabled,
  findAccountIndex,
  noDialogCame,
  noWindowCame,
  readReturningUser,
  timeToWait,
  toOrigin,
} from './arguments.ts';
import type {
  Account,
  DialogButton,
  DialogType,
  DriverOptions,
  FedCmDriver,
  ReturningUser,
  Title,
  WaitOptions,
} from './driver.ts';
import { AutomationError, answerLost, invalid, noDialog } from './errors.ts';
import { explainLastFailure, explainNoDialog } from './explain.ts';
import type { Link, WatchedDialog } from './link.ts';
import { accountsOf, choiceFor, DRAFT_TYPES } from './views.ts';

/** The least time that `openPrompt` waits for the window, even if finding the prompt used up the time-out. */
const OPENING_MS = 5000;

export class ExtensionDriver<Window> implements FedCmDriver<Window> {
  readonly isNative = false;
  readonly #link: Link<Window>;
  readonly #options: DriverOptions;
  readonly #origin?: string;

  constructor(link: Link<Window>, options: DriverOptions = {}, origin?: string) {
    this.#link = link;
    this.#options = options;
    this.#origin = origin;
  }

  forSite(url: string): FedCmDriver<Window> {
    return new ExtensionDriver(this.#link, this.#options, toOrigin(url));
  }

  async #command<Name extends CommandName>(
    command: Name,
    args?: Omit<CommandOf<Name>, 'command'>,
  ): Promise<ResultOf<Name>> {
    const reply = await resendIfDropped(() => this.#link.send({ ...args, command }));
    if ('error' in reply) throw invalid(reply.error);
    return reply.result as ResultOf<Name>;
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
    if (!dialog) throw noDialog();
    return dialog;
  }

  #watch = (dialog: OpenDialog): WatchedDialog => ({
    dialog,
    refetch: async () => (await this.#dialogs()).find(({ serial }) => serial === dialog.serial),
    timeout: timeToWait(this.#options),
  });

  async #answer(dialog: OpenDialog, choice: Choice): Promise<void> {
    const { tabId, serial, windowId } = dialog;
    const isClicked = windowId !== undefined && (await this.#link.click?.(this.#watch(dialog), choice));
    if (!isClicked) {
      await this.#command('answerDialog', { tabId, serial, choice });
      const { refetch, timeout } = this.#watch(dialog);
      if (!(await poll(timeout, async () => ((await refetch()) ? undefined : true))))
        throw new AutomationError('timeout', `The answer had no effect: the dialog still shows ${dialog.view.type}.`);
    }
    if (!(await this.#command('wasAnswered', { serial }))) throw answerLost();
  }

  async getDialogType(): Promise<DialogType> {
    return DRAFT_TYPES[(await this.#current()).view.type] as DialogType;
  }

  async waitForDialog({ type, allProviders, timeout: wanted }: WaitOptions = {}): Promise<DialogType> {
    const timeout = timeToWait(this.#options, wanted);
    const found = await poll(timeout, async () => {
      const dialog = await this.#find();
      if (allProviders && dialog?.awaitsProviders) return undefined;
      const current = dialog && DRAFT_TYPES[dialog.view.type];
      return !type || current === type ? current : undefined;
    });
    if (found) return found;
    throw noDialogCame(type, timeout, await this.#explainWait(allProviders));
  }

  async openPrompt({ timeout: wanted, ...options }: WaitOptions = {}): Promise<DialogType> {
    const timeout = timeToWait(this.#options, wanted);
    const deadline = Date.now() + timeout;
    // A prompt that waits for the user has no accounts yet, and shows as loading.
    const prompt = await poll(timeout, async () =>
      (await this.#dialogs()).findLast(({ view }) => DRAFT_TYPES[view.type] || view.type === 'Loading'),
    );
    if (!prompt) {
      throw new AutomationError(
        'timeout',
        `No FedCM prompt appeared in ${timeout} ms. ${await this.#explainWait()}`.trim(),
      );
    }
    await this.#command('openPrompt', { tabId: prompt.tabId });
    return this.waitForDialog({ ...options, timeout: Math.max(OPENING_MS, deadline - Date.now()) });
  }

  async waitForProviderWindow({ timeout: wanted }: Pick<WaitOptions, 'timeout'> = {}): Promise<Window> {
    const timeout = timeToWait(this.#options, wanted);
    let tab: ProviderTab | undefined;
    const found = await poll(timeout, async () => {
      tab = (await this.#command('getProviderTabs')).findLast(this.#isOurs);
      return tab?.url === undefined ? undefined : this.#link.findWindow({ ...tab, url: tab.url });
    });
    if (found !== undefined) return found;
    if (!tab) throw noWindowCame(timeout, await this.#explainWait());
    const state = tab.url ? 'the automation tool does not list it' : 'its page has not loaded';
    throw new AutomationError('timeout', `The provider's window is open, but after ${timeout} ms ${state}.`);
  }

  async #explainWait(allProviders?: boolean): Promise<string> {
    const dialogs = await this.#dialogs();
    if (dialogs.some(({ windowId }) => windowId === undefined)) {
      return 'A prompt is waiting: bring its tab to the front, or call openPrompt().';
    }
    if (allProviders && dialogs.some(({ awaitsProviders }) => awaitsProviders))
      return 'A provider has not answered yet.';
    const [log, settings] = [await this.getLog(), await this.#command('getSettings')];
    const shown = dialogs.map(({ view }) => `The dialog shows ${view.type}. `).join('');
    return shown + explainNoDialog(log, settings, await this.#link.surroundings());
  }

  async getTitle(): Promise<Title> {
    const dialog = await this.#current();
    if (this.#link.readTitle && dialog.windowId !== undefined) return this.#link.readTitle(this.#watch(dialog));
    const { rpSite, topSite } = dialog.view;
    const title = await this.#link.translate(...titleMessage(dialog.view));
    return topSite
      ? { title, subtitle: await this.#link.translate('dialog_embeddedIn', [topSite, rpSite]) }
      : { title };
  }

  async getAccountList(): Promise<Account[]> {
    return accountsOf((await this.#current()).view);
  }

  async selectAccount(account: number | string): Promise<void> {
    const dialog = await this.#current();
    const { accounts, type } = dialog.view;
    const index = findAccountIndex(type === 'AutoReauthn' ? [] : accounts.map(({ id }) => id), account);
    await this.#answer(dialog, { action: 'account', account: index });
    // A registered provider's client metadata is fetched only after the pick, so the sign-up step may still be waiting
    // for it.
    const next = await poll(timeToWait(this.#options), async () => {
      const found = (await this.#dialogs()).find(({ tabId }) => tabId === dialog.tabId);
      return found?.view.awaitsMetadata ? undefined : (found ?? null);
    });
    if (next === undefined)
      throw new AutomationError('timeout', 'The sign-up step still waits for the client metadata.');
    if (next?.view.type === 'SignUpPermission') await this.#answer(next, { action: 'account', account: 0 });
  }

  async clickDialogButton(dialogButton: DialogButton, { configURL }: { configURL?: string } = {}): Promise<void> {
    checkButton(dialogButton);
    const dialog = await this.#current();
    await this.#answer(dialog, choiceFor(dialog.view, dialogButton, configURL));
  }

  async cancelDialog(): Promise<void> {
    await this.#answer(await this.#current(), { action: 'cancel' });
  }

  async setDelayEnabled(enabled: boolean): Promise<void> {
    checkEnabled(enabled);
    await this.setSettings({ rejectionDelay: enabled });
  }

  async resetCooldown(): Promise<void> {
    await this.#command('liftAllCooldowns');
  }

  async setLoginStatus(idpUrl: string, status: 'logged-in' | 'logged-out' | 'unknown'): Promise<void> {
    await this.#command('setLoginStatus', { profile: 'default', origin: toOrigin(idpUrl), status });
  }

  async addReturningUser(user: ReturningUser): Promise<void> {
    const { rp, top, idp: named, accountId } = readReturningUser(user);
    const idp = toOrigin((await this.#command('getSettings')).providerOverrides[named] ?? named);
    const place = { profile: 'default', origin: top };
    await this.#command('addConnection', { ...place, connection: { rp, idp, accountId } });
    await this.#command('liftCooldowns', place);
    await this.setLoginStatus(idp, 'logged-in');
  }

  async resetState(): Promise<void> {
    await this.#command('resetState');
    await this.#command('clearLog');
  }

  setSettings(change: Partial<Settings>): Promise<Settings> {
    return this.#command('setSettings', { change });
  }

  async getLog(): Promise<LogEntry[]> {
    return (await this.#command('getLog')).filter(this.#isOurs);
  }

  async explainLastFailure(): Promise<string | undefined> {
    return explainLastFailure(await this.getLog());
  }

  close(): Promise<void> {
    return this.#link.close();
  }
}
