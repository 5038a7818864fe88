import { Failure } from '../diagnostics/failures.ts';
import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import { getConnections, getLoginStatus, mayPrompt } from './gates.ts';
import { type Candidate, Provider } from './provider.ts';
import type { ProviderSource, ProviderSources } from './variations.ts';
import { loadingView } from './views.ts';

/** How long the dialog waits for the other providers once one has accounts. Later ones join it. */
const GRACE_MS = 1500;

/** Fetches the providers of a call in parallel, and knows which are ready. */
export class ProviderList {
  readonly #signIn: SignIn;
  readonly #sources: ProviderSources;
  readonly #results: (Provider | Failure | undefined)[] = [];
  /** What rules out auto re-authentication, whatever the accounts are. */
  #obstacle?: string;
  #change = Promise.withResolvers<undefined>();
  #configsDue = 0;
  #certainToShow = false;

  constructor(sources: ProviderSources, signIn: SignIn, obstacle: string | undefined) {
    this.#signIn = signIn;
    this.#sources = sources;
    this.#obstacle = obstacle;
    this.#start(obstacle ? [...sources.first, ...(sources.deferred ?? [])] : sources.first);
  }

  /** Of all the providers that the call may come to. */
  get size(): number {
    return this.#sources.first.length + (this.#sources.deferred?.length ?? 0);
  }

  #start(sources: ProviderSource[]): void {
    const signIn = this.#signIn;
    this.#configsDue += sources.length;
    sources.forEach(async (source) => {
      const index = this.#results.push(undefined) - 1;
      const result = await this.#fetch(source).catch(Failure.from);
      if (result instanceof Failure && this.size > 1 && !signIn.signal.aborted) signIn.trace.warnOf(result);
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

  /** The one account to sign in with unasked, or why there is none. */
  get autoReauthnCandidate(): Candidate | string {
    return this.#obstacle ?? (this.complete ? findAutoReauthnCandidate(this.ready) : 'A provider is slow.');
  }

  /** Resolves when one more provider is ready. */
  async nextArrival(): Promise<undefined> {
    const count = this.ready.length;
    while (this.ready.length === count) await this.#change.promise;
  }

  /** Waits until there is enough to show. Throws the first provider's failure if there is nothing. */
  async settle(): Promise<void> {
    await this.#waitForEnough();
    const { deferred, failureIfNone } = this.#sources;
    const auto = this.autoReauthnCandidate;
    // Auto re-authentication was possible, and has just failed. The user will be asked, so all providers are due.
    if (deferred && !this.#obstacle && typeof auto === 'string') {
      this.#obstacle = auto;
      this.#start(deferred);
      await this.#waitForEnough();
    }
    if (this.ready.length === 0) throw this.#results[0] ?? failureIfNone;
  }

  async #waitForEnough(): Promise<void> {
    const { call, clock, signal } = this.#signIn;
    let grace: Promise<true> | undefined;
    while (!this.complete) {
      const hasOffer = this.ready.some(({ candidates }) => candidates.length > 0 || call.mode === 'active');
      if (mayPrompt(this.#signIn) && hasOffer) grace ??= clock.sleep(GRACE_MS, signal).then(() => true);
      if (await Promise.race([this.#change.promise, grace ?? this.#change.promise])) break;
    }
  }

  async #fetch(source: ProviderSource): Promise<Provider> {
    const signIn = this.#signIn;
    const { config, options, known, loggedOut } = await this.#fetchConfig(source).finally(() => this.#openEarly());
    const provider = new Provider(source, options, config, signIn);
    if (loggedOut) return Object.assign(provider, { mismatch: loggedOut });
    await provider.fetchAccounts();
    // With the status unknown, a provider gets this one fetch unseen; it is logged-out from now on.
    if (provider.mismatch && (!mayPrompt(signIn) || (!known && signIn.call.mode === 'passive')))
      throw provider.mismatch;
    return provider;
  }

  async #fetchConfig(source: ProviderSource) {
    const signIn = this.#signIn;
    const idp = new URL(source.configURL).origin;
    const { known, loggedOut } = await getLoginStatus(idp, signIn);
    if (loggedOut && signIn.call.mode === 'passive') throw loggedOut;
    if (!mayPrompt(signIn) && (await getConnections(idp, signIn)).length === 0) {
      throw new Failure('silent-not-possible', `No account of ${idp} has signed in to this site through FedCM.`);
    }
    const { config, options } = await source.fetchConfig();
    // A logged-in provider is shown whatever accounts it answers with.
    this.#certainToShow ||= known && mayPrompt(signIn) && this.#obstacle !== undefined;
    return { config, options, known, loggedOut };
  }

  /** The window opens while the accounts are fetched. Any sooner, it would hold up the other providers' configs. */
  #openEarly(): void {
    const { plan, ui } = this.#signIn;
    // Once a provider is ready, opening it would only eat into the others' grace.
    const isTime = --this.#configsDue === 0 && this.ready.length === 0;
    if (isTime && this.#certainToShow && !ui.wasShown && plan.mayOpenEarly) ui.show(loadingView(this.#signIn));
  }
}
