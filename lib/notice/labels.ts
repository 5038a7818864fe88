/** What a screen reader is given in place of the card's pixels. */
import type { Card } from '../messages/notice.ts';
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
 * the focus, which would disturb the page's tab order and focus traps. Without a card only their attributes differ.
 */
export function labelsFor(card: Card | undefined): HTMLElement {
  const alert = element('div', `position:absolute;inset:${MARGIN}px;display:flex`, {
    role: 'alert',
    'aria-hidden': `${!card}`,
  });
  alert.append(
    label('flex:1', card?.kind === 'prompt' ? 'button' : 'img', card?.spoken),
    label(`width:${CLOSE_WIDTH}px`, 'button', card?.closeLabel),
  );
  return alert;
}
