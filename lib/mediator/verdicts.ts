import { Failure } from '../shared/diagnostics/failures.ts';
import type { SignIn } from './environment.ts';
import type { ProviderSource } from './variations.ts';

/** How long a prompt waits for the other providers once one is ready. Later ones join it. */
export const GRACE_MS = 1500;

/** What has become of each provider of a call. They are asked in parallel, and a slow one holds up no other. */
export class Verdicts<Value> {
  readonly sources: ProviderSource[];
  protected readonly signIn: SignIn;
  /** Undefined while a provider is being asked. */
  readonly #verdicts = new Map<ProviderSource, Value | Failure | undefined>();
  #change = Promise.withResolvers<undefined>();

  /** A provider that logs out is dropped if `mayDrop` allows. */
  constructor(sources: ProviderSource[], signIn: SignIn, mayDrop: () => boolean) {
    this.sources = sources;
    this.signIn = signIn;
    signIn.profile.onLoginStatus(signIn.signal, (origin, isLoggedIn) => {
      if (isLoggedIn || !mayDrop()) return;
      const detail = `${origin} logged out while the prompt was waiting.`;
      for (const source of this.readySources.filter(({ configURL }) => new URL(configURL).origin === origin)) {
        signIn.trace.add('note', detail);
        this.set(source, new Failure('idp-logged-out', detail));
      }
    });
  }

  set(source: ProviderSource, verdict: Value | Failure): void {
    const { signal, trace } = this.signIn;
    if (verdict instanceof Failure && this.sources.length > 1 && !signal.aborted) trace.warnOf(verdict);
    this.#verdicts.set(source, verdict);
    this.#change.resolve(undefined);
    this.#change = Promise.withResolvers();
  }

  follow(source: ProviderSource, asking: Promise<Value>): void {
    this.#verdicts.set(source, undefined);
    void asking.catch(Failure.from).then((verdict) => this.set(source, verdict));
  }

  of = (source: ProviderSource) => this.#verdicts.get(source);

  /** Resolves at the next verdict. */
  get changed(): Promise<undefined> {
    return this.#change.promise;
  }

  /** No provider is being asked. */
  get isComplete(): boolean {
    return ![...this.#verdicts.values()].includes(undefined);
  }

  get readySources(): ProviderSource[] {
    return this.sources.filter((source) => this.of(source) && !(this.of(source) instanceof Failure));
  }

  get ready(): Value[] {
    return this.readySources.map((source) => this.of(source) as Value);
  }

  /** The failure of a call that has no provider left. */
  get firstFailure(): Failure {
    return Failure.from(this.sources.map(this.of)[0]);
  }
}
