/**
 * Decides when the notice's box (box.ts) takes pointer events. A page could use `elementFromPoint()` to learn whether a
 * card is showing, so the box lets the pointer through until the user has moved it onto a card.
 */
import type { NoticeEvent } from '../messages/notice.ts';
import { BOX_HEIGHT, BOX_WIDTH, highlight } from './card.ts';

/** A page's `zoom` style scales the box too, and must not make the whole viewport count as the notice. */
const MAX_SCALE = 1.5;

const contains = ({ left, right, top, bottom }: DOMRect, { x, y }: MouseEvent) =>
  x >= left && x < right && y >= top && y < bottom;

interface Watched {
  host: Element;
  /** An empty element that lies over the frame, and takes the pointer in its place. */
  pane: HTMLElement;
  frame: HTMLIFrameElement;
  hasCard(): boolean;
  tell(event: NoticeEvent): void;
}

/** Returns the function to call when a card has come or gone. */
export function watchPointer({ host, pane, frame, hasCard, tell }: Watched, signal: AbortSignal): () => void {
  // We get no pointer events while the pointer is over one of the page's iframes, and would miss its move onto the
  // card. So the pane takes the pointer during that time, whether or not there is a card.
  let place: 'box' | 'page' | 'page-frame' = Document.prototype.querySelector.call(document, 'iframe:hover')
    ? 'page-frame'
    : 'page';

  function update(): void {
    pane.style.pointerEvents = place === 'page-frame' || (place === 'box' && hasCard()) ? 'auto' : 'none';
  }

  function isInBox(event: MouseEvent): boolean {
    const bounds = frame.getBoundingClientRect();
    return bounds.width <= BOX_WIDTH * MAX_SCALE && bounds.height <= BOX_HEIGHT * MAX_SCALE && contains(bounds, event);
  }

  /** A page's modal dialog makes the pane inert, and its backdrop gets what was meant for the card. */
  function isOnBackdrop(event: MouseEvent): boolean {
    const target = event.composedPath()[0] as Element;
    return target.matches?.('dialog:modal') && !contains(target.getBoundingClientRect(), event);
  }

  function buttonAt(event: MouseEvent): HTMLButtonElement | undefined {
    if (!event.isTrusted || !isInBox(event) || !(event.target === host || isOnBackdrop(event))) return undefined;
    const { left, top } = frame.getBoundingClientRect();
    return frame.contentDocument?.elementFromPoint(event.x - left, event.y - top)?.closest('button') ?? undefined;
  }

  function onPointer(event: PointerEvent): void {
    if (!event.isTrusted) return;
    const isOverFrame = /^(i?frame|object|embed)$/.test((event.composedPath()[0] as Element).localName);
    const wasInBox = place === 'box';
    place = isInBox(event) ? 'box' : isOverFrame ? 'page-frame' : 'page';
    update();
    if (place !== 'box' && !wasInBox) return;
    const button = buttonAt(event);
    pane.style.cursor = button ? 'pointer' : 'default';
    if (frame.contentDocument) highlight(frame.contentDocument, button);
  }

  function onPress(event: MouseEvent): void {
    const button = event.detail > 0 && buttonAt(event);
    if (!button) return;
    // The keyboard focus stays where it is.
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.type === 'click') tell(button.value as NoticeEvent);
  }

  const options = { signal, capture: true };
  for (const type of ['pointermove', 'pointerover', 'pointerdown'] as const) addEventListener(type, onPointer, options);
  for (const type of ['mousedown', 'click'] as const) addEventListener(type, onPress, options);
  return update;
}
