/**
 * The box is where the notice's card is drawn: a blank frame of fixed size, in the top layer, in a closed shadow root.
 * All that a page can observe of it is the same with and without a card, since a card means that the user may be logged
 * in.
 */
import type { Card, NoticeEvent } from '../messages/notice.ts';
import { BOX_HEIGHT, BOX_WIDTH, drawCard, rehearse } from './card.ts';
import { element, ofDocument } from './element.ts';
import { watchPointer } from './pointer.ts';

/**
 * A framework that renders the whole document may remove the box, so it is put back. After this many tries we give up.
 */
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
  // Firefox exposes the node that the pointer hits to the page, even from a closed shadow root. So the pointer only
  // ever hits the empty pane, and the frame is in a second closed root that cannot be reached from there.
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
    // Firefox before 148 replaces a blank frame's first document: https://bugzilla.mozilla.org/show_bug.cgi?id=543435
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

  /**
   * When the extension is disabled or updated, Firefox stops its content scripts with no chance to clean up. So an
   * animation is always about to hide the box, and a timer keeps rewinding it while this script lives.
   */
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

  /** Handles a screen reader's clicks. Those of a pointer never reach the frame: see pointer.ts. */
  #onAssistedClick = ({ isTrusted, target }: Event) => {
    const button = (target as Element).closest?.('button');
    if (isTrusted && button) this.#tell(button.value as NoticeEvent);
  };

  /** Ignores synthetic events. A page could fire one and time the redraw, to learn whether there is a card. */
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
