import { type RefObject, useEffect } from 'react';
import { browser } from 'wxt/browser';

/** Keeps the window as tall as its content. */
export function useFitWindow(content: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    let busy = false;
    let tries = 0;
    // Changes the height by what the content lacks, because `outerHeight` is unreliable while a window is opening.
    async function resize() {
      const wanted = Math.ceil(content.current?.getBoundingClientRect().height ?? 0);
      if (busy || wanted === 0 || innerHeight === 0 || Math.abs(wanted - innerHeight) <= 1 || ++tries > 3) return;
      busy = true;
      try {
        const { id = -1, height = 0, state } = await browser.windows.getCurrent();
        const change = Math.round((wanted - innerHeight) * (await browser.tabs.getZoom()));
        // A window that the user or the window manager has maximised stays so.
        if (state === 'normal') await browser.windows.update(id, { height: height + change });
      } catch {
        // A window manager may refuse; the page then scrolls.
      }
      setTimeout(() => {
        busy = false;
        void resize();
      }, 120);
    }
    const observer = new ResizeObserver(() => {
      tries = 0;
      void resize();
    });
    if (content.current) observer.observe(content.current);
    return () => observer.disconnect();
  }, [content]);
}
