/**
 * The calls and login headers that have arrived, and have not taken effect yet. Each document has a port of its own, so
 * without this a page's call could overtake a header, or what the page before it asked for as it left.
 */
import { within } from '../../shared/async/timers.ts';
import { isWebOrigin, siteHost } from '../../shared/policy/sites.ts';
import { HUNG_FRAME_MS } from '../runtime/index.ts';

export interface Turn {
  /** A `change` is a call that changes stored state. */
  kind: 'header' | 'change' | 'call';
  profile: string;
  origin: string;
}

const siteOf = (url: string) => (isWebOrigin(url) ? siteHost(url) : undefined);

export function createTurns() {
  const open = new Map<Turn, Promise<unknown>>();
  const over = (turns: Turn[]) => Promise.all(turns.map((turn) => open.get(turn)));

  return {
    /**
     * Holds a turn until `done` settles. But nobody waits long for a call that is still `identifying` its caller, which
     * lasts for as long as a frame above that hangs.
     */
    hold(turn: Turn, done: Promise<unknown>, identifying?: Promise<unknown>): void {
      const holding = identifying ? within(HUNG_FRAME_MS, identifying).then((who) => who && done) : done;
      const ending = Promise.allSettled([holding]).then(() => open.delete(turn));
      open.set(turn, ending);
    },
    /** Settles when those that are open now are over. */
    settled: (isAwaited: (turn: Turn) => boolean) => over([...open.keys()].filter(isAwaited)),
    /**
     * For a call that has just arrived. The returned function waits for the profile's changes from the sites of `urls`,
     * or from all sites. Headers count even if they came later, since Firefox tells of them late.
     */
    noteEarlier(profile: string) {
      const earlier = new Set([...open.keys()].filter(({ kind }) => kind === 'change'));
      return (urls?: string[]) => {
        const sites = urls?.map(siteOf);
        const bears = (turn: Turn) => turn.profile === profile && (sites?.includes(siteOf(turn.origin)) ?? true);
        return over([...open.keys()].filter((turn) => (turn.kind === 'header' || earlier.has(turn)) && bears(turn)));
      };
    },
  };
}
