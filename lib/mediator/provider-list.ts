import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import { fetchProvider } from './fetch-provider.ts';
import { getConnections } from './gates.ts';
import type { Candidate, Provider } from './provider.ts';
import type { ProviderSource } from './variations.ts';
import { GRACE_MS, Verdicts } from './verdicts.ts';
import { errorView, loadingView } from './views.ts';

/** The providers for the chooser, with their accounts. */
export class ProviderList extends Verdicts<Provider> {
  readonly #offered?: ProviderSource[];

  /** `offered` is set if the call began as an offer. Nothing is fetched until `settle`. */
  constructor(sources: ProviderSource[], offered: ProviderSource[] | undefined, signIn: SignIn) {
    // A prompt that the user is answering does not change under their hands.
    super(sources, signIn, () => signIn.ui.stage !== 'busy');
    this.#offered = offered;
  }

  /** The one account for auto re-authentication, or why there is none. */
  get autoReauthnCandidate(): Candidate | string {
    const { obstacle } = this.signIn.request;
    return obstacle ?? (this.isComplete ? findAutoReauthnCandidate(this.ready) : 'A provider is slow.');
  }

  /** Resolves when `isDone`, which is asked at each verdict. */
  async until(isDone: () => boolean): Promise<undefined> {
    while (!isDone()) await this.changed;
  }

  /** For while no provider is ready. Waits until there is enough to show, or throws the first provider's failure. */
  async settle(): Promise<void> {
    const { call, named, ui } = this.signIn;
    const isStart = !this.sources.some(this.of);
    // With a wildcard, the page could time a loading window, and so learn whether that stands for any provider.
    const hasWildcard = named.length < call.providers.length;
    const opensAtOnce = isStart && (this.#offered || (call.mode === 'active' && !hasWildcard));
    const loading = opensAtOnce ? loadingView(this.signIn, this.#offered) : undefined;
    if (loading) ui.show(loading);
    else ui.withdraw();
    // Later, every provider that was shown has logged out. Only a slow one may still come.
    if (!isStart) await this.#fetch([]);
    else await (hasWildcard ? this.#fetchKnownFirst() : this.#fetch(this.sources, !loading));
    if (this.ready.length > 0) return;
    // For any failure, and not only an outage. The page can tell whether a window stays, and would learn the difference.
    if (loading) ui.close('failure', errorView(this.firstFailure, loading));
    throw this.firstFailure;
  }

  /** Whether and when auto re-authentication succeeds must not depend on providers that the site does not know of. */
  async #fetchKnownFirst(): Promise<void> {
    const { request } = this.signIn;
    const connected = (await getConnections(this.signIn)).map(({ idp }) => idp);
    const known = this.sources.filter(
      ({ isUnnamed, configURL }) => request.obstacle || !isUnnamed || connected.includes(new URL(configURL).origin),
    );
    await this.#fetch(known);
    const auto = this.autoReauthnCandidate;
    if (typeof auto !== 'string' || request.obstacle) return;
    request.ruleOutAutoReauthn(auto);
    await this.#fetch(this.sources.filter((source) => !known.includes(source)));
  }

  /** Resolves once all have answered, or one has had something to show for `GRACE_MS`. */
  async #fetch(sources: ProviderSource[], mayOpenEarly = false): Promise<void> {
    const { signIn } = this;
    const { call, clock, manner, mayPrompt, request, signal, ui } = signIn;
    const wanted = this.#offered ?? (manner.sendsUnasked ? [] : sources);
    let configsDue = sources.length;
    // A test script gets no offer first. Its window opens while the accounts are fetched, since sooner it would slow
    // down the configs. With auto re-authentication ruled out, a logged-in provider is sure to lead to a dialog.
    const onFiles = (hasStatus: boolean) => {
      // If a provider is ready already, opening a window would only use up the others' `GRACE_MS`.
      const isTime = mayOpenEarly && --configsDue === 0 && this.ready.length === 0;
      if (isTime && hasStatus && mayPrompt && request.obstacle) ui.show(loadingView(signIn));
    };
    for (const source of sources) {
      const how = { isWanted: wanted.includes(source), isForDialog: true, onFiles };
      this.follow(source, fetchProvider(source, signIn, how));
    }
    let grace: Promise<true> | undefined;
    while (!this.isComplete) {
      const hasOffer = this.ready.some(({ candidates }) => candidates.length > 0 || call.mode === 'active');
      if (mayPrompt && hasOffer) grace ??= clock.sleep(GRACE_MS, signal).then(() => true);
      if (await Promise.race([this.changed, grace ?? this.changed])) break;
    }
  }
}
