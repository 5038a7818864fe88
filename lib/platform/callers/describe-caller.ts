import type { Tabs } from 'webextension-polyfill';
import type { Caller } from '../../mediator/environment.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { declaredAllowlist, permissionsPolicyDenial } from '../../shared/policy/permissions-policy.ts';
import type { Watcher } from '../responses/index.ts';
import { findFrameChain, OPAQUE, readEach, readFrame, runInFrame } from '../runtime/index.ts';
import { readContainer } from './read-container.ts';

/** What the browser says of a document that has connected. */
export interface Sender {
  tab: Tabs.Tab;
  tabId: number;
  frameId: number;
  origin: string;
}

interface CallerFrame {
  origin: string;
  frameId: number;
  /** Undefined if the frame could not be read. */
  facts?: DocumentFacts;
  /** Read only where the browser gives no verdict on the permissions policy. */
  container?: ReturnType<typeof readContainer>;
}

const unread = (origin = OPAQUE): CallerFrame => ({ frameId: -1, origin });

async function readChain(tabId: number, above: { frameId: number }[], own: CallerFrame): Promise<CallerFrame[]> {
  const read = await readEach(tabId, above);
  const chain = [...read.map((frame) => ({ ...frame, origin: frame.facts?.origin ?? OPAQUE })), own];
  if (own.facts?.featureAllowed !== undefined) return chain;
  return Promise.all(
    chain.map(async (frame, index) => {
      const parent = chain[index - 1];
      const isLoaded = frame.facts?.isLoaded ?? false;
      const container = parent && (await runInFrame(tabId, parent.frameId, readContainer, frame.frameId, isLoaded));
      return { ...frame, container };
    }),
  );
}

/** From the top of the tab down to the caller. */
async function readFrames({ tab, tabId, frameId, origin }: Sender, facts: DocumentFacts) {
  const own: CallerFrame = { frameId, origin, facts: { ...facts, origin } };
  if (frameId === 0) return [own];
  const above = (await findFrameChain(tabId, frameId, origin))?.slice(0, -1);
  const chain = above && (await readChain(tabId, above, own));
  // Asked last: if the frame is still there, then so were the documents above it, and we have read no later page.
  if (chain && (await findFrameChain(tabId, frameId, origin))) return chain;
  // A removed frame goes by what its bridge saw at the call. The top origin decides whose state is changed, and must be
  // the one that the browser gave. A frame that answers has not gone: it is fenced, or its parent is not known.
  const recalled = facts.ancestorOrigins?.toReversed() ?? [];
  const isRemoved =
    recalled[0] && recalled[0] === URL.parse(tab.url ?? '')?.origin && !(await readFrame(tabId, frameId));
  return [...(isRemoved ? recalled.map(unread) : [unread()]), own];
}

/** Who is calling. The origin, tab and frame come from the browser. */
export async function describeCaller(watcher: Watcher, sender: Sender, facts: DocumentFacts): Promise<Caller> {
  const { origin, tabId } = sender;
  const chain = await readFrames(sender, facts);
  const ancestors = chain.slice(0, -1).map((frame) => frame.origin);
  const policies = await watcher.findPolicies(tabId, chain);
  const { connectDirectives = [], connectionAllowlists = [], proxy, lost } = policies.at(-1) ?? {};
  const place = { origin, topOrigin: ancestors[0] ?? origin, ancestors, activation: facts.activation };
  const caller = { ...place, connectDirectives, connectionAllowlists, proxy, lostPolicy: lost };
  if (facts.featureAllowed) return caller;
  if (facts.featureAllowed === false) return { ...caller, policyDenial: `The browser denies it to ${origin}.` };

  // Here the verdict on the permissions policy is ours, and it rests on each ancestor's headers too.
  if (policies.some((policy) => policy.lost))
    return { ...caller, lostPolicy: lost ?? 'The policies of a document above it are not known.' };
  const frames = chain.map((frame, index) => ({
    ...frame,
    declared: declaredAllowlist(policies[index]?.permissionsPolicy, policies[index]?.featurePolicy),
  }));
  return { ...caller, policyDenial: permissionsPolicyDenial(frames) };
}
