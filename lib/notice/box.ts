/**
 * The place of the notice: a blank frame of fixed size, in the top layer, in a closed shadow root. All that a page
 * can observe of it is the same whether or not a card is drawn in the frame.
 */
import type { Card, NoticeEvent } from '../messages/notice.ts';
import { BOX_HEIGHT, BOX_WIDTH, drawCard, rehearse } from './card.ts';
import { element, ofDocument } from './element.ts';
import { watchPointer } from './pointer.ts';

/** A framework that renders the whole document may throw the box out. A page that keeps doing so has its way. */
const MAX_MOUNTS = 4;
const HEARTBEAT_MS = 2000;

function enclose(...children: Element[]): HTMLElement {
  const host = element(document, 'div', 'display:contents!important');
  host.attachShadow({ mode: 'closed' }).append(...children);
  return host;
}

const CORNER = `all:initial;position:fixed;inset:0 0 auto auto;width:min(${BOX_WIDTH}px,100%);height:${BOX_HEIGHT}px`;
const popover = () => element(document, 'div', `${CORNER};pointer-events:none`, { popover: 'manual' });

export class Box {
  readonly #removed = new AbortController();
  readonly #holder = popover();
  readonly #pane = popover();
  // Firefox hands a page whatever the pointer hits, closed root or not. So the frame has a root of its own.
  readonly #host = enclose(enclose(this.#holder), this.#pane);
  // A frame whose colour scheme differs from its element's gets an opaque background.
  readonly #frame = element(document, 'iframe', 'display:block;border:0;width:100%;height:100%;color-scheme:light', {
    tabindex: '-1',
    title: 'FedCM Mediator',
  });
  readonly #dark = matchMedia('(prefers-color-scheme: dark)');
  readonly #tell: (event: NoticeEvent) => void;
  readonly #updatePointer: () => void;
  #card?: Card;
  #isDrawn = false;
  #mounts = 0;

  constructor(tell: (event: NoticeEvent) => void) {
    const { signal } = this.#removed;
    this.#tell = tell;
    this.#updatePointer = watchPointer(
      { host: this.#host, pane: this.#pane, frame: this.#frame, hasCard: () => this.#isDrawn, tell },
      signal,
    );
    this.#holder.append(this.#frame);
    // Firefox before 148 replaces a blank frame's first document.
    this.#frame.addEventListener('load', this.#prepareFrame);
    this.#dark.addEventListener('change', this.#onChange, { signal });
    // Zooming is a resize too.
    addEventListener('resize', this.#onChange, { signal });
    addEventListener('fullscreenchange', this.#onChange, { signal, capture: true });
    this.#keepMounted();
    this.#hideOnceOrphaned();
  }

  get #layers(): HTMLElement[] {
    return [this.#holder, this.#pane];
  }

  #keepMounted(): void {
    const mount = () => {
      const root = ofDocument('documentElement');
      if (!root || this.#host.parentNode === root || ++this.#mounts > MAX_MOUNTS) return;
      observer.observe(root, { childList: true });
      root.append(this.#host);
      for (const layer of this.#layers) layer.showPopover();
      this.#prepareFrame();
    };
    const observer = new MutationObserver(mount);
    observer.observe(document, { childList: true });
    this.#removed.signal.addEventListener('abort', () => observer.disconnect());
    mount();
  }

  /** Firefox removes an extension's scripts without telling them, so the box hides unless it is told not to. */
  #hideOnceOrphaned(): void {
    const timing = { delay: 3 * HEARTBEAT_MS, fill: 'forwards' } as const;
    const hidings = this.#layers.map((layer) => layer.animate({ visibility: 'hidden' }, timing));
    const beat = () => {
      for (const hiding of hidings) hiding.currentTime = 0;
    };
    const timer = setInterval(beat, HEARTBEAT_MS);
    addEventListener('visibilitychange', beat, { signal: this.#removed.signal, capture: true });
    this.#removed.signal.addEventListener('abort', () => clearInterval(timer));
  }

  #prepareFrame = () => {
    const view = this.#frame.contentWindow;
    if (!view?.document.body) return;
    view.addEventListener('click', this.#onAssistedClick);
    rehearse(view.document);
    this.#draw();
  };

  /** No pointer reaches the frame, but a screen reader does. */
  #onAssistedClick = ({ isTrusted, target }: Event) => {
    const button = (target as Element).closest?.('button');
    if (isTrusted && button) this.#tell(button.value as NoticeEvent);
  };

  /** A page could time the drawing that its own event caused. */
  #onChange = ({ isTrusted }: Event) => isTrusted && this.#draw();

  #draw = () => {
    const inner = this.#frame.contentDocument;
    const fullScreen = ofDocument('fullscreenElement');
    const card = fullScreen && fullScreen !== ofDocument('documentElement') ? undefined : this.#card;
    if (inner?.body) drawCard(inner, card, this.#dark.matches);
    this.#isDrawn = Boolean(inner && card);
    this.#updatePointer();
  };

  show(card: Card | undefined): void {
    this.#card = card;
    this.#draw();
  }

  remove(): void {
    this.#removed.abort();
    this.#host.remove();
  }
}
