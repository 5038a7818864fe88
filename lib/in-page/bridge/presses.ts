/** Hears clicks and keys. Listeners run in the order in which they were added, so the page cannot stop these. */
declare global {
  /**
   * Set by the notice (`notice/box.ts`), which is injected late. A page must not hear a press on its card, or the page's
   * popups would close.
   */
  var onFirstPress: ((event: Event) => void) | undefined;
}

let lastPress: Event | undefined;

function onPress(event: Event): void {
  if (!event.isTrusted) return;
  lastPress = event;
  globalThis.onFirstPress?.(event);
}

/** Whether a real click or key press is being dispatched. One that the page dispatches again is no longer trusted. */
export const isInPress = () => lastPress?.isTrusted && lastPress.eventPhase > 0;

/** No list and no loop: to set up those built-ins, Firefox would take longer in each frame than for all else here. */
export function listenForPresses(): void {
  const listen = (type: string) => addEventListener(type, onPress, true);
  listen('pointerdown');
  listen('pointerup');
  listen('mousedown');
  listen('mouseup');
  listen('click');
  listen('keydown');
  listen('keyup');
}
