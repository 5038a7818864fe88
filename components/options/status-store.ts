/** What the bar at the foot of the page shows: the removals that can be undone, and how the last action went. */
import { create } from 'zustand';
import { createQueue } from '../../lib/shared/async/queue.ts';
import { messageOf } from '../../lib/shared/messages/errors.ts';

export interface Undoable {
  /** A sentence that says what was removed. */
  text: string;
  undo(): unknown;
  /** Names the ones that `forgetUndoables` drops. */
  topic?: string;
}

export type Offer = Undoable & { id: number };

interface Status {
  /** Newest first. */
  offers: Offer[];
  note?: string;
  error?: string;
  /** Counts the actions, so that the same words are announced again for the next one. */
  serial: number;
}

export const useStatus = create<Status>(() => ({ offers: [], serial: 0 }));

/** An undo that is asked for right after a removal must wait for it, or it would undo the one before. */
const queue = createQueue();

/** Shows how `action` went. It may resolve to a note for the user, or to what it has removed. */
export const perform = (action: () => Promise<Undoable | string | undefined>): Promise<void> =>
  queue(async () => {
    const show = (outcome: Partial<Status>) =>
      useStatus.setState(({ serial }) => ({ note: undefined, error: undefined, serial: serial + 1, ...outcome }));
    try {
      const outcome = await action();
      const { offers, serial, error } = useStatus.getState();
      if (typeof outcome === 'object') show({ offers: [{ ...outcome, id: serial }, ...offers] });
      else if (outcome || error) show({ note: outcome });
    } catch (error) {
      show({ error: messageOf(error) });
    }
  });

const dropOffers = (isDropped: (offer: Offer) => boolean) =>
  useStatus.setState(({ offers }) => ({ offers: offers.filter((offer) => !isDropped(offer)) }));

/** The latest removal, unless `id` names another. One that cannot be put back stays on offer. */
export const undo = (id?: number) =>
  perform(async () => {
    const offer = useStatus.getState().offers.find((candidate) => id === undefined || candidate.id === id);
    if (!offer) return undefined;
    try {
      await offer.undo();
    } catch (error) {
      throw new Error(`It could not be undone: ${messageOf(error)}`);
    }
    dropOffers((other) => other === offer);
    return `Undone: ${offer.text}`;
  });

/** Includes one that an action under way is about to offer. */
export const forgetUndoables = (topic: string) => queue(async () => dropOffers((offer) => offer.topic === topic));
