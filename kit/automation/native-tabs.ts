/** Chromium's own FedCM over the DevTools protocol, which has a session for each tab. */
import { ignore } from '../../lib/shared/async/ignore.ts';
import { createQueue } from '../../lib/shared/async/queue.ts';
import type { NativeBrowser, NativeDialog } from './native-driver.ts';

export interface CdpSession {
  send(method: string, params?: object): Promise<unknown>;
  on(event: string, listener: (params: never) => void): unknown;
  detach(): Promise<void>;
}

export interface TabSource<Page extends { url(): string; isClosed(): boolean }> {
  list(): Promise<Page[]>;
  connect(page: Page): Promise<unknown>;
  /** Returns the function that stops it. */
  onNewTab(listener: () => void): () => void;
}

type Shown = Omit<NativeDialog, 'select' | 'click' | 'cancel'> & { dialogId: string };
type Issue = { issue: { details: { federatedAuthRequestIssueDetails?: { federatedAuthRequestIssueReason: string } } } };

/** Orders dialogs and failures across tabs. */
let lastSerial = 0;

class NativeTab {
  readonly #session: CdpSession;
  readonly #probe: CdpSession;
  readonly #queue = createQueue();
  open?: Shown & { serial: number };
  failure?: { reason: string; serial: number };
  #probeHeard = false;

  constructor(session: CdpSession, probe: CdpSession) {
    this.#session = session;
    this.#probe = probe;
    session.on('FedCm.dialogShown', (shown: Shown) => {
      this.open = { ...shown, serial: ++lastSerial };
      if (shown.dialogType === 'AutoReauthn') this.failure = undefined;
    });
    session.on('FedCm.dialogClosed', ({ dialogId }: Shown) => {
      if (this.open?.dialogId === dialogId) this.open = undefined;
    });
    session.on('Audits.issueAdded', ({ issue }: Issue) => {
      const reason = issue.details.federatedAuthRequestIssueDetails?.federatedAuthRequestIssueReason;
      if (reason) this.failure = { reason, serial: ++lastSerial };
    });
    probe.on('FedCm.dialogShown', () => {
      this.#probeHeard = true;
    });
  }

  send = (method: string, params?: object) => this.#session.send(method, params);

  setDelayEnabled = (enabled: boolean) => this.send('FedCm.enable', { disableRejectionDelay: !enabled });

  /**
   * Chromium sends no event when an abort or a navigation closes a dialog. But it announces an open dialog to each
   * session that enables FedCm, so a second session, the probe, does that to see whether it is still there.
   */
  dropIfClosed = () =>
    this.#queue(async () => {
      const { open } = this;
      if (!open) return;
      this.#probeHeard = false;
      await this.#probe
        .send('FedCm.enable')
        .then(() => this.#probe.send('FedCm.disable'))
        .catch(ignore);
      if (!this.#probeHeard && this.open === open) this.open = undefined;
    });

  toDialog(): NativeDialog | undefined {
    const { open } = this;
    if (!open) return undefined;
    const act = async (method: string, params: object) => {
      await this.send(method, { dialogId: open.dialogId, ...params });
      if (this.open === open) this.open = undefined;
    };
    return {
      ...open,
      select: (accountIndex) => {
        this.failure = undefined;
        return act('FedCm.selectAccount', { accountIndex });
      },
      click: (dialogButton) => act('FedCm.clickDialogButton', { dialogButton }),
      // Starts the cooldown, as when a person closes the dialog.
      cancel: () => act('FedCm.dismissDialog', { triggerCooldown: open.dialogType !== 'Error' }),
    };
  }

  detach = () => Promise.all([this.#session, this.#probe].map((session) => session.detach().catch(ignore)));
}

export async function watchTabs<Page extends { url(): string; isClosed(): boolean }>(
  source: TabSource<Page>,
): Promise<NativeBrowser<Page>> {
  const connecting = new Map<Page, Promise<void>>();
  const tabs = new Map<Page, NativeTab>();
  let isDelayEnabled = true;

  async function connect(page: Page): Promise<void> {
    const [session, probe] = (await Promise.all([source.connect(page), source.connect(page)])) as [
      CdpSession,
      CdpSession,
    ];
    const tab = new NativeTab(session, probe);
    tabs.set(page, tab);
    await Promise.all([tab.setDelayEnabled(isDelayEnabled), tab.send('Audits.enable')]);
  }

  const ofSite = (origin?: string) =>
    [...tabs].flatMap(([page, tab]) => (!origin || URL.parse(page.url())?.origin === origin ? tab : []));

  /** A tab may close at any step. */
  async function sync(): Promise<void> {
    for (const page of connecting.keys()) if (page.isClosed()) for (const map of [tabs, connecting]) map.delete(page);
    for (const page of await source.list())
      if (!connecting.has(page)) connecting.set(page, connect(page).catch(ignore));
    await Promise.all(connecting.values());
  }

  /** One tab may fail because it is closing. If all do, the fault is not theirs. */
  async function inEveryTab(run: (tab: NativeTab) => Promise<unknown>): Promise<void> {
    await sync();
    const results = await Promise.allSettled(ofSite().map(run));
    const [first] = results;
    const haveAllFailed = first?.status === 'rejected' && results.every(({ status }) => status === 'rejected');
    if (haveAllFailed && [...tabs.keys()].some((page) => !page.isClosed())) throw first.reason;
  }

  const stop = source.onNewTab(() => void sync().catch(ignore));
  await sync();
  return {
    async findDialog(origin) {
      await inEveryTab((tab) => tab.dropIfClosed());
      const [latest] = ofSite(origin).sort((a, b) => (b.open?.serial ?? 0) - (a.open?.serial ?? 0));
      return latest?.toDialog();
    },
    lastReason: (origin) =>
      ofSite(origin)
        .flatMap(({ failure }) => failure ?? [])
        .sort((a, b) => b.serial - a.serial)[0]?.reason,
    listWindows: () => sync().then(() => [...tabs].map(([window, { send }]) => ({ window, send }))),
    setDelayEnabled(enabled) {
      isDelayEnabled = enabled;
      return inEveryTab((tab) => tab.setDelayEnabled(enabled));
    },
    resetCooldown: () => inEveryTab((tab) => tab.send('FedCm.resetCooldown')),
    close() {
      stop();
      return Promise.all(ofSite().map((tab) => tab.detach()));
    },
  };
}
