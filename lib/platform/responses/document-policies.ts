/**
 * Remembers the policy headers of documents, which no API can tell later. They are kept in session
 * storage, so they outlast the background's sleep, and only for documents that have any.
 */
import type { WebRequest } from 'webextension-polyfill';
import { connectDirectives } from '../../policy/csp.ts';
import { withoutFragment } from '../../protocol/urls.ts';
import { type HeaderList, header } from '../../protocol/wire.ts';
import type { BackgroundKind, TabLists } from '../runtime/index.ts';

export interface DocumentPolicy {
  frameId: number;
  url: string;
  connectDirectives: string[];
  connectionAllowlist?: { value: string; origin: string };
  permissionsPolicy?: string;
  featurePolicy?: string;
}

/** The tab id of a request that has no tab, such as a service worker's fetch of a document for its page. */
const WORKERS = -1;
/**
 * A tab's earlier pages are kept too, since they may come back from the back/forward cache. Frames have a limit
 * of their own, so that a page cannot shed its policy by loading many.
 */
const MAX_PAGES = 20;
const MAX_FRAMES = 200;

export function createDocumentPolicies(kind: BackgroundKind, tabLists: TabLists) {
  const policies = tabLists.named<DocumentPolicy>('policies');

  function update(tabId: number, frameId: number, url: string, policy?: DocumentPolicy): void {
    policies.update(tabId, (list) => {
      const isSame = (other: DocumentPolicy) => other.frameId === frameId && other.url === url;
      if (JSON.stringify(list.find(isSame)) === JSON.stringify(policy)) return list;
      const all = [...list.filter((other) => !isSame(other)), ...(policy ? [policy] : [])];
      const pages = all.filter((other) => other.frameId === 0).slice(-MAX_PAGES);
      return [...pages, ...all.filter((other) => other.frameId !== 0).slice(-MAX_FRAMES)];
    });
  }

  function record(details: WebRequest.OnHeadersReceivedDetailsType, headers: HeaderList): void {
    const { tabId, type, statusCode, incognito } = details;
    const isDocument = type === 'main_frame' || type === 'sub_frame' || type === 'object';
    const forWorker =
      tabId === WORKERS &&
      (!incognito || kind === 'always-private') &&
      header({ headers }, 'content-type')?.includes('html');
    const makesNoDocument = statusCode === 204 || statusCode === 205 || (statusCode >= 300 && statusCode < 400);
    if (!(isDocument || forWorker) || makesNoDocument) return;

    const ofFeature = (name: string) => {
      const value = header({ headers }, name);
      return value?.includes('identity-credentials-get') ? value : undefined;
    };
    // In Chromium, a prerendered page has another frame id than 0 until it is shown.
    const frameId = tabId === WORKERS || type === 'main_frame' ? 0 : details.frameId;
    const url = withoutFragment(details.url);
    const allowlist = header({ headers }, 'connection-allowlist');
    const policy: DocumentPolicy = {
      frameId,
      url,
      connectDirectives: connectDirectives(header({ headers }, 'content-security-policy') ?? ''),
      connectionAllowlist: allowlist === undefined ? undefined : { value: allowlist, origin: new URL(url).origin },
      permissionsPolicy: ofFeature('permissions-policy'),
      featurePolicy: ofFeature('feature-policy'),
    };
    const matters =
      policy.connectDirectives.length > 0 ||
      policy.connectionAllowlist ||
      policy.permissionsPolicy ||
      policy.featurePolicy;
    update(tabId, frameId, url, matters ? policy : undefined);
    if (tabId !== WORKERS) update(WORKERS, 0, url);
  }

  async function find(tabId: number, frameId: number, documentUrl: string) {
    const url = withoutFragment(documentUrl);
    const [ofTab, ofWorkers] = await Promise.all([policies.read(tabId), policies.read(WORKERS)]);
    return ofTab.find((p) => p.frameId === frameId && p.url === url) ?? ofWorkers.find((p) => p.url === url);
  }

  return { record, find };
}
