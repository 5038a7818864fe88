import { Failure } from '../diagnostics/failures.ts';
import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import { partyOf } from './disconnect.ts';
import type { SignIn } from './environment.ts';
import { getConnections, getLoginStatus, mayPrompt } from './gates.ts';
import { restoreProvider } from './kept-provider.ts';
import { type Candidate, Provider } from './provider.ts';
import { fetchFilesAndAccounts } from './returning-visit.ts';
import { forProvider } from './url-gate.ts';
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
    if (!signIn.signal.aborted) signIn.signal.addEventListener('abort', signIn.profile.onLoggedOut(this.#onLoggedOut));
  }

  /** The number of the call's providers, including those whose fetch has not started. */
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
      this.#setResult(index, result);
    });
  }

  #setResult(index: number, result: Provider | Failure): void {
    this.#results[index] = result;
    this.#signIn.ui.awaitsProviders = !this.complete;
    const { resolve } = this.#change;
    this.#change = Promise.withResolvers();
    resolve(undefined);
  }

  /** Only a prompt that waits loses the provider. One that the user is answering does not change under their hands. */
  #onLoggedOut = (origin: string) => {
    const { ui, trace } = this.#signIn;
    if (!ui.isWaiting) return;
    for (const provider of this.ready.filter((each) => each.origin === origin)) {
      const detail = `${origin} logged out while the prompt was waiting.`;
      trace.add('note', detail);
      this.#setResult(this.#results.indexOf(provider), new Failure('idp-logged-out', detail));
    }
  };

  get ready(): Provider[] {
    return this.#results.filter((result) => result instanceof Provider);
  }

  get complete(): boolean {
    return !this.#results.includes(undefined);
  }

  /** The one account for auto re-authentication, or why there is none. */
  get autoReauthnCandidate(): Candidate | string {
    return this.#obstacle ?? (this.complete ? findAutoReauthnCandidate(this.ready) : 'A provider is slow.');
  }

  /** Resolves when the provider is no longer ready, because it has logged out. */
  async leaving(provider: Provider): Promise<undefined> {
    while (this.ready.includes(provider)) await this.#change.promise;
  }

  /** Resolves when one more provider is ready, or one fewer. */
  async nextChange(): Promise<undefined> {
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
    const restored = signIn.resumed && (await restoreProvider(source, signIn));
    if (restored) {
      this.#configsDue--;
      return restored;
    }
    const { config, options, known, loggedOut, earlyAccounts } = await this.#fetchConfig(source).finally(() =>
      this.#openEarly(),
    );
    const provider = new Provider(source, options, config, signIn);
    if (loggedOut) return Object.assign(provider, { mismatch: loggedOut });
    await provider.fetchAccounts(earlyAccounts);
    // A provider with no account to offer is shown with a way to log in. It fails instead if the call may not prompt,
    // or if its status was unknown in passive mode. The accounts fetch has now set a status, so an unknown provider
    // gets its cookies without a dialog only this once.
    if (provider.mismatch && (!mayPrompt(signIn) || (!known && signIn.call.mode === 'passive')))
      throw provider.mismatch;
    return provider;
  }

  async #fetchConfig(source: ProviderSource) {
    const signIn = this.#signIn;
    const idp = new URL(source.configURL).origin;
    const { known, loggedOut } = await getLoginStatus(idp, signIn);
    if (loggedOut && signIn.call.mode === 'passive') throw loggedOut;
    const connections = await getConnections(idp, signIn);
    if (!mayPrompt(signIn) && connections.length === 0) {
      throw new Failure('silent-not-possible', `No account of ${idp} has signed in to this site through FedCM.`);
    }
    // A pair whose disconnect is still under way counts as disconnected.
    const isLeaving = signIn.disconnects.has(partyOf(signIn, signIn.caller.origin), idp);
    const visit = {
      connections: isLeaving ? [] : connections,
      wantsAccounts: !loggedOut,
      fetchFiles: source.fetchConfig,
    };
    const files = await fetchFilesAndAccounts(visit, forProvider(source, signIn));
    // With auto re-authentication ruled out, a logged-in provider leads to a dialog whatever its accounts are.
    this.#certainToShow ||= known && mayPrompt(signIn) && this.#obstacle !== undefined;
    return { ...files, known, loggedOut };
  }

  /**
   * Shows the loading view once every config is in, so that the window opens while the accounts are fetched. Opening it
   * sooner would slow down the config fetches.
   */
  #openEarly(): void {
    const { plan, ui } = this.#signIn;
    // If a provider is ready already, opening a window would only use up the others' `GRACE_MS`.
    const isTime = --this.#configsDue === 0 && this.ready.length === 0;
    if (isTime && this.#certainToShow && !ui.wasShown && plan.mayOpenEarly) ui.show(loadingView(this.#signIn));
  }
}
