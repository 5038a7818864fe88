/** Draws the card. Its text is on a canvas, since Firefox's `window.find()` finds any text node in a frame. */
import type { Card, NoticeEvent } from '../messages/notice.ts';
import { element } from './element.ts';

const HEIGHT = 60;
/** Room for the shadow. */
const MARGIN = 12;
const CLOSE_WIDTH = 44;
const TEXT_LEFT = 58;
export const BOX_WIDTH = 340 + 2 * MARGIN;
export const BOX_HEIGHT = HEIGHT + 2 * MARGIN;

/** As in components/shared/theme.css. */
const THEMES = {
  light: { surface: '#ffffff', hover: '#e9edf4', line: '#d9dde5', text: '#1b1d21', muted: '#555b66' },
  dark: { surface: '#202124', hover: '#36393f', line: '#44474e', text: '#e8eaed', muted: '#b0b5be' },
};
type Theme = (typeof THEMES)['light'];
type Pen = CanvasRenderingContext2D;

function canvas(owner: Document, width: number, paint: (pen: Pen) => void): HTMLCanvasElement {
  const made = element(owner, 'canvas', `display:block;width:${width}px;height:${HEIGHT}px`);
  made.width = Math.round(width * devicePixelRatio);
  made.height = Math.round(HEIGHT * devicePixelRatio);
  // `willReadFrequently` keeps the canvas off the GPU, where setting it up would cost more than the drawing.
  const pen = made.getContext('2d', { willReadFrequently: true });
  if (!pen) return made;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = 'round';
  pen.lineJoin = 'round';
  paint(pen);
  return made;
}

/** Draws assets/icon.svg by hand, since the page's Content Security Policy may forbid images. */
function paintIcon(pen: Pen): void {
  pen.save();
  pen.translate(14, 14);
  pen.scale(0.25, 0.25);
  pen.fillStyle = '#2456d6';
  pen.roundRect(0, 0, 128, 128, 28);
  pen.fill();
  pen.fillStyle = '#fff';
  pen.fill(new Path2D('M61 46a19 19 0 1 0 38 0a19 19 0 1 0-38 0M47 104c0-20 14-32 33-32s33 12 33 32z'));
  pen.strokeStyle = '#ffd35c';
  pen.lineWidth = 10;
  pen.stroke(new Path2D('M14 62h28m-12-14 14 14-14 14'));
  pen.restore();
}

function paintLine(pen: Pen, text: string, font: string, color: string, y: number, width: number): void {
  pen.font = `${font} system-ui, sans-serif`;
  pen.fillStyle = color;
  let fitting = text;
  // Text that is up to 10% too wide is squeezed by `fillText`. Longer text is cut first.
  for (let end = text.length; end > 0 && pen.measureText(fitting).width > width * 1.1; end--) {
    fitting = `${text.slice(0, end - 1)}…`;
  }
  pen.fillText(fitting, TEXT_LEFT, y, width);
}

const face = (owner: Document, { title, detail }: Pick<Card, 'title' | 'detail'>, theme: Theme, width: number) =>
  canvas(owner, width, (pen) => {
    paintIcon(pen);
    paintLine(pen, title, '600 14px', theme.text, 27, width - TEXT_LEFT);
    paintLine(pen, detail, '12px', theme.muted, 44, width - TEXT_LEFT);
  });

const cross = (owner: Document, theme: Theme) =>
  canvas(owner, CLOSE_WIDTH, (pen) => {
    pen.strokeStyle = theme.muted;
    pen.lineWidth = 1.6;
    pen.stroke(new Path2D('M17 25l10 10m0-10-10 10'));
  });

function button(picture: HTMLCanvasElement, label: string, value: NoticeEvent): HTMLElement {
  const made = element(picture.ownerDocument, 'button', 'all:unset', { 'aria-label': label, value });
  made.append(picture);
  return made;
}

export function highlight(owner: Document, pointedAt: Element | undefined): void {
  for (const each of owner.querySelectorAll('button')) each.style.background = each === pointedAt ? 'var(--hover)' : '';
}

/**
 * Draws a card that is never shown. The first drawing loads fonts and code, which a page could time, so it must happen
 * whether or not a real card follows.
 */
export const rehearse = (owner: Document) => void face(owner, { title: 'Sign in', detail: '·' }, THEMES.light, 100);

export function drawCard(owner: Document, card: Card | undefined, isDark: boolean): void {
  const { body } = owner;
  if (!card) {
    body.replaceChildren();
    return;
  }
  const theme = THEMES[isDark ? 'dark' : 'light'];
  const width = Math.max(TEXT_LEFT + 1, Math.min(BOX_WIDTH, innerWidth) - 2 * MARGIN - CLOSE_WIDTH);
  const picture = face(owner, card, theme, width);
  picture.setAttribute('role', 'img');
  picture.setAttribute('aria-label', card.spoken);
  const parts = [
    card.kind === 'prompt' ? button(picture, card.spoken, 'open') : picture,
    button(cross(owner, theme), card.closeLabel, 'close'),
  ];
  const isNew = !body.firstElementChild;
  const alert = (body.firstElementChild ?? element(owner, 'div', '', { role: 'alert' })) as HTMLElement;
  alert.style.cssText =
    `position:fixed;top:${MARGIN}px;right:${MARGIN}px;display:flex;overflow:hidden;border-radius:12px;user-select:none;` +
    `--hover:${theme.hover};forced-color-adjust:none;background:${theme.surface};box-shadow:0 0 0 1px ${theme.line},0 3px 8px #0004`;
  alert.replaceChildren(...parts);
  if (!isNew) return;
  body.append(alert);
  if (!matchMedia('(prefers-reduced-motion: reduce)').matches) {
    alert.animate({ translate: ['0 -8px', '0 0'] }, { duration: 160, easing: 'ease-out' });
  }
  // A User Timing mark, in the frame's own timeline, once the card has been painted. The timer is the frame's too,
  // so that it ends with the frame: in Firefox, using a removed frame throws an error in the page.
  const view = owner.defaultView;
  view?.requestAnimationFrame(() => view.setTimeout(() => view.performance.mark('Notice')));
}
