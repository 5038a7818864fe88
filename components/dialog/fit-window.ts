import { type RefObject, useEffect } from 'react';
import { browser } from 'wxt/browser';
import { delay } from '../../lib/shared/async/timers.ts';
import { type Bounds, fittedBounds } from './window-bounds.ts';

/** In CSS pixels. A longer list of accounts scrolls. */
const MAX_LIST_HEIGHT = 400;
/** A window manager may overrule us, and would do so each time. */
const MAX_TRIES = 4;

function wantedHeight(content: HTMLElement): number {
  const list = content.querySelector('.accounts')?.getBoundingClientRect().height ?? 0;
  return Math.ceil(content.getBoundingClientRect().height - Math.max(0, list - MAX_LIST_HEIGHT));
}

/** The size of a CSS pixel. Firefox can be set to zoom text only, which leaves that as it is. */
function pixelSize(zoom: number, windowWidth: number): number {
  const measured = windowWidth / innerWidth;
  return import.meta.env.FIREFOX && Math.abs(measured - 1) < Math.abs(measured - zoom) ? 1 : zoom;
}

/** Firefox gives the screen in the page's pixels, and Chromium does not. */
function roomOnScreen(pixel: number): Bounds {
  const { availLeft = 0, availTop = 0, availWidth, availHeight } = screen as Screen & Record<string, number>;
  const scale = import.meta.env.FIREFOX ? pixel : 1;
  return { left: availLeft * scale, top: availTop * scale, width: availWidth * scale, height: availHeight * scale };
}

/**
 * The zoom that a width has been asked for. It is asked for once: Chromium lays the page out at that width even if
 * the window manager refuses it, which moves the buttons for a moment.
 */
let fittedZoom: number | undefined;

/** Resolves to whether it asked for a change. */
async function fitOnce(content: HTMLElement): Promise<boolean> {
  const [current, zoom = 1] = await Promise.all([browser.windows.getCurrent(), browser.tabs.getZoom?.()]);
  const { id = -1, left = 0, top = 0, width = 0, height = 0, state } = current;
  // A window that the user or the window manager has maximised stays so.
  if (state !== 'normal' || innerHeight === 0) return false;
  const window = { left, top, width, height };
  const pixel = pixelSize(zoom, width);
  const wanted = fittedBounds({
    window,
    room: roomOnScreen(pixel),
    zoom: zoom === fittedZoom ? undefined : zoom,
    // It goes by what the content lacks, because `outerHeight` is unreliable while a window is opening.
    lacking: (wantedHeight(content) - innerHeight) * pixel,
  });
  const changes = (Object.keys(wanted) as (keyof Bounds)[]).filter(
    (name) => Math.abs(wanted[name] - window[name]) > pixel,
  );
  if (changes.length > 0)
    await browser.windows.update(id, Object.fromEntries(changes.map((name) => [name, wanted[name]])));
  fittedZoom = zoom;
  return changes.length > 0;
}

/** Keeps the window the size of its content, as far as the screen allows. */
export function useFitWindow(content: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    let isBusy = false;
    let tries = 0;
    let isDue = false;
    async function keepFitting(element: HTMLElement): Promise<void> {
      isDue = true;
      if (isBusy) return;
      isBusy = true;
      while (isDue && tries++ < MAX_TRIES) {
        isDue = false;
        // If it is refused, the page scrolls.
        if (!(await fitOnce(element).catch(() => false))) {
          tries = 0;
          continue;
        }
        await delay(120);
        isDue = true;
      }
      isBusy = false;
    }
    let fittedTo: string | undefined;
    const seen = new Set<string>();
    const observer = new ResizeObserver(([entry]) => {
      const element = entry?.target as HTMLElement;
      // A change of the width alone asks for nothing.
      const subject = `${devicePixelRatio} ${element.dataset.serial} ${wantedHeight(element)}`;
      if (subject === fittedTo) return;
      fittedTo = subject;
      // A size that is taken back can wrap the text anew, back and forth. That must not earn new tries for ever.
      if (!seen.has(subject)) tries = 0;
      seen.add(subject);
      void keepFitting(element);
    });
    if (content.current) observer.observe(content.current);
    return () => observer.disconnect();
  }, [content]);
}
