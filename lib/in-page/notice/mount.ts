/** Keeps the notice in the page, at the place where it disturbs least and can still be used. */
import { NOTICE_TAG } from '../../shared/messages/notice.ts';
import { isInert, ofDocument } from './element.ts';
import { findAt } from './top-layer.ts';

/** By these, dialog libraries put the rest of a page out of reach. The card lies above their dialog, and stays usable. */
const SHUTTING_OUT = ['inert', 'aria-hidden'];
/** A page that undoes our work more often than this does not want us. Then the toolbar's badge has to do. */
const MAX_REPAIRS = 10;
const REPAIRS_COUNT_MS = 1000;

const findAll = (selector: string) => [...ofDocument('querySelectorAll').call(document, selector)];

/**
 * Outside a modal dialog the card would be inert. Otherwise it goes at the end of `<body>`, the one place where React 18
 * puts up with a stranger as it hydrates a document. That end is not known until the document is parsed.
 */
function findParent(): Element | null {
  if (ofDocument('readyState') === 'loading') return null;
  const body = ofDocument('body');
  // A frameset draws no other children, an editor would save ours with the user's text, and nothing inert takes a click.
  const isFit = body instanceof HTMLBodyElement && !body.isContentEditable && !isInert(body);
  // The topmost modal dialog or its backdrop covers the viewport, and all beneath it is inert.
  return (
    findAt(0, 0, 'dialog:modal') ?? findAll('dialog:modal').at(-1) ?? (isFit ? body : ofDocument('documentElement'))
  );
}

interface Mounted {
  /** These two are all that the page can reach. The host of the shadow root is the wrapper's child. */
  wrapper: HTMLElement;
  host: HTMLElement;
  /** False after the page has moved the host, even to the same parent. */
  isShown(): boolean;
  onMounted(): void;
  /** The host may be in the wrong place now. */
  onDoubt(): void;
}

/** Returns the function that puts the host where it belongs now. */
export function keepMounted({ wrapper, host, isShown, onMounted, onDoubt }: Mounted, signal: AbortSignal): () => void {
  // Two observers, so that we are not told of every node that the page adds anywhere.
  const ofDialogs = new MutationObserver(onDoubt);
  const ofAncestors = new MutationObserver(onDoubt);
  const own = [wrapper, host];
  let repairs = 0;
  let hasLeft = false;

  function leave(): void {
    hasLeft = true;
    ofDialogs.disconnect();
    ofAncestors.disconnect();
    for (const each of own) each.remove();
  }

  function mountIn(parent: Element): void {
    wrapper.replaceChildren(host);
    parent.append(wrapper);
    ofAncestors.disconnect();
    for (let node: Node | null = host; node; node = node instanceof ShadowRoot ? node.host : node.parentNode) {
      ofAncestors.observe(node, { childList: true, attributeFilter: ['open', ...SHUTTING_OUT] });
    }
    onMounted();
  }

  ofDialogs.observe(document, { subtree: true, attributeFilter: ['open'] });
  signal.addEventListener('abort', leave);
  return () => {
    const parent = hasLeft ? null : findParent();
    if (!parent) return;
    // Turbo and htmx put back copies of the body that they saved with the box in it.
    for (const each of findAll(NOTICE_TAG)) if (each !== wrapper) each.remove();
    const isInPlace = wrapper.parentNode === parent && host.parentNode === wrapper && isShown();
    const marks = own.flatMap((each) => SHUTTING_OUT.flatMap((name) => each.getAttributeNode(name) ?? []));
    if (isInPlace && marks.length === 0) return;
    if (++repairs > MAX_REPAIRS) return leave();
    setTimeout(() => repairs--, REPAIRS_COUNT_MS);
    for (const mark of marks) mark.ownerElement?.removeAttributeNode(mark);
    if (!isInPlace) mountIn(parent);
  };
}
