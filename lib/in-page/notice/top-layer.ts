/** No API tells the order of the top layer, so the page's dialogs and popovers are found by hit tests. */

/** The topmost element at a point that matches `selector`, in open shadow roots too. */
export function findAt(
  x: number,
  y: number,
  selector: string,
  root: Document | ShadowRoot = document,
): Element | undefined {
  for (const hit of root.elementsFromPoint(x, y)) {
    if (hit.matches(selector)) return hit;
    const within = hit.shadowRoot && hit.getRootNode() === root && findAt(x, y, selector, hit.shadowRoot);
    if (within) return within;
  }
}

export const isHit = (host: Element, x: number, y: number) =>
  (host.getRootNode() as Partial<Document>).elementFromPoint?.(x, y) === host;

/** Less than a button's size, so that nothing which a user would aim at is missed. */
const STEP = 30;

/**
 * Whether a popover or a dialog of the page's would take a click on some part of `pane`. The answer does not depend on
 * the card, since the pane takes the pointer just for this test, during which no script of the page's runs.
 */
export function isCovered(pane: HTMLElement, host: Element): boolean {
  const { left, right, top, bottom } = pane.getBoundingClientRect();
  const points: [number, number][] = [];
  for (let x = left + 5; x < right; x += STEP) for (let y = top + 5; y < bottom; y += STEP) points.push([x, y]);
  const before = pane.style.pointerEvents;
  pane.style.pointerEvents = 'auto';
  const isSo = points.some(([x, y]) => !isHit(host, x, y) && findAt(x, y, ':popover-open,dialog:modal'));
  pane.style.pointerEvents = before;
  return isSo;
}
