import type { Caller } from '../../mediator/environment.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { declaredAllowlist, permissionsPolicyDenial } from '../../shared/policy/permissions-policy.ts';
import type { Watcher } from '../responses/index.ts';
import { readFrames, type Sender } from './read-frames.ts';

/** Who is calling. The origin, tab and frame come from the browser. */
export async function describeCaller(watcher: Watcher, sender: Sender, facts: DocumentFacts): Promise<Caller> {
  const { origin, tabId } = sender;
  const chain = await readFrames(sender, facts);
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
    // Here the verdict is ours, and it rests on each ancestor's headers too.
    if (policies.some((policy) => policy.lost)) lostPolicy ??= 'The policies of a document above it are not known.';
    else policyDenial = permissionsPolicyDenial(frames);
  } else if (!facts.featureAllowed) policyDenial = `The browser denies it to ${origin}.`;

  return {
    origin,
    topOrigin: origins[0] ?? origin,
    ancestors: origins.slice(0, -1),
    activation: facts.activation,
    policyDenial,
    connectDirectives,
    connectionAllowlists,
    lostPolicy,
    proxy,
  };
}
