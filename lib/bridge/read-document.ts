import type { DocumentFacts } from '../messages/page.ts';

interface FeaturePolicy {
  features(): string[];
  allowsFeature(name: string): boolean;
}

/**
 * Runs in the isolated world, where page script cannot change the answers. It is also injected into
 * ancestor frames as source text, so it may use nothing from outside itself.
 */
export function readDocument(): DocumentFacts {
  const feature = 'identity-credentials-get';
  // Read through the prototypes, because a named element such as `<form name="…">` can shadow a member of `document`.
  const policy: FeaturePolicy | undefined = import.meta.env.FIREFOX
    ? undefined
    : Reflect.get(Document.prototype, 'featurePolicy', document);
  const metas = Document.prototype.querySelectorAll.call(document, 'head meta[http-equiv="content-security-policy" i]');
  const { url = location.href, navigatedAt = performance.timeOrigin } = globalThis.documentStart ?? {};
  const loadedFrom = /^https?:/.test(url) && performance.getEntriesByType('navigation')[0]?.name;
  let hasWorker = false;
  try {
    hasWorker = Boolean(navigator.serviceWorker.controller);
  } catch {
    // A sandboxed or insecure document has none, and may not ask.
  }
  return {
    origin,
    url: loadedFrom && /^https?:/.test(loadedFrom) ? loadedFrom : url,
    timeOrigin: performance.timeOrigin,
    navigatedAt,
    hasWorker,
    isLoaded: Reflect.get(Document.prototype, 'readyState', document) === 'complete',
    readAt: Date.now(),
    ancestorOrigins: Array.from(location.ancestorOrigins ?? []),
    allow: import.meta.env.FIREFOX && frameElement ? (frameElement.getAttribute('allow') ?? '') : undefined,
    activation: navigator.userActivation.isActive,
    webdriver: navigator.webdriver,
    metaCsp: Array.from(metas, (meta) => meta.getAttribute('content') ?? ''),
    // Naming Firefox again lets its build drop this expression.
    featureAllowed:
      !import.meta.env.FIREFOX && policy?.features().includes(feature) ? policy.allowsFeature(feature) : undefined,
  };
}
