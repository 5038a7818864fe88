/**
 * Chromium lets us have one network partition at a time beside the background's own, so sites take turns, each with
 * a new one. Whatever shares a partition shares its sockets and `NEL` policies, and can be linked by a server.
 *
 * A picture's URL may name the user, so a partition that has carried a picture never serves another site. The other
 * requests, called files here, never wait: where those of two sites overlap, they share a partition without pictures.
 */
import { abortable } from '../../async/abortable.ts';

/** Long enough for a call's files and pictures to reuse their connections. Then the next partition is made ready. */
export const TURN_MS = 3000;
/** For a background that other work keeps awake. An idle one is stopped sooner, and its partition ends with it. */
export const SPARE_MS = 60_000;

export interface Partitions<Partition> {
  /** The partition lasts until `ended` aborts. It may abort that itself, if it breaks. */
  open(ended: AbortController): Partition;
}

export interface Errand {
  site: string;
  isPicture: boolean;
}

interface Turn<Partition> {
  partition: Partition;
  ended: AbortController;
  /** Undefined for a spare, which nothing has used yet. */
  site?: string;
  isShared: boolean;
  hasHadPictures: boolean;
  isOver: boolean;
  running: Set<Errand>;
  /** How many of the calls that it was prepared for have not ended. */
  calls: number;
}

/**
 * Unless it `mayIdle`, a partition has no spare after it, and ends early once its requests and the calls that it was
 * prepared for have ended. A page knows when its own call ends, so that tells it nothing.
 */
export function createPartitionTurns<Partition>({ open }: Partitions<Partition>, { mayIdle = true } = {}) {
  let current: Turn<Partition> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let changed = Promise.withResolvers<void>();

  function wakeWaiting(): void {
    changed.resolve();
    changed = Promise.withResolvers();
  }

  /** Cuts off what the last partition still has running. */
  function replace(): Turn<Partition> {
    current?.ended.abort();
    const ended = new AbortController();
    current = {
      partition: open(ended),
      ended,
      isShared: false,
      hasHadPictures: false,
      isOver: false,
      running: new Set(),
      calls: 0,
    };
    return current;
  }

  function endIfOver(turn: Turn<Partition>): void {
    const isOver = turn.isOver || (!mayIdle && turn.calls === 0);
    if (turn !== current || !isOver || turn.running.size > 0) return;
    turn.ended.abort();
    if (mayIdle) {
      const spare = replace();
      timer = setTimeout(() => spare.ended.abort(), SPARE_MS);
    }
    wakeWaiting();
  }

  function begin(turn: Turn<Partition>, site: string): Turn<Partition> {
    turn.site = site;
    turn.isOver = false;
    clearTimeout(timer);
    timer = setTimeout(() => {
      turn.isOver = true;
      endIfOver(turn);
    }, TURN_MS);
    return turn;
  }

  /** Undefined for a picture that must wait. */
  function findTurn({ site, isPicture }: Errand, wasCutOff: boolean): Turn<Partition> | undefined {
    if (!current || current.ended.signal.aborted) return begin(replace(), site);
    if (current.site === undefined) return begin(current, site);
    if (current.site === site && !current.isShared) return current;
    const hasFilesRunning = [...current.running].some((errand) => !errand.isPicture);
    // A picture cuts off no file. Nor does it cut off pictures twice, or two sites would take turns at that for ever.
    if (isPicture && (hasFilesRunning || wasCutOff)) return undefined;
    if (!hasFilesRunning || current.hasHadPictures) return begin(replace(), site);
    current.isShared = true;
    return current;
  }

  function enter(errand: Errand, wasCutOff: boolean): Turn<Partition> | undefined {
    let turn = findTurn(errand, wasCutOff);
    if (!turn) return undefined;
    if (wasCutOff && !errand.isPicture) {
      // Only a partition with pictures is ended while a file runs. Away from them, this one is not cut off again.
      if (turn.hasHadPictures) turn = begin(replace(), errand.site);
      turn.isShared = true;
    }
    turn.hasHadPictures ||= errand.isPicture;
    turn.running.add(errand);
    wakeWaiting();
    return turn;
  }

  return {
    /** Gives `site` a whole turn from now on, unless another site has files running. */
    prepare(site: string, callEnded: AbortSignal): void {
      if (callEnded.aborted) return;
      const turn = findTurn({ site, isPicture: true }, false);
      wakeWaiting();
      if (!turn) return;
      begin(turn, site).calls++;
      callEnded.addEventListener('abort', () => {
        turn.calls--;
        endIfOver(turn);
      });
    },
    /** Runs `send` in a partition, and again in another if that one is ended first. So it must be safe to repeat. */
    async run<Result>(
      errand: Errand,
      signal: AbortSignal,
      send: (partition: Partition, signal: AbortSignal) => Promise<Result>,
    ): Promise<Result> {
      let wasCutOff = false;
      for (;;) {
        signal.throwIfAborted();
        const turn = enter(errand, wasCutOff);
        if (!turn) {
          await abortable(changed.promise, signal);
          continue;
        }
        try {
          return await send(turn.partition, AbortSignal.any([signal, turn.ended.signal]));
        } catch (error) {
          // A partition that broke is still the current one, and the next might break in the same way.
          if (turn === current) throw error;
          wasCutOff = true;
        } finally {
          turn.running.delete(errand);
          endIfOver(turn);
          wakeWaiting();
        }
      }
    },
  };
}
