import type { DocumentFacts } from '../../shared/messages/page.ts';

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
  const http = /^https?:/;
  const loadedFrom = http.test(url) && performance.getEntriesByType('navigation')[0]?.name;
  let hasWorker: boolean | undefined;
  try {
    hasWorker = Boolean(navigator.serviceWorker.controller);
  } catch {
    // A sandboxed or insecure document has none, and may not ask.
  }
  return {
    origin,
    url: loadedFrom && http.test(loadedFrom) ? loadedFrom : url,
    timeOrigin: performance.timeOrigin,
    navigatedAt,
    hasWorker,
    isLoaded: Reflect.get(Document.prototype, 'readyState', document) === 'complete',
    readAt: Date.now(),
    ancestorOrigins: Array.from(location.ancestorOrigins ?? []),
    activation: navigator.userActivation.isActive,
    webdriver: navigator.webdriver,
    metaCsp: Array.from(metas, (meta) => (meta as HTMLMetaElement).content),
    // Naming Firefox again lets its build drop this.
    ...(!import.meta.env.FIREFOX &&
      policy?.features().includes(feature) && { featureAllowed: policy.allowsFeature(feature) }),
  };
}
