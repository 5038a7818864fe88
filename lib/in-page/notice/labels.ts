/** What a screen reader is given in place of the card's pixels. */
import type { Card } from '../../shared/messages/notice.ts';
import { CLOSE_WIDTH, MARGIN } from './corner.ts';
import { element } from './element.ts';

function label(style: string, role: string, text = ''): HTMLElement {
  const made = element('div', style, { role, 'aria-label': text });
  // Chromium lets a screen reader click only what has a listener. The click itself is taken in pointer.ts.
  made.addEventListener('click', () => {});
  return made;
}

/**
 * Empty elements that lie over the card's parts, so that a screen reader's click is judged like a pointer's. None takes
 * the focus, which would disturb the page's tab order and focus traps. The same elements are there without a card.
 */
function labelsFor(card: Card | undefined): HTMLElement {
  const labels = element('div', `position:absolute;inset:${MARGIN}px;display:flex`, {
    role: import.meta.env.FIREFOX ? 'alert' : 'group',
    'aria-hidden': `${!card}`,
  });
  labels.append(
    label('flex:1', card?.kind === 'prompt' ? 'button' : 'img', card?.spoken),
    label(`width:${CLOSE_WIDTH}px`, 'button', card?.closeLabel),
  );
  return labels;
}

/**
 * Puts the labels after `canvas`, and has them announced. In Chromium, the screen reader Orca announces an alert only if
 * it holds text, and the fallback content of a canvas is text that `window.find()` does not see. In Firefox it does see
 * it, but there an alert made of labels is announced.
 */
export function describeCard(canvas: HTMLCanvasElement, card: Card | undefined): void {
  canvas.nextSibling?.remove();
  canvas.after(labelsFor(card));
  if (import.meta.env.FIREFOX) canvas.ariaHidden = 'true';
  else {
    canvas.role = 'alert';
    // Without a card the text is empty, not absent. Its presence changes what a copy of the page holds.
    canvas.replaceChildren(card?.spoken ?? '');
  }
}
