import { Failure } from '../diagnostics/failures.ts';
import type { ProviderOptions } from '../messages/page.ts';
import type { SignIn } from './environment.ts';
import { fetchConfigFile } from './fetch-config-file.ts';
import { getConnections, getLoginStatus, mayPrompt } from './gates.ts';
import { Provider } from './provider.ts';
import { loadingView } from './views.ts';

/** How long the dialog waits for the other providers once one has accounts. Later ones join it. */
const GRACE_MS = 1500;

/** Fetches the providers of a call in parallel, and knows which are ready. */
export class ProviderList {
  readonly #signIn: SignIn;
  readonly #autoReauthnPossible: boolean;
  readonly #results: (Provider | Failure | undefined)[];
  #change = Promise.withResolvers<undefined>();
  #configsDue: number;
  #certainToShow = false;

  constructor(providers: ProviderOptions[], signIn: SignIn, autoReauthnPossible: boolean) {
    this.#signIn = signIn;
    this.#autoReauthnPossible = autoReauthnPossible;
    this.#results = providers.map(() => undefined);
    this.#configsDue = providers.length;
    providers.forEach(async (options, index) => {
      const result = await this.#fetch(options).catch(Failure.from);
      if (result instanceof Failure && providers.length > 1 && !signIn.signal.aborted) {
        signIn.trace.warnOf(result);
      }
      this.#results[index] = result;
      signIn.ui.awaitsProviders = !this.complete;
      const { resolve } = this.#change;
      this.#change = Promise.withResolvers();
      resolve(undefined);
    });
  }

  get ready(): Provider[] {
    return this.#results.filter((result) => result instanceof Provider);
  }

  get complete(): boolean {
    return !this.#results.includes(undefined);
  }

  /** Resolves when one more provider is ready. */
  async nextArrival(): Promise<undefined> {
    const count = this.ready.length;
    while (this.ready.length === count) await this.#change.promise;
  }

  /** Waits until there is enough to show. Throws the first provider's failure if there is nothing. */
  async settle(): Promise<void> {
    const { clock, signal } = this.#signIn;
    let grace: Promise<true> | undefined;
    while (!this.complete) {
      const hasAccounts = this.ready.some(({ candidates }) => candidates.length > 0);
      if (mayPrompt(this.#signIn) && hasAccounts) grace ??= clock.sleep(GRACE_MS, signal).then(() => true);
      if (await Promise.race([this.#change.promise, grace ?? this.#change.promise])) break;
    }
    if (this.ready.length === 0) throw this.#results[0];
  }

  async #fetch(options: ProviderOptions): Promise<Provider> {
    const signIn = this.#signIn;
    const { config, known, loggedOut } = await this.#fetchConfig(options).finally(() => this.#openEarly());
    const provider = new Provider(options, config, signIn);
    if (loggedOut) return Object.assign(provider, { mismatch: loggedOut });
    await provider.fetchAccounts();
    // With the status unknown, a provider gets this one fetch unseen; it is logged-out from now on.
    if (provider.mismatch && (!mayPrompt(signIn) || (!known && signIn.call.mode === 'passive')))
      throw provider.mismatch;
    return provider;
  }

  async #fetchConfig({ configURL }: ProviderOptions) {
    const signIn = this.#signIn;
    const idp = new URL(configURL).origin;
    const { known, loggedOut } = await getLoginStatus(idp, signIn);
    if (loggedOut && signIn.call.mode === 'passive') throw loggedOut;
    if (!mayPrompt(signIn) && (await getConnections(idp, signIn)).length === 0) {
      throw new Failure('silent-not-possible', `No account of ${idp} has signed in to this site through FedCM.`);
    }
    const config = await fetchConfigFile(configURL, signIn);
    // A logged-in provider is shown whatever accounts it answers with.
    this.#certainToShow ||= known && mayPrompt(signIn) && !this.#autoReauthnPossible;
    return { config, known, loggedOut };
  }

  /** The window opens while the accounts are fetched. Any sooner, it would hold up the other providers' configs. */
  #openEarly(): void {
    const { ui } = this.#signIn;
    // Once a provider is ready, opening it would only eat into the others' grace.
    const isTime = --this.#configsDue === 0 && this.ready.length === 0;
    if (isTime && this.#certainToShow && !ui.wasShown) ui.show(loadingView(this.#signIn));
  }
}
