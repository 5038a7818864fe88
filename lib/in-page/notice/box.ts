/**
 * The box is where the notice's card is painted: a canvas of fixed size, in the top layer, in a closed shadow root.
 * All that a page can observe of it is the same with and without a card, since a card means that the user may be logged
 * in.
 */
import { type Card, NOTICE_TAG, type NoticeEvent } from '../../shared/messages/notice.ts';
import { paintCard } from './card.ts';
import { cardWidth, HEIGHT, MARGIN } from './corner.ts';
import { element, isInert, ofDocument } from './element.ts';
import { describeCard } from './labels.ts';
import { cardLanguage } from './language.ts';
import { keepMounted } from './mount.ts';
import { Pointer } from './pointer.ts';
import { isCovered } from './top-layer.ts';

const HEARTBEAT_MS = 2000;

/** Without `user-select`, a copy of the page would hold the card's labels, closed shadow roots notwithstanding. */
const RESET = 'all:initial;user-select:none';

function enclose(style: string, ...children: Element[]): HTMLElement {
  const host = element('span', style);
  host.attachShadow({ mode: 'closed' }).append(...children);
  return host;
}

/** `revert` hides a popover that the page has moved out of the top layer. `only light` keeps forced dark modes off it. */
const LAYER = `${RESET};display:revert;position:fixed;color-scheme:only light;pointer-events:none`;

function layer(margin: number, height: number): HTMLElement {
  const place = `direction:${cardLanguage().isMirrored ? 'rtl' : 'ltr'};top:${margin}px;inset-inline-end:${margin}px`;
  return element('div', `${LAYER};${place};height:${height}px`, { popover: 'manual' });
}

export class Box {
  readonly #removed = new AbortController();
  readonly #canvas = element('canvas', 'display:block;width:100%;height:100%');
  readonly #holder = layer(0, HEIGHT + 2 * MARGIN);
  readonly #pane = layer(MARGIN, HEIGHT);
  readonly #layers = [this.#holder, this.#pane];
  // Firefox exposes the node that the pointer hits to the page, even from a closed shadow root. So the pointer only
  // ever hits the empty pane, and the canvas is in a second closed root that cannot be reached from there.
  readonly #host = enclose('', enclose(RESET, this.#holder), this.#pane);
  // Our own tag can have no shadow root, so it wraps the host. A user style sheet shows it (platform/screen/notice.ts).
  // It is hidden where that sheet is missing: in a saved copy of the page, and once Firefox has disabled the extension.
  readonly #wrapper = element(NOTICE_TAG as 'span', '', { hidden: '' });
  readonly #dark = matchMedia('(prefers-color-scheme: dark)');
  readonly #pointer: Pointer;
  readonly #mount: () => void;
  #card?: Card;
  /** The card, unless the page is in a state that has no room for it, or in which it would take no click. */
  #drawn?: Card;
  #isPrinting = false;
  #isInert = false;
  /** All that the present painting depends on. */
  #painted?: string;
  #frameRequest = 0;
  #heartbeat?: ReturnType<typeof setTimeout>;

