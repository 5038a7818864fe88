import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { readDocument } from '../../bridge/read-document.ts';
import type { Caller } from '../../mediator/environment.ts';
import type { DocumentFacts } from '../../messages/page.ts';
import { AUTOMATION_PAGE } from '../../messages/ports.ts';
import { declaredAllowlist, permissionsPolicyDenial } from '../../policy/permissions-policy.ts';
import type { Watcher } from '../responses/index.ts';
import { findFrameChain, runInFrame } from '../runtime/index.ts';
import { OPAQUE } from './frame-origins.ts';
import { readContainer } from './read-container.ts';

/** Some automation tools hide `navigator.webdriver`. One that uses our test driver has `automation.html` open. */
async function isDriverAttached(): Promise<boolean> {
  const documentUrls = [location.origin + AUTOMATION_PAGE];
  return (await browser.runtime.getContexts({ documentUrls }).catch(() => [])).length > 0;
}

/**
 * Who is calling. The origin, tab and frame come from the browser. The facts about each ancestor are read in that
 * ancestor's own frame, so the caller cannot forge them.
 */
export async function describeCaller(
  watcher: Watcher,
  sender: Runtime.MessageSender,
  tabId: number,
  facts: DocumentFacts,
): Promise<Caller> {
  const { frameId = -1 } = sender;
  const origin = sender.origin ?? OPAQUE;
  const isAutomated = facts.webdriver || isDriverAttached();
  const above = frameId === 0 ? [] : ((await findFrameChain(tabId, frameId, origin))?.slice(0, -1) ?? [undefined]);
  const ancestors = await Promise.all(
    above.map(async (frame) => ({
      frameId: frame?.frameId ?? -1,
      facts: frame && (await runInFrame(tabId, frame.frameId, readDocument)),
    })),
  );
  const chain = [...ancestors, { frameId, facts: { ...facts, origin } }];
  const origins = chain.map((frame) => frame.facts?.origin ?? OPAQUE);
  const policies = await watcher.findPolicies(tabId, chain);
  const { connectDirectives = [], connectionAllowlists = [], lost } = policies.at(-1) ?? {};

  let lostPolicy = lost;
  let policyDenial: string | undefined;
  if (facts.featureAllowed === undefined) {
    const frames = chain.map(async (frame, index) => {
      const parent = chain[index - 1];
      const isLoaded = frame.facts?.isLoaded ?? false;
      return {
        origin: origins[index] ?? OPAQUE,
        declared: declaredAllowlist(policies[index]?.permissionsPolicy, policies[index]?.featurePolicy),
        container: parent && (await runInFrame(tabId, parent.frameId, readContainer, frame.frameId, isLoaded)),
      };
    });
    policyDenial = permissionsPolicyDenial(await Promise.all(frames));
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
  };
}
