import { Failure } from '../shared/diagnostics/failures.ts';
import { mayPrompt } from './asking.ts';
import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import { fetchProvider } from './fetch-provider.ts';
import { type Candidate, Provider } from './provider.ts';
import type { ProviderSource, ProviderSources } from './variations.ts';
import { loadingView } from './views.ts';

/** How long the dialog waits for the other providers once one has accounts. Later ones join it. */
export const GRACE_MS = 1500;

export function noteLogout(origin: string, { trace }: SignIn): Failure {
  const detail = `${origin} logged out while the prompt was waiting.`;
  trace.add('note', detail);
  return new Failure('idp-logged-out', detail);
}

/** Fetches the providers of a call in parallel, and knows which are ready. */
export class ProviderList {
  readonly #signIn: SignIn;
  readonly #sources: ProviderSources;
  readonly #wanted: ProviderSource[];
  readonly #results: (Provider | Failure | undefined)[] = [];
  /** What rules out auto re-authentication, whatever the accounts are. */
  #obstacle?: string;
  #change = Promise.withResolvers<undefined>();
  #configsDue = 0;

  /** `wanted` are the providers that the user has asked for. */
  constructor(sources: ProviderSources, wanted: ProviderSource[], signIn: SignIn, obstacle: string | undefined) {
    this.#wanted = wanted;
    this.#signIn = signIn;
    this.#sources = sources;
    this.#obstacle = obstacle;
    this.#start(obstacle ? [...sources.first, ...(sources.deferred ?? [])] : sources.first);
    if (!signIn.signal.aborted)
      signIn.signal.addEventListener('abort', signIn.profile.onLoginStatus(this.#onLoginStatus));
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
      const how = { isWanted: this.#wanted.includes(source), isForDialog: true, onFiles: this.#openEarly };
      const result = await fetchProvider(source, signIn, how).catch(Failure.from);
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
  #onLoginStatus = (origin: string, isLoggedIn: boolean) => {
    if (isLoggedIn) return;
    if (!this.#signIn.ui.isWaiting) return;
    for (const provider of this.ready.filter((each) => each.origin === origin)) {
      this.#setResult(this.#results.indexOf(provider), noteLogout(origin, this.#signIn));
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

  /**
   * For a test script, which gets no offer first. Shows the loading view once every config is in, so that the window
   * opens while the accounts are fetched. Opening it sooner would slow down the config fetches.
   */
  #openEarly = (hasStatus: boolean): void => {
    const { plan, ui } = this.#signIn;
    // If a provider is ready already, opening a window would only use up the others' `GRACE_MS`.
    const isTime = --this.#configsDue === 0 && this.ready.length === 0;
    // With auto re-authentication ruled out, a logged-in provider leads to a dialog whatever its accounts are.
    const isCertain = hasStatus && mayPrompt(this.#signIn) && this.#obstacle !== undefined;
    if (isTime && isCertain && !ui.wasShown && plan.mayOpenEarly) ui.show(loadingView(this.#signIn));
  };
}
