/** The `disconnect()` calls that are under way. They outlive their documents, so they are bounded and awaited here. */
import { Failure } from '../shared/diagnostics/failures.ts';

/** Each takes two rounds of fetches at most, which have a time limit. */
const MAX_PER_RP = 8;
/** How long another call waits for one. A provider that hangs on a disconnect must not block a new sign-in. */
const PATIENCE_MS = 3000;

/** Whose connections a call is about. */
export interface Party {
  profile: string;
  topOrigin: string;
  rp: string;
}

export class PendingDisconnects {
  readonly #pending = new Set<Party & { idp: string; stop: AbortController; done: Promise<unknown> }>();

  #of({ profile, topOrigin, rp }: Party) {
    return [...this.#pending].filter((one) => one.profile === profile && one.topOrigin === topOrigin && one.rp === rp);
  }

  has(party: Party, idp: string): boolean {
    return this.#of(party).some((one) => one.idp === idp);
  }

  /** Counts `work` as pending from this very moment. */
  run<Result>(party: Party, idp: string, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (this.#of(party).length >= MAX_PER_RP)
      throw new Failure('disconnect-pending', `${MAX_PER_RP} are pending for ${party.rp}, counting its other pages.`);
    const stop = new AbortController();
    const result = work(stop.signal);
    const done: Promise<unknown> = Promise.allSettled([result]).then(() => this.#pending.delete(one));
    const one = { ...party, idp, stop, done };
    this.#pending.add(one);
    return result;
  }

  /** Waits for those from `idps`, or from any provider. False if one is still pending when patience runs out. */
  async settle(party: Party, idps: string[] | undefined, sleep: (ms: number) => Promise<void>): Promise<boolean> {
    const awaited = this.#of(party).filter(({ idp }) => idps?.includes(idp) ?? true);
    if (awaited.length === 0) return true;
    return Promise.race([
      Promise.all(awaited.map(({ done }) => done)).then(() => true),
      sleep(PATIENCE_MS).then(() => false),
    ]);
  }

  /** For a profile that is ending. Once this settles, none of them will store anything in it. */
  async stopAll(profile: string): Promise<void> {
    const stopped = [...this.#pending].filter((one) => one.profile === profile);
    for (const { stop } of stopped) stop.abort(new Failure('document-gone'));
    await Promise.all(stopped.map(({ done }) => done));
  }
}
