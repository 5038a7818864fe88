/**
 * Takes the presses that are meant for the card, and keeps them from the page. A page could use `elementFromPoint()` to
 * learn whether a card is showing, so the box lets the pointer through until the user has moved it onto a card.
 */
import { type Part, partAt } from './corner.ts';
import { ofDocument } from './element.ts';
import { isHit } from './top-layer.ts';

/** The card goes at the first click. For this long its place stays ours, or a second click would hit what lies beneath. */
const DOUBLE_CLICK_MS = 600;

/** What follows a `pointerdown`. `cancel` is how a click outside closes a `<dialog closedby="any">`. */
const REST_OF_PRESS = 'pointerup pointercancel touchstart touchend mousedown mouseup click auxclick dblclick cancel';

interface Watched {
  host: Element;
  /** An empty element that lies over the card, and takes the pointer in its place. */
  pane: HTMLElement;
  /** See `partAt`. */
  anchor: Element;
  hasCard(): boolean;
  onPoint(): void;
  onClick(part: Part): void;
  /** A click can no longer become a double click. */
  onSettled(): void;
}

export class Pointer {
  /** Where in the card's place the pointer is, whether or not there is a card. */
  part?: Part;
  awaitsSecondClick = false;
  readonly #watched: Watched;
  // We get no events while the pointer is over one of the page's frames, and would miss its move onto the card. So the
  // pane takes the pointer during that time, whether or not there is a card.
  #isOverFrame = Boolean(ofDocument('querySelector').call(document, 'iframe:hover'));
  /** A press that began on the card is ours to its end, wherever that is. */
  #isHeld = false;
  #releaseTimer?: ReturnType<typeof setTimeout>;

  constructor(watched: Watched) {
    this.#watched = watched;
  }

  listen(on: (types: string, listener: (event: PointerEvent) => void) => void): void {
    on('pointermove pointerover pointerout', this.#onMove);
    on(`pointerdown ${REST_OF_PRESS}`, this.onPress);
  }

  /** May be given the same event twice. */
  onPress = (event: PointerEvent) => (event.type === 'pointerdown' ? this.#onDown(event) : this.#onRestOfPress(event));

  get #isOnCard(): boolean {
    return this.part !== undefined && (this.awaitsSecondClick || this.#watched.hasCard());
  }

  /** To be called when a card has come or gone. */
  update(): void {
    const { style } = this.#watched.pane;
    style.pointerEvents = this.#isOnCard || this.#isOverFrame ? 'auto' : 'none';
    style.cursor = this.#isOnCard ? 'pointer' : '';
  }

  #moveTo(event: MouseEvent | undefined): void {
    const before = this.part;
    this.part = event && partAt(event, this.#watched.anchor);
    const target = event?.composedPath()[0] as Element | undefined;
    this.#isOverFrame = !this.part && /^(i?frame|object|embed)$/.test(`${target?.localName}`);
    this.update();
    if (this.part !== before) this.#watched.onPoint();
  }

  #onMove = (event: PointerEvent) => {
    // A finger does not hover. Its `pointerout` comes before its click, which must still find the pane.
    if (event.pointerType === 'touch') return;
    this.#isHeld &&= event.buttons !== 0;
    const isPagesDrag = event.buttons !== 0 && !this.#isHeld;
    if (event.type !== 'pointerout') this.#moveTo(isPagesDrag ? undefined : event);
    else if (!event.relatedTarget && !this.#isOverFrame) this.#moveTo(undefined);
  };

  #onDown = (event: PointerEvent) => {
    const { host, pane } = this.#watched;
    // The event's target was found before the pane knew of this pointer, if it is a finger. So we look again. The pane
    // is not hit where the page has hidden or covered the card.
    this.#moveTo(event);
    this.#isHeld = this.#isOnCard && isHit(host, event.clientX, event.clientY);
    clearTimeout(this.#releaseTimer);
    if (this.#isHeld) {
      event.stopImmediatePropagation();
      // Chromium would give a finger's click to the element that it first came down on.
      if (event.pointerType === 'touch') pane.setPointerCapture(event.pointerId);
    } else this.#moveTo(undefined);
  };

  #onRestOfPress = (event: MouseEvent) => {
    const { host, anchor, hasCard, onClick, onSettled } = this.#watched;
    const { type } = event;
    const isOnHost = event.composedPath()[0] === host;
    if (!isOnHost && !this.#isHeld) return;
    event.stopImmediatePropagation();
    // That leaves the focus where it is. A touch that is cancelled would make no click.
    if (!/^(pointer|touch)/.test(type)) event.preventDefault();
    // The rest of a release comes in the same task. A screen reader's click has no `pointerup` in Chromium.
    if (/up$|pointercancel/.test(type)) {
      clearTimeout(this.#releaseTimer);
      this.#releaseTimer = setTimeout(() => (this.#isHeld = false));
    }
    const part = type === 'click' && isOnHost && hasCard() && !this.awaitsSecondClick && partAt(event, anchor);
    if (!part) return;
    this.awaitsSecondClick = true;
    setTimeout(() => {
      this.awaitsSecondClick = false;
      this.update();
      onSettled();
    }, DOUBLE_CLICK_MS);
    onClick(part);
  };
}
