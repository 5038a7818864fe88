import { type RefObject, useEffect } from 'react';

/** Firefox leaves an element where it is if any of it shows. A press of the pointer must move nothing. */
function reveal({ target }: FocusEvent): void {
  if (target instanceof Element && target.matches(':focus-visible:not(header *, .pinned *, .close)'))
    target.scrollIntoView({ block: 'nearest' });
}

/**
 * The header and what is `pinned` stay in sight while the rest scrolls beneath them. This tells the browser how much
 * they cover, so that a row which gets the focus is not left under them.
 */
export function useFocusInSight(content: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const page = document.documentElement;
    const heightOf = (selector: string) => `${document.querySelector(selector)?.getBoundingClientRect().height ?? 0}px`;
    function update(): void {
      page.style.setProperty('--header-height', heightOf('header'));
      page.style.setProperty('--pinned-height', heightOf('.pinned'));
      page.toggleAttribute('data-scrolls', page.scrollHeight > page.clientHeight + 1);
    }
    const observer = new ResizeObserver(update);
    if (content.current) observer.observe(content.current);
    addEventListener('resize', update);
    addEventListener('focusin', reveal);
    return () => {
      observer.disconnect();
      removeEventListener('resize', update);
      removeEventListener('focusin', reveal);
    };
  }, [content]);
}
