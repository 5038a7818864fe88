/** Where the dialog's window belongs. Lengths are in the units of the `windows` API. */
import { DIALOG_WIDTH } from '../../lib/shared/messages/dialog-size.ts';

export interface Bounds {
  left: number;
  top: number;
  width: number;
  height: number;
}

interface Facts {
  window: Bounds;
  /** The part of the screen that windows may use. */
  room: Bounds;
  /** Absent once the window has been fitted to it, since the user may then choose another width. */
  zoom?: number;
  /** How much taller the content is than the viewport, or shorter if it is negative. */
  lacking: number;
}

/** Room for a title bar and a border, which the bounds do not include in every browser. */
const TITLE_BAR = 32;
const BORDER = 8;

const clamp = (value: number, min: number, max: number) => Math.round(Math.max(min, Math.min(max, value)));

/** As wide as the zoom asks and as tall as the content, about the same middle, and wholly on the screen. */
export function fittedBounds({ window, room, zoom, lacking }: Facts): Bounds {
  const width = clamp(zoom ? DIALOG_WIDTH * Math.max(1, zoom) : window.width, 0, room.width - 2 * BORDER);
  const height = clamp(window.height + lacking, 0, room.height - TITLE_BAR - BORDER);
  return {
    left: clamp(window.left + (window.width - width) / 2, room.left + BORDER, room.left + room.width - BORDER - width),
    top: clamp(window.top, room.top + TITLE_BAR, room.top + room.height - BORDER - height),
    width,
    height,
  };
}
