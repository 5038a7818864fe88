/**
 * Notes what counts as of a document's start, or of a frame's load, and that the page can change later. It is kept in a
 * global of the isolated world, where the functions that the background injects can read it.
 */
interface DocumentStart {
  /** `pushState` changes a document's URL, and so does `document.open()`. */
  url: string;
  navigatedAt: number;
  /** Each `<iframe>`'s attributes when it last loaded. Only Firefox needs them, for want of a permissions policy API. */
  containers?: WeakMap<Element, Record<string, string>>;
}

declare global {
  /** Undefined in a document that is insecure, or older than the extension. */
  var documentStart: DocumentStart | undefined;
}

function noteContainer({ target, isTrusted }: Event): void {
  if (!isTrusted || !(target instanceof HTMLIFrameElement) || !documentStart) return;
  const attributes = Array.from(target.attributes, ({ name, value }) => [name, value]);
  documentStart.containers ??= new WeakMap();
  // The attribute may be a relative URL, whose base can change.
  documentStart.containers.set(target, { ...Object.fromEntries(attributes), src: target.src });
}

export function noteDocumentStart(): void {
  globalThis.documentStart = { url: location.href, navigatedAt: Date.now() - performance.now() };
  if (import.meta.env.FIREFOX) EventTarget.prototype.addEventListener.call(document, 'load', noteContainer, true);
}
