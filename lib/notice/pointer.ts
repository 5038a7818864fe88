/**
 * Decides when the box takes the pointer. A page can hit-test it at will, so it lets the pointer through until
 * the user has moved that onto a card.
 */
import type { NoticeEvent } from '../messages/notice.ts';
import { BOX_HEIGHT, BOX_WIDTH } from './card.ts';

const EVENTS = ['pointermove', 'pointerover', 'pointerdown'] as const;
/** A page's `zoom` style scales the box too, and must not make the whole viewport count as the notice. */
const MAX_SCALE = 1.5;

const contains = ({ left, right, top, bottom }: DOMRect, x: number, y: number) =>
  x >= left && x < right && y >= top && y < bottom;

const keepFocusOnPage = (event: Event) => event.preventDefault();

interface Watched {
  host: Element;
  frame: HTMLIFrameElement;
  hasCard(): boolean;
  tell(event: NoticeEvent): void;
}

export function watchPointer({ host, frame, hasCard, tell }: Watched, signal: AbortSignal) {
  // A pointer in one of the page's frames is out of our sight, so the box waits for it, card or no card.
  let place: 'box' | 'page' | 'page-frame' = Document.prototype.querySelector.call(document, 'iframe:hover')
    ? 'page-frame'
    : 'page';

  function update(): void {
    frame.style.pointerEvents = place === 'page-frame' || (place === 'box' && hasCard()) ? 'auto' : 'none';
  }

  const isTrueToSize = ({ width, height }: DOMRect) =>
    width <= BOX_WIDTH * MAX_SCALE && height <= BOX_HEIGHT * MAX_SCALE;

  function isInBox({ clientX, clientY }: MouseEvent): boolean {
    const bounds = frame.getBoundingClientRect();
    return isTrueToSize(bounds) && contains(bounds, clientX, clientY);
  }

  function onPagePointer(event: PointerEvent): void {
    if (!event.isTrusted || event.target === host) return;
    const isOverFrame = /^(i?frame|object|embed)$/.test((event.composedPath()[0] as Element).localName);
    place = isInBox(event) ? 'box' : isOverFrame ? 'page-frame' : 'page';
    update();
  }

  function onFramePointer({ isTrusted }: Event): void {
    if (!isTrusted) return;
    place = isTrueToSize(frame.getBoundingClientRect()) ? 'box' : 'page';
    update();
  }

  /** A page's modal dialog makes the box inert, and its backdrop gets the click that was meant for the card. */
  function onPageClick(event: MouseEvent): void {
    const target = event.composedPath()[0] as Element;
    if (!event.isTrusted || event.detail === 0 || !hasCard() || !isInBox(event)) return;
    if (!target.matches?.('dialog:modal') || contains(target.getBoundingClientRect(), event.x, event.y)) return;
    const { left, top } = frame.getBoundingClientRect();
    const button = frame.contentDocument?.elementFromPoint(event.x - left, event.y - top)?.closest('button');
    if (!button) return;
    event.stopImmediatePropagation();
    tell(button.value as NoticeEvent);
  }

  function onFrameClick({ isTrusted, target }: Event): void {
    const button = (target as Element).closest?.('button');
    if (isTrusted && button) tell(button.value as NoticeEvent);
  }

  for (const type of EVENTS) addEventListener(type, onPagePointer, { signal, capture: true, passive: true });
  addEventListener('click', onPageClick, { signal, capture: true });

  return {
    update,
    watchFrame(view: Window): void {
      for (const type of EVENTS) view.addEventListener(type, onFramePointer);
      view.addEventListener('mousedown', keepFocusOnPage);
      view.addEventListener('click', onFrameClick);
    },
  };
}
