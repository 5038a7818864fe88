/** Remembers the policy headers of documents, which no API can tell later. A site that sends none costs no room. */
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { onTheWire } from '../../shared/protocol/urls.ts';
import { type HeaderList, header } from '../../shared/protocol/wire.ts';
import type { BackgroundKind } from '../runtime/index.ts';
import { digest } from './ledger.ts';
import type { Ledgers } from './ledgers.ts';
import type { DocumentResponse, ResponseDetails } from './listeners.ts';
import { type DocumentPolicy, NO_POLICY, policyFromText, policyToText, readPolicyHeaders } from './policy-headers.ts';
import { proxyOf } from './proxies.ts';

export const LOST = { lost: 'Its policies were dropped for lack of room, or went with its tab.' };

/** Browsers round a page's clock, so a document may seem to have begun a little after its own response. */
const CLOCK_SLACK_MS = 100;

const identify = (url: string) => ({ origin: new URL(url).origin, url: digest(onTheWire(url)) });

function toEntry(details: DocumentResponse | ResponseDetails, headers: HeaderList) {
  const identity = identify(details.url);
  const policy = { ...readPolicyHeaders(headers, identity.origin), proxy: proxyOf(details) || undefined };
  return { ...identity, at: Math.ceil(details.timeStamp), policy: policyToText(policy) };
}

export function createDocumentPolicies(kind: BackgroundKind, { ofFrame, ofWorkers }: Ledgers) {
  /** The workers' ledger outlives private windows, so nothing of theirs goes into it. */
  const isShared = ({ incognito }: { incognito?: boolean }) => !incognito || kind !== 'normal';

  function recordDocument(details: DocumentResponse, headers: HeaderList): void {
    const { tabId, type, statusCode } = details;
    const isDownload =
      type !== 'object' && /^\s*attachment\s*(;|$)/i.test(header({ headers }, 'content-disposition') ?? '');
    // After these the frame still shows the document that it had.
    if (statusCode === 204 || statusCode === 205 || isDownload) return;
    const entry = toEntry(details, headers);
    // In Chromium, a prerendered page has another frame id than 0 until it is shown.
    ofFrame(tabId, type === 'main_frame' ? 0 : details.frameId).add(entry, async (entries) => {
      if (entry.policy !== NO_POLICY || entries.some(({ origin }) => origin === entry.origin)) return true;
      // A document without a policy needs an entry only where another's could be taken for its own.
      return (await ofWorkers(entry).read()).entries.length > 0;
    });
  }

  /** For a response that has no tab. It may be a document that a service worker is about to hand to one. */
  function recordForWorker(details: ResponseDetails, headers: HeaderList): void {
    const { statusCode, initiator = details.originUrl } = details;
    const isRedirect = [301, 302, 303, 307, 308].includes(statusCode) && header({ headers }, 'location');
    if (!isShared(details) || !header({ headers }, 'content-type')?.includes('html')) return;
    if (isRedirect || [204, 205, 304].includes(statusCode)) return;
    const entry = toEntry(details, headers);
    // Any site's worker can fetch the URL, and may be given other headers than the page was.
    const mayReplace = !initiator || URL.parse(initiator)?.origin === entry.origin;
    ofWorkers(entry).add(entry, (entries) => (entries.length > 0 ? mayReplace : entry.policy !== NO_POLICY));
  }

  /** For a document that was loaded from an http(s) URL. Its response came after its navigation began. */
  async function find(tabId: number, frameId: number, facts: DocumentFacts): Promise<DocumentPolicy> {
    const { origin, url } = identify(facts.url);
    const { navigatedAt = 0, readAt = Infinity, hasWorker } = facts;
    const since = Math.max(1, navigatedAt - CLOCK_SLACK_MS);
    const [ofTab, shared] = await Promise.all([ofFrame(tabId, frameId).read(), ofWorkers({ origin, url }).read()]);
    const forUrl = ofTab.entries.filter((entry) => entry.origin === origin && entry.url === url);
    // A call that a page made as it reloaded is still bound by that page's policy.
    const own = forUrl.findLast(({ at }) => at >= since && at <= readAt) ?? forUrl.at(-1);
    if (!own && ofTab.lostUntil >= since) return LOST;
    if (own && (own.at >= since || !hasWorker)) return policyFromText(own.policy);
    const [fetched] = shared.entries;
    const mayBeFetched = !fetched && hasWorker && shared.lostUntil >= since;
    if (mayBeFetched && isShared((await browser.tabs.get(tabId).catch(ignore)) ?? {})) return LOST;
    return policyFromText((fetched ?? own)?.policy);
  }

  return { recordDocument, recordForWorker, find };
}

export type DocumentPolicies = ReturnType<typeof createDocumentPolicies>;
