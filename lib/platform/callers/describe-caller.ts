import type { Runtime } from 'webextension-polyfill';
import type { Caller } from '../../mediator/environment.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { declaredAllowlist, permissionsPolicyDenial } from '../../shared/policy/permissions-policy.ts';
import type { Watcher } from '../responses/index.ts';
import { isDriverAttached } from '../runtime/index.ts';
import { OPAQUE } from './frame-origins.ts';
import { readFrames } from './read-frames.ts';

/** Who is calling. The origin, tab and frame come from the browser. */
export async function describeCaller(
  watcher: Watcher,
  sender: Runtime.MessageSender,
  tabId: number,
  facts: DocumentFacts,
  outlivesDocument: boolean,
): Promise<Caller> {
  const origin = sender.origin ?? OPAQUE;
  const isAutomated = facts.webdriver || isDriverAttached();
  const chain = await readFrames(sender, tabId, facts, outlivesDocument);
  const origins = chain.map((frame) => frame.origin);
  const policies = await watcher.findPolicies(tabId, chain);
  const { connectDirectives = [], connectionAllowlists = [], proxy, lost } = policies.at(-1) ?? {};

  let lostPolicy = lost;
  let policyDenial: string | undefined;
  if (facts.featureAllowed === undefined) {
    const frames = chain.map((frame, index) => ({
      ...frame,
      declared: declaredAllowlist(policies[index]?.permissionsPolicy, policies[index]?.featurePolicy),
    }));
    policyDenial = permissionsPolicyDenial(frames);
    // Here the verdict is ours, and it rests on each ancestor's headers too.
    if (policies.some((policy) => policy.lost)) lostPolicy ??= 'The policies of a document above it were not kept.';
  } else if (!facts.featureAllowed) policyDenial = `The browser denies it to ${origin}.`;

  return {
    origin,
    topOrigin: origins[0] ?? OPAQUE,
    ancestors: origins.slice(0, -1),
    activation: facts.activation,
    isAutomated: await isAutomated,
    policyDenial,
    connectDirectives,
    connectionAllowlists,
    lostPolicy,
    proxy,
  };
}
