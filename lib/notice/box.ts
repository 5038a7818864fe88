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

export class Box {
  readonly #removed = new AbortController();
  readonly #host = element(document, 'div', 'all:initial!important;display:contents!important');
  readonly #popover = element(
    document,
    'div',
    `all:initial;position:fixed;inset:0 0 auto auto;width:min(${BOX_WIDTH}px,100%);height:${BOX_HEIGHT}px;pointer-events:none`,
    { popover: 'manual' },
  );
  // A frame whose colour scheme differs from its element's gets an opaque background.
  readonly #frame = element(document, 'iframe', 'display:block;border:0;width:100%;height:100%;color-scheme:light', {
    tabindex: '-1',
    title: 'FedCM Mediator',
  });
  readonly #dark = matchMedia('(prefers-color-scheme: dark)');
  readonly #pointer: ReturnType<typeof watchPointer>;
  #card?: Card;
  #isDrawn = false;
  #mounts = 0;

  constructor(tell: (event: NoticeEvent) => void) {
    const { signal } = this.#removed;
    this.#pointer = watchPointer({ host: this.#host, frame: this.#frame, hasCard: () => this.#isDrawn, tell }, signal);
    this.#popover.append(this.#frame);
    this.#host.attachShadow({ mode: 'closed' }).append(this.#popover);
    // Firefox before 148 replaces a blank frame's first document.
    this.#frame.addEventListener('load', this.#prepareFrame);
    this.#dark.addEventListener('change', this.#onChange, { signal });
    // Zooming is a resize too.
    addEventListener('resize', this.#onChange, { signal });
    addEventListener('fullscreenchange', this.#onChange, { signal, capture: true });
    this.#keepMounted();
    this.#hideOnceOrphaned();
  }

  #keepMounted(): void {
    const mount = () => {
      const root = ofDocument('documentElement');
      if (!root || this.#host.parentNode === root || ++this.#mounts > MAX_MOUNTS) return;
      observer.observe(root, { childList: true });
      root.append(this.#host);
      this.#popover.showPopover();
      this.#prepareFrame();
    };
    const observer = new MutationObserver(mount);
    observer.observe(document, { childList: true });
    this.#removed.signal.addEventListener('abort', () => observer.disconnect());
    mount();
  }

  /** Firefox removes an extension's scripts without telling them, so the box hides unless it is told not to. */
  #hideOnceOrphaned(): void {
    const hiding = this.#popover.animate({ visibility: 'hidden' }, { delay: 3 * HEARTBEAT_MS, fill: 'forwards' });
    const beat = () => {
      hiding.currentTime = 0;
      hiding.play();
    };
    const timer = setInterval(beat, HEARTBEAT_MS);
    addEventListener('visibilitychange', beat, { signal: this.#removed.signal, capture: true });
    this.#removed.signal.addEventListener('abort', () => clearInterval(timer));
  }

  #prepareFrame = () => {
    const view = this.#frame.contentWindow;
    if (!view?.document.body) return;
    this.#pointer.watchFrame(view);
    rehearse(view.document);
    this.#draw();
  };

  /** A page could time the drawing that its own event caused. */
  #onChange = ({ isTrusted }: Event) => isTrusted && this.#draw();

  #draw = () => {
    const inner = this.#frame.contentDocument;
    const fullScreen = ofDocument('fullscreenElement');
    const card = fullScreen && fullScreen !== ofDocument('documentElement') ? undefined : this.#card;
    if (inner?.body) drawCard(inner, card, this.#dark.matches);
    this.#isDrawn = Boolean(inner && card);
    this.#pointer.update();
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
