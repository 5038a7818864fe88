import type { PolicyFrame } from '../../shared/policy/permissions-policy.ts';

/**
 * Finds the element that holds a child frame, and reads its `allow`. It is injected into the parent as source
 * text. Only Firefox needs it, for want of a permissions policy API, and only Firefox has `getFrameId`.
 */
export function readContainer(childId: number, isChildLoaded: boolean): PolicyFrame['container'] {
  const { runtime } = globalThis.chrome;
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      const shadow = element.openOrClosedShadowRoot;
      if (shadow) roots.push(shadow);
      if (!/^(i?frame|object|embed)$/.test(element.localName) || runtime.getFrameId(element) !== childId) continue;
      if (!(element instanceof HTMLIFrameElement)) return { allow: '', srcOrigin: origin };
      // While the child is still loading, what the bridge noted is about the document before it.
      const noted = isChildLoaded ? globalThis.documentStart?.containers?.get(element) : undefined;
      const read = (name: string) => (noted ? noted[name] : (element.getAttribute(name) ?? undefined));
      const src = noted?.src ?? element.src;
      const sandboxed = !/(^|\s)allow-same-origin(\s|$)/i.test(read('sandbox') ?? 'allow-same-origin');
      const ownSrc = read('srcdoc') === undefined && /^(https?|blob):/.test(src);
      return { allow: read('allow') ?? '', srcOrigin: sandboxed ? 'null' : ownSrc ? new URL(src).origin : origin };
    }
  }
  return undefined;
}
