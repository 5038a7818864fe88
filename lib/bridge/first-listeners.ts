/**
 * A page must not hear a press on the notice's card, or its popups would close. Listeners run in the order in which they
 * were added, and the notice is injected late. So these take the first place for it, and do nothing until it is there.
 */
declare global {
  /** Set by the notice (`notice/box.ts`). */
  var onFirstPress: ((event: Event) => void) | undefined;
}

export function reserveFirstListeners(): void {
  if (window !== top) return;
  for (const type of 'pointerdown pointerup mousedown mouseup click'.split(' '))
    addEventListener(type, (event) => globalThis.onFirstPress?.(event), true);
}
