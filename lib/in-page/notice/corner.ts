/** Where the card is, in the viewport's own pixels. Painting, labels and the pointer all go by these figures. */
import { cardLanguage } from './language.ts';

/** Room for the longest card. Once the user points at a card, a page can measure it, so its words must not size it. */
export const HEIGHT = 72;
/** Between the card and the viewport's edges. Its shadow falls there. */
export const MARGIN = 12;
export const CLOSE_WIDTH = 44;
const FULL_WIDTH = 340;
/** A page can style its scroll bar to any width, which would push the card along. We do not follow it past this. */
const MAX_SCROLL_BAR = 40;

/** The two things on a card that can be pointed at, named by what a click on them does. */
export type Part = 'open' | 'close';

export const cardWidth = () => Math.max(2 * CLOSE_WIDTH, Math.min(FULL_WIDTH, innerWidth - MAX_SCROLL_BAR));

/**
 * The part of the card's place that a point is in, whether or not there is a card. `anchor` is fixed to the viewport's
 * edge, and only tells how much room the scroll bar takes. So a page that moves our elements moves nothing here.
 */
export function partAt({ clientX, clientY }: MouseEvent, anchor: Element): Part | undefined {
  if (clientY < MARGIN || clientY >= MARGIN + HEIGHT) return undefined;
  const { left, right } = anchor.getBoundingClientRect();
  const [scrollBar, fromEdge] = cardLanguage().isMirrored
    ? [left, clientX + 1]
    : [innerWidth - right, innerWidth - clientX];
  const intoCard = fromEdge - Math.min(MAX_SCROLL_BAR, Math.max(0, scrollBar)) - MARGIN;
  if (intoCard <= 0 || intoCard > cardWidth()) return undefined;
  return intoCard > CLOSE_WIDTH ? 'open' : 'close';
}
