/** Styles go through the CSSOM, which no Content Security Policy restricts. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  style: string,
  attributes: Record<string, string> = {},
): HTMLElementTagNameMap[Name] {
  // Through the prototype, because an element's name can shadow a member of a document.
  const made = Document.prototype.createElementNS.call(document, 'http://www.w3.org/1999/xhtml', name) as HTMLElement;
  if (style) made.style.cssText = style;
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  return made as HTMLElementTagNameMap[Name];
}

/** A member of the page's document, whatever its elements are named. */
export const ofDocument = <Name extends keyof Document>(name: Name): Document[Name] =>
  Reflect.get(Document.prototype, name, document);

/** By an attribute, which a modal dialog does not inherit, or by Chromium's `interactivity` style. */
export const isInert = (target: Element) =>
  target.closest<HTMLElement>('[inert],dialog:modal')?.inert ||
  getComputedStyle(target).getPropertyValue('interactivity') === 'inert';
