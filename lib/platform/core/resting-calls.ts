/** Keeps what a resting call needs (`mediator/resting.ts`) in its tab's session storage, until it is made again. */
import type { RestedCall } from '../../mediator/environment.ts';
import type { TabLists } from '../runtime/index.ts';

/** Session storage also has the pages' policies, which must not be crowded out. A larger prompt is fetched anew. */
const MAX_LENGTH = 16_000;

export interface CallPlace {
  tabId: number;
  frameId: number;
  origin: string;
}

/** A tab has one waiting call, so a later one takes the place of an earlier. */
export function createRestingCalls(tabLists: TabLists) {
  const lists = tabLists.named<string>('resting');
  const nameOf = ({ frameId, origin }: CallPlace, restedAt: number) => `${frameId} ${origin} ${restedAt}`;

  return {
    keep(place: CallPlace, { restedAt, providers }: RestedCall): void {
      const text = JSON.stringify(providers);
      lists.update(place.tabId, () => (text.length <= MAX_LENGTH ? [nameOf(place, restedAt), text] : []));
    },
    async take(place: CallPlace, restedAt: number): Promise<RestedCall> {
      const [name, text] = await lists.read(place.tabId);
      if (!text || name !== nameOf(place, restedAt)) return { restedAt, providers: [] };
      lists.clear(place.tabId);
      return { restedAt, providers: JSON.parse(text) };
    },
  };
}
