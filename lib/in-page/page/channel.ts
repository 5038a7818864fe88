/**
 * The line between the page script and the bridge: events on a text node that is in no tree. The page's
 * own listeners never hear them, and `document.open()` does not cut the line. It is no security
 * boundary: the bridge treats all that it hears as the page's words.
 */
const HELLO = 'fedcm-mediator:hello';
export const TO_BRIDGE = 'call';
export const TO_PAGE = 'outcome';
/** Another script keeps the page's calls from reaching us. */
export const SHUT_OUT = 'shut-out';

// Taken before the page's first script can replace them.
const { addEventListener: on, removeEventListener: off, dispatchEvent: emit } = EventTarget.prototype;
const { apply } = Reflect;
const Message = CustomEvent;

/** True if a listener took the event. */
export const tell = (target: EventTarget, type: string, detail: string): boolean =>
  !apply(emit, target, [new Message(type, { detail, cancelable: true })]);

export function hear(target: EventTarget, type: string, listener: (detail: string) => void): void {
  apply(on, target, [
    type,
    (event: CustomEvent<unknown>) => {
      event.preventDefault();
      if (typeof event.detail === 'string') listener(event.detail);
    },
  ]);
}

/**
 * The page script and the bridge both call this at document start, in either order. The first one waits, and the second
 * hands it the text node that both then use.
 */
export function openChannel(onOpen: (line: EventTarget) => void): void {
  const line = document.createTextNode('');
  const adopt = (event: FocusEvent) => {
    apply(off, window, [HELLO, adopt]);
    event.preventDefault();
    if (event.relatedTarget) onOpen(event.relatedTarget);
  };
  if (apply(emit, window, [new FocusEvent(HELLO, { relatedTarget: line, cancelable: true })])) {
    apply(on, window, [HELLO, adopt]);
  } else onOpen(line);
}
