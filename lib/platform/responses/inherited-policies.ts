/**
 * A document such as about:blank, srcdoc or a blob has no response, and takes the policies of the one that made it.
 * No API names that one, but the two share their origin.
 * https://html.spec.whatwg.org/multipage/browsers.html#determining-navigation-params-policy-container
 */
import type { WebNavigation } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { connectDirectives } from '../../shared/policy/csp.ts';
import { findFrameChain, readEach, readFrame } from '../runtime/index.ts';
import { type DocumentPolicies, LOST } from './document-policies.ts';
import type { Ledgers } from './ledgers.ts';
import { type DocumentPolicy, NO_POLICY, policyFromText, policyToText } from './policy-headers.ts';

type NewTab = WebNavigation.OnCreatedNavigationTargetDetailsType;

const UNKNOWN_OPENER = { lost: 'The document that opened its window had gone before its policies were read.' };
/** These take the place of a URL in the entry that a new tab gets from its opener. */
const [OPENED_BLANK, OPENED_AT_URL] = ['blank popup', 'new tab'];

const hasResponse = (url: string) => /^https?:/.test(url);

/** Permissions policies are left out, since they follow rules of their own. */
const heritable = ({ permissionsPolicy, featurePolicy, ...rest }: DocumentPolicy): DocumentPolicy => rest;

export function createInheritedPolicies({ ofFrame }: Ledgers, documents: DocumentPolicies) {
  /** The tabs whose opener is being read. An opener may hang, so only documents that inherit wait for it. */
  const opening = new Map<number, Promise<unknown>>();

  /** For a document that its parent did not make. Its maker was in the same frame before it, or opened its tab. */
  async function findOfPredecessor(tabId: number, frameId: number, origin: string): Promise<DocumentPolicy> {
    if (frameId === 0) await opening.get(tabId);
    const { entries, lostUntil } = await ofFrame(tabId, frameId).read();
    const maker = entries.toSorted((a, b) => a.at - b.at).findLast((entry) => entry.origin === origin);
    if (lostUntil > (maker?.at ?? 0)) return LOST;
    if (!maker && entries.at(-1)?.url === OPENED_BLANK) return UNKNOWN_OPENER;
    return heritable(policyFromText(maker?.policy));
  }

  /** The policies of a frame and of its ancestors, top frame first, with `<meta>` elements and all that is inherited. */
  async function findPolicies(
    tabId: number,
    chain: { frameId: number; facts?: DocumentFacts }[],
  ): Promise<DocumentPolicy[]> {
    const policies: DocumentPolicy[] = [];
    for (const [index, { frameId, facts }] of chain.entries()) {
      const parent = chain[index - 1];
      let policy: DocumentPolicy;
      if (!facts) policy = { lost: 'A frame above it could not be read.' };
      else if (hasResponse(facts.url)) policy = await documents.find(tabId, frameId, facts);
      else if (parent && (!parent.facts || facts.url === 'about:srcdoc' || facts.origin === parent.facts.origin)) {
        policy = heritable(policies[index - 1] ?? {});
      } else policy = await findOfPredecessor(tabId, frameId, facts.origin);
      const ofMetas = facts?.metaCsp.flatMap(connectDirectives) ?? [];
      policies.push({ ...policy, connectDirectives: [...new Set([...(policy.connectDirectives ?? []), ...ofMetas])] });
    }
    return policies;
  }

  async function readOpener(tabId: number, frameId: number) {
    const facts = await readFrame(tabId, frameId);
    if (!facts) return undefined;
    const above = frameId === 0 || hasResponse(facts.url) ? [] : (await findFrameChain(tabId, frameId))?.slice(0, -1);
    const chain = await readEach(tabId, above ?? []);
    const policy = (await findPolicies(tabId, [...chain, { frameId, facts }])).at(-1) ?? {};
    return { origin: facts.origin, policy: policyToText(heritable(policy)) };
  }

  /** The opener is read at once, since it may be gone by the time that the popup makes a call. */
  async function inherit({ tabId, sourceTabId, sourceFrameId, url, timeStamp }: NewTab): Promise<void> {
    const isBlank = !hasResponse(url);
    // A tab that is opened at a URL is blank too until that gives a document, which a 204 never does.
    if (!isBlank && (await ofFrame(sourceTabId, sourceFrameId).read()).entries.length === 0) return;
    const { origin = '', policy = NO_POLICY } = (await readOpener(sourceTabId, sourceFrameId)) ?? {};
    const entry = { origin, policy, url: isBlank ? OPENED_BLANK : OPENED_AT_URL, at: Math.floor(timeStamp) };
    ofFrame(tabId, 0).add(entry, () => isBlank || policy !== NO_POLICY);
  }

  function onNewTab(details: NewTab): void {
    const reading = inherit(details).catch(ignore);
    opening.set(details.tabId, reading);
    void reading.then(() => opening.delete(details.tabId));
  }

  return { findPolicies, onNewTab };
}
