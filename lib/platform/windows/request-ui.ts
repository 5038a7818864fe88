import type { Tabs } from 'webextension-polyfill';
import type { Environment, ProviderPageEnd, Ui } from '../../mediator/environment.ts';
import type { OpenDialog } from '../../messages/control.ts';
import type { Choice, DialogView } from '../../messages/dialog.ts';
import type { CallOf } from '../../messages/page.ts';
import { siteHost } from '../../policy/sites.ts';
import { countAbandoned, isAllowanceUsedUp, resetAllowance } from './allowance.ts';
import { type Manner, mannerOf } from './manner.ts';
import { Presenter } from './presenter.ts';
import { CardReport, type Report, WindowReport } from './report.ts';
import { type NumberedView, RequestWindows } from './request-windows.ts';

/** Each tab's request, while it may show something. */
const byTab = new Map<number, RequestUi>();
let lastSerial = 0;

function describeView({ type, awaitsMetadata, isRedrawn }: DialogView): string {
  if (awaitsMetadata) return `${type}, until the client metadata is in`;
  return isRedrawn ? `${type}, with a slow provider added` : type;
}

/** Takes the views of one request to the user, and passes their choices back. */
export class RequestUi implements Ui {
  wasShown = false;
  awaitsProviders = false;
  readonly #tab: Tabs.Tab;
  readonly #tabId: number;
  readonly #mode: 'active' | 'passive';
  readonly #env: Environment;
  readonly #manner: Manner;
  readonly #dismiss: () => void;
  readonly #windows: RequestWindows;
  readonly #presenter: Presenter;
  #current?: NumberedView & { answer?(choice: Choice): void };
  #report?: Report;
  #isAdmitted = false;

  constructor(
    tab: Tabs.Tab,
    { mode, mediation }: Pick<CallOf<'get'>, 'mode' | 'mediation'>,
    env: Environment,
    dismiss: () => void,
  ) {
    this.#tab = tab;
    this.#tabId = tab.id ?? -1;
    this.#mode = mode;
    this.#env = env;
    this.#manner = mannerOf(env);
    this.#dismiss = dismiss;
    this.#windows = new RequestWindows(tab, { onChoice: this.onChoice, onClosed: this.dismiss });
    this.#presenter = new Presenter(tab, mode, this.#manner, this.#windows, this.dismiss);
    byTab.get(this.#tabId)?.close('failure');
    byTab.set(this.#tabId, this);
    // Before anything is known of the user, so that the box tells the page nothing.
    if (mediation !== 'silent') this.#presenter.reserveNotice();
  }

  static ofTab = (tabId: number) => byTab.get(tabId);

  static onTabRemoved = (tabId: number) => byTab.get(tabId)?.close('failure');

  static list(): OpenDialog[] {
    return [...byTab.values()].flatMap((ui) => {
      if (!ui.#current) return [];
      const { origin, topOrigin } = ui.#env.caller;
      const { serial, view } = ui.#current;
      const windowId = ui.#windows.dialogWindowId ?? ui.#report?.windowId;
      return { tabId: ui.#tabId, windowId, origin, topOrigin, serial, view, awaitsProviders: ui.awaitsProviders };
    });
  }

  get #isOpen(): boolean {
    return byTab.get(this.#tabId) === this;
  }

  get hasPrompt(): boolean {
    return this.#presenter.hasPrompt;
  }

  /** The allowance is on windows. A page that keeps flashing a notice disturbs nobody but its own visitors. */
  async admit(): Promise<boolean> {
    if (this.#mode === 'passive' && this.#manner.unasked !== 'window') return true;
    this.#isAdmitted = !(await isAllowanceUsedUp(this.#tabId, siteHost(this.#env.caller.topOrigin), this.#mode));
    return this.#isAdmitted;
  }

  abandon(): void {
    if (this.#isAdmitted) countAbandoned(this.#tabId, siteHost(this.#env.caller.topOrigin));
  }

  show(view: DialogView, answer?: (choice: Choice) => void): void {
    if (!this.#isOpen) return;
    this.wasShown = true;
    const shown = { serial: ++lastSerial, view };
    this.#current = { ...shown, answer };
    this.#env.trace.add('dialog', describeView(view));
    this.#endReport();
    const isReport = view.type === 'AutoReauthn';
    this.#presenter.show(isReport ? undefined : shown);
    if (isReport) this.#report = this.#startReport(shown);
  }

  #startReport(shown: NumberedView): Report | undefined {
    const { isScripted, unasked } = this.#manner;
    if (!isScripted) return new CardReport(this.#tab, shown, this.dismiss);
    return unasked === 'window' ? new WindowReport(this.#tab, shown, this.dismiss, this.#windows.pictures) : undefined;
  }

  #endReport(): void {
    this.#report?.end();
    this.#report = undefined;
  }

  ask(view: DialogView): Promise<Choice> {
    return new Promise((resolve) => this.show(view, resolve));
  }

  openPrompt(): Promise<void> {
    return this.#presenter.open();
  }

  raise(): void {
    this.#presenter.raise();
  }

  dismiss = () => {
    this.#endReport();
    this.#dismiss();
    this.close('failure');
  };

  /** From the dialog's window, or from a script on the automation page. */
  onChoice = (choice: Choice, serial: number) => {
    resetAllowance(this.#tabId);
    if (choice.action === 'cancel') return this.dismiss();
    if (serial !== this.#current?.serial) return;
    this.#presenter.want();
    this.#current.answer?.(choice);
  };

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    this.#windows.addPicture(url, type, bytes);
  }

  openProviderPage(kind: 'login' | 'continuation', url: string, idpOrigin: string): Promise<ProviderPageEnd> {
    if (!this.#isOpen) return Promise.resolve({ by: 'user' });
    this.#current = undefined;
    this.#endReport();
    return this.#presenter.openProviderPage(kind, url, idpOrigin);
  }

  openLink(url: string): void {
    this.#windows.openLink(url);
  }

  close(outcome: 'success' | 'failure'): void {
    if (!this.#isOpen) return;
    byTab.delete(this.#tabId);
    this.#current = undefined;
    this.#presenter.close();
    this.#report?.finish(outcome);
  }

  release(): void {
    this.#presenter.release();
  }
}
