/**
 * The line between the page script and the bridge: events on a target of their own, which the page's listeners never
 * hear. It is no security boundary: the bridge treats all that it hears as the page's words.
 */
const HELLO = 'fedcm-mediator:hello';
export const TO_BRIDGE = 'call';
export const TO_PAGE = 'outcome';
/** Another script keeps the page's calls from reaching us. */
export const SHUT_OUT = 'shut-out';

// Taken before the page's first script can replace them.
const Target = EventTarget;
const { addEventListener: on, dispatchEvent: emit } = Target.prototype;
const { apply } = Reflect;
const Message = CustomEvent;
/** Its `relatedTarget` is the one way to hand an object to another world. */
const Handover = FocusEvent;
/**
 * Both worlds have it. `document.open()` would remove a listener from `window`, and a test tool's clock replaces
 * `performance` before we run.
 */
const meetingPoint = visualViewport as EventTarget;

export const listen = <Heard extends Event>(
  target: EventTarget,
  type: string,
  listener: (event: Heard) => unknown,
  options?: AddEventListenerOptions,
): void => apply(on, target, [type, listener, options]);

/** True if a listener took the event. */
export const tell = (target: EventTarget, type: string, detail: string): boolean =>
  !apply(emit, target, [new Message(type, { detail, cancelable: true })]);

export function hear(target: EventTarget, type: string, listener: (detail: string) => void): void {
  listen<CustomEvent<unknown>>(target, type, (event) => {
    event.preventDefault();
    if (typeof event.detail === 'string') listener(event.detail);
  });
}

/** The page script does this at its first call. There is no line if no bridge is waiting. */
export function openLine(): EventTarget | undefined {
  const line = new Target();
  const hello = new Handover(HELLO, { relatedTarget: line, cancelable: true });
  return apply(emit, meetingPoint, [hello]) ? undefined : line;
}

/** The bridge does this as the document starts. It takes one line only. */
export function awaitLine(onOpen: (line: EventTarget) => void): void {
  function onHello(event: FocusEvent) {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.relatedTarget) onOpen(event.relatedTarget);
  }
  listen(meetingPoint, HELLO, onHello, { once: true, capture: true });
}