  /** `onSettled` is called when `isInUse` ends. */
  constructor(tell: (event: NoticeEvent) => void, onSettled: () => void) {
    // Not on the pane, which Firefox shows to the page.
    this.#holder.lang = cardLanguage().tag;
    this.#holder.append(this.#canvas);
    describeCard(this.#canvas, undefined);
    this.#pointer = new Pointer({
      host: this.#host,
      pane: this.#pane,
      anchor: this.#holder,
      hasCard: () => this.#drawn !== undefined,
      onPoint: this.#draw,
      onClick: tell,
      onSettled,
    });
    this.#mount = keepMounted(
      {
        wrapper: this.#wrapper,
        host: this.#host,
        isShown: () => this.#holder.matches(':popover-open'),
        onMounted: this.#onMounted,
        onDoubt: this.#refreshSoon,
      },
      this.#removed.signal,
    );
    this.#listen();
    this.#refresh();
  }

  /** What is shown last is on top. */
  #raise(): void {
    for (const each of this.#layers) for (const isOpen of [false, true]) each.togglePopover(isOpen);
  }

  #onMounted = () => {
    this.#raise();
    // Again, since `document.open()` removes all listeners.
    this.#listen();
  };

  #listening = new AbortController();

  #listen(): void {
    this.#listening.abort();
    this.#listening = new AbortController();
    const options = { capture: true, signal: this.#listening.signal };
    const on = (types: string, listener: (event: PointerEvent) => void, target: EventTarget = window) => {
      const ifTrusted = (event: Event) => event.isTrusted && listener(event as PointerEvent);
      for (const type of types.split(' ')) target.addEventListener(type, ifTrusted, options);
    };
    this.#pointer.listen(on);
    // The bridge's listeners come before the page's (bridge/presses.ts), unless the document was written anew.
    globalThis.onFirstPress = (event) => event instanceof MouseEvent && this.#pointer.onPress(event as PointerEvent);
    // Zooming is a resize too. `focusin` is our only sign of a dialog that opens in a shadow root.
    on('resize fullscreenchange focusin toggle', this.#refreshSoon);
    on('readystatechange visibilitychange', this.#refresh);
    on('change', this.#draw, this.#dark);
    on('beforeprint afterprint', ({ type }) => {
      this.#isPrinting = type === 'beforeprint';
      this.#draw();
    });
  }

  /** A refresh needs the page's layout, so it waits for the frame that computes that anyway. */
  #refreshSoon = () => {
    this.#frameRequest ||= requestAnimationFrame(() => {
      this.#frameRequest = 0;
      this.#refresh();
    });
  };

  #refresh = () => {
    // The heartbeat also catches what no event tells of, such as a change of the page's `zoom` style.
    clearTimeout(this.#heartbeat);
    if (!ofDocument('hidden') && !this.#removed.signal.aborted)
      this.#heartbeat = setTimeout(this.#refresh, HEARTBEAT_MS);
    this.#mount();
    const width = cardWidth();
    this.#holder.style.width = `${width + 2 * MARGIN}px`;
    this.#pane.style.width = `${width}px`;
    // The page's `zoom` style reaches into shadow roots and the top layer, so it is undone. Chromium 127 cannot tell it.
    for (const each of this.#layers) each.style.zoom = `${1 / (this.#host.currentCSSZoom ?? 1)}`;
    this.#isInert = isInert(this.#wrapper.parentElement ?? this.#wrapper);
    if (isCovered(this.#pane, this.#host)) this.#raise();
    this.#draw();
  };

  #draw = () => {
    const fullScreen = ofDocument('fullscreenElement');
    const hasNoRoom = this.#isPrinting || (fullScreen && fullScreen !== ofDocument('documentElement'));
    const takesNoClick = this.#card?.kind === 'prompt' && this.#isInert;
    const card = hasNoRoom || takesNoClick ? undefined : this.#card;
    if (card !== this.#drawn) describeCard(this.#canvas, card);
    if (card && !this.#drawn && !matchMedia('(prefers-reduced-motion: reduce)').matches) {
      this.#canvas.animate({ translate: ['0 -8px', '0 0'] }, { duration: 160, easing: 'ease-out' });
    }
    this.#drawn = card;
    this.#pointer.update();
    const [isDark, part] = [this.#dark.matches, this.#pointer.part];
    const painting = JSON.stringify([card, isDark, part, cardWidth(), devicePixelRatio]);
    if (painting !== this.#painted) paintCard(this.#canvas, card, isDark, part);
    this.#painted = painting;
  };

  show(card: Card | undefined): void {
    this.#card = card;
    this.#draw();
  }

  /** The user has just clicked the card, and the box must stay to catch a second click. */
  get isInUse(): boolean {
    return this.#pointer.awaitsSecondClick;
  }

  remove(): void {
    this.#removed.abort();
    clearTimeout(this.#heartbeat);
    this.#listening.abort();
    globalThis.onFirstPress = undefined;
  }
}
