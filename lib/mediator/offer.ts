/**
 * A passive call, until the user asks for it. The offer names the providers that are logged in. It shows no account, so
 * it needs no request.
 */
import { abortable } from '../shared/async/abortable.ts';
import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import { mayPrompt } from './asking.ts';
import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import type { Candidate } from './provider.ts';
import { GRACE_MS, noteLogout } from './provider-list.ts';
import { restWhenHidden } from './resting.ts';
import { findStanding } from './standing.ts';
import type { ProviderSource, ProviderSources } from './variations.ts';
import { loadingView } from './views.ts';

interface Outcome {
  /** The providers that the user has asked for, or the one of `auto`. */
  offered: ProviderSource[];
  /** The account for an auto re-authentication. */
  auto?: Candidate;
}

class Offer {
  readonly #sources: ProviderSource[];
  readonly #signIn: SignIn;
  /** A provider has none while a request of its is under way. */
  readonly #verdicts = new Map<ProviderSource, Failure | 'offered'>();
  /** The account for an auto re-authentication, or why there is none. Undefined until that is known. */
  #auto?: Candidate | string;
  #hasWaitedForAuto = false;
  #change = Promise.withResolvers<undefined>();

  constructor(sources: ProviderSource[], signIn: SignIn) {
    this.#sources = sources;
    this.#signIn = signIn;
  }

  #changed(): void {
    this.#change.resolve(undefined);
    this.#change = Promise.withResolvers();
  }

  /** A failure is final. */
  #decide(source: ProviderSource, verdict: Failure | 'offered'): void {
    const { signal, trace } = this.#signIn;
    if (this.#verdicts.get(source) instanceof Failure) return;
    if (verdict instanceof Failure && this.#sources.length > 1 && !signal.aborted) trace.warnOf(verdict);
    this.#verdicts.set(source, verdict);
    this.#changed();
  }

  onLoggedOut = (origin: string): void => {
    for (const source of this.#offered.filter(({ configURL }) => new URL(configURL).origin === origin))
      this.#decide(source, noteLogout(origin, this.#signIn));
  };

  get #offered(): ProviderSource[] {
    return this.#sources.filter((source) => this.#verdicts.get(source) === 'offered');
  }

  /** Resolves once all is known that needs no request. `obstacle` is what rules out auto re-authentication. */
  async start(obstacle: string | undefined): Promise<void> {
    const { clock, signal, trace } = this.#signIn;
    const standings = await Promise.all(this.#sources.map((source) => this.#judge(source, !obstacle)));
    this.#auto = obstacle;
    if (obstacle) return;
    void Promise.all(standings.map((standing) => standing?.returning?.catch(ignore))).then((providers) => {
      this.#auto = findAutoReauthnCandidate(providers.filter((provider) => provider !== undefined));
      if (typeof this.#auto === 'string') trace.add('gate', `No auto re-authentication. ${this.#auto}`);
      this.#changed();
    });
    clock.sleep(GRACE_MS, signal).then(() => {
      this.#hasWaitedForAuto = true;
      this.#changed();
    }, ignore);
  }

  async #judge(source: ProviderSource, mayAutoReauthn: boolean) {
    const accept = () => this.#decide(source, 'offered');
    const refuse = (error: unknown) => void this.#decide(source, Failure.from(error));
    const standing = await findStanding(source, this.#signIn, mayAutoReauthn).catch(refuse);
    const request: Promise<unknown> | undefined = standing?.returning ?? standing?.learning;
    if (request) request.then(accept, refuse);
    else if (standing) accept();
    return standing;
  }

  async outcome(failureIfNone: Failure | undefined): Promise<Outcome> {
    const signIn = this.#signIn;
    const { signal, ui } = signIn;
    let resting: Promise<void> | undefined;
    for (;;) {
      const [offered, auto, change] = [this.#offered, this.#auto, this.#change.promise];
      if (typeof auto === 'object') return { offered: [auto.provider.source], auto };
      ui.awaitsProviders = auto === undefined || this.#verdicts.size < this.#sources.length;
      if (offered.length > 0 && mayPrompt(signIn) && (auto !== undefined || this.#hasWaitedForAuto)) {
        const opened = ui.offer(loadingView(signIn, offered)).then(() => true);
        if (!resting && !ui.isWanted) signIn.trace.add('note', 'Nothing more is sent until the user opens the prompt.');
        resting ??= restWhenHidden(signIn).catch(ignore);
        if (await abortable(Promise.race([opened, change]), signal)) return { offered };
      } else if (ui.awaitsProviders) {
        ui.withdraw();
        await abortable(change, signal);
      } else {
        ui.withdraw();
        if (offered.length > 0) throw new Failure('silent-not-possible', auto);
        throw this.#sources.map((source) => this.#verdicts.get(source))[0] ?? failureIfNone;
      }
    }
  }
}

/** Resolves once the user has asked, or can be signed in unasked. Throws the first provider's failure if neither can be. */
export async function makeOffer(
  { first, deferred = [], failureIfNone }: ProviderSources,
  signIn: SignIn,
  obstacle?: string,
): Promise<Outcome> {
  const { checkProxy, pending, profile, ui } = signIn;
  await checkProxy();
  const offer = new Offer([...first, ...deferred], signIn);
  const stopListening = profile.onLoginStatus((origin, isLoggedIn) => isLoggedIn || offer.onLoggedOut(origin));
  try {
    // A pressed call opens its window first, as an active one does.
    await offer.start(pending.asking === 'pressed' ? 'The user has asked.' : obstacle);
    return await offer.outcome(failureIfNone);
  } finally {
    stopListening();
    ui.awaitsProviders = false;
  }
}
