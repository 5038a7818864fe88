/** Paints the card. It is all pixels, since `window.find()` and selections see text even in a closed shadow root. */
import type { Card } from '../../shared/messages/notice.ts';
import { CLOSE_WIDTH, cardWidth, HEIGHT, MARGIN, type Part } from './corner.ts';
import { fitText } from './fit.ts';
import { cardLanguage } from './language.ts';

/** A card that is narrower than this gives the icon's room to its words. */
const WIDTH_FOR_ICON = 320;
const LINE_HEIGHT = 17;
/** `fillText` squeezes a line that is too wide. Up to this ratio, that is better than a shorter name. */
const SQUEEZE = 1.1;

/** As in components/shared/theme.css. */
const THEMES = {
  light: { surface: '#fff', hover: '#e9edf4', line: '#d9dde5', text: '#1b1d21', muted: '#555b66' },
  dark: { surface: '#202124', hover: '#36393f', line: '#44474e', text: '#e8eaed', muted: '#b0b5be' },
};
type Theme = typeof THEMES.light;
type Pen = CanvasRenderingContext2D;

function fillRounded(pen: Pen, color: string, ...shape: Parameters<Pen['roundRect']>): void {
  pen.fillStyle = color;
  pen.beginPath();
  pen.roundRect(...shape);
  pen.fill();
}

function stroke(pen: Pen, color: string, width: number, path: string): void {
  pen.strokeStyle = color;
  pen.lineWidth = width;
  pen.stroke(new Path2D(path));
}

/** In a right-to-left language the card is mirrored as a whole, and its icon and letters back again. */
function unmirror(pen: Pen): void {
  if (cardLanguage().isMirrored) pen.scale(-1, 1);
}

/** Draws assets/icon.svg by hand, since the page's Content Security Policy may forbid images. */
function paintIcon(pen: Pen): void {
  pen.save();
  pen.translate(30, HEIGHT / 2);
  unmirror(pen);
  pen.transform(0.25, 0, 0, 0.25, -16, -16);
  fillRounded(pen, '#2456d6', 0, 0, 128, 128, 28);
  pen.fillStyle = '#fff';
  pen.fill(new Path2D('M61 46a19 19 0 1 0 38 0a19 19 0 1 0-38 0M47 104c0-20 14-32 33-32s33 12 33 32z'));
  stroke(pen, '#ffd35c', 10, 'M14 62h28m-12-14 14 14-14 14');
  pen.restore();
}

/** The title on one or two lines, and the detail below it. */
function paintWords(
  pen: Pen,
  { title, detail }: Pick<Card, 'title' | 'detail'>,
  theme: Theme,
  left: number,
  width: number,
): void {
  const linesOf = (text: string, size: string, fillStyle: string, mayBreak: boolean) => {
    const font = `${size} system-ui, sans-serif`;
    pen.font = font;
    const fullness = (line: string) => pen.measureText(line).width / (width * SQUEEZE);
    return fitText(text, fullness, mayBreak).map((line) => ({ line, font, fillStyle }));
  };
  const lines = [...linesOf(title, '600 14px', theme.text, true), ...linesOf(detail, '12px', theme.muted, false)];
  pen.save();
  pen.translate(left, Math.ceil((HEIGHT - lines.length * LINE_HEIGHT) / 2));
  unmirror(pen);
  for (const [index, { line, ...style }] of lines.entries())
    Object.assign(pen, style).fillText(line, 0, 12 + index * LINE_HEIGHT, width);
  pen.restore();
}

/**
 * Without a card, one is painted all the same, and then wiped. A canvas takes its memory and loads its fonts when it is
 * first painted, and a page can measure both.
 */
export function paintCard(canvas: HTMLCanvasElement, card: Card | undefined, isDark: boolean, pointedAt?: Part): void {
  const theme = THEMES[isDark ? 'dark' : 'light'];
  const width = cardWidth();
  const closeLeft = width - CLOSE_WIDTH;
  canvas.width = Math.round((width + 2 * MARGIN) * devicePixelRatio);
  canvas.height = Math.round((HEIGHT + 2 * MARGIN) * devicePixelRatio);
  // `willReadFrequently` keeps the canvas off the GPU, where setting it up would cost more than the drawing.
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(MARGIN, MARGIN);
  const { tag, isMirrored, sample } = cardLanguage();
  if (isMirrored) pen.transform(-1, 0, 0, 1, width, 0);
  // Japanese and Chinese draw some of the same characters differently.
  Object.assign(pen, { direction: isMirrored ? 'rtl' : 'ltr', lang: tag });
  pen.lineCap = 'round';
  pen.lineJoin = 'round';

  pen.save();
  Object.assign(pen, { shadowColor: '#0004', shadowBlur: 8 * devicePixelRatio, shadowOffsetY: 3 * devicePixelRatio });
  fillRounded(pen, theme.line, -1, -1, width + 2, HEIGHT + 2, 13);
  pen.restore();
  fillRounded(pen, theme.surface, 0, 0, width, HEIGHT, 12);
  if (pointedAt === 'close') fillRounded(pen, theme.hover, closeLeft, 0, CLOSE_WIDTH, HEIGHT, [0, 12, 12, 0]);
  else if (pointedAt && card?.kind === 'prompt') fillRounded(pen, theme.hover, 0, 0, closeLeft, HEIGHT, [12, 0, 0, 12]);
  const hasIcon = width >= WIDTH_FOR_ICON;
  if (hasIcon) paintIcon(pen);
  const textLeft = hasIcon ? 58 : 12;
  paintWords(pen, card ?? { title: sample, detail: '·' }, theme, textLeft, closeLeft - textLeft);
  stroke(pen, theme.muted, 1.6, `M${closeLeft + 17} ${HEIGHT / 2 - 5}l10 10m0-10-10 10`);

  // Not the whole canvas at once, which would let the browser skip the painting.
  if (!card) for (const top of [-2 * HEIGHT, 0]) pen.clearRect(-2 * MARGIN, top, 2 * width, 2 * HEIGHT);
}
