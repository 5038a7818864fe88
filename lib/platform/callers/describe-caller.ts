import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { readDocument } from '../../bridge/read-document.ts';
import type { Caller } from '../../mediator/environment.ts';
import type { DocumentFacts } from '../../messages/page.ts';
import { AUTOMATION_PAGE } from '../../messages/ports.ts';
import { connectDirectives } from '../../policy/csp.ts';
import { declaredAllowlist, type PolicyFrame, permissionsPolicyDenial } from '../../policy/permissions-policy.ts';
import { isWebOrigin } from '../../policy/sites.ts';
import type { Watcher } from '../responses/index.ts';
import { findFrameChain, OPAQUE, runInFrame } from './frames.ts';

/**
 * Finds the element that holds a child frame, and reads its `allow`. It is injected into the parent as source
 * text. Only Firefox needs it, for want of a permissions policy API, and only Firefox has `getFrameId`.
 */
function readContainer(childId: number): PolicyFrame['container'] {
  const { runtime } = globalThis.chrome;
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      const shadow = element.openOrClosedShadowRoot;
      if (shadow) roots.push(shadow);
      if (!/^(i?frame|object|embed)$/.test(element.localName) || runtime.getFrameId(element) !== childId) continue;
      if (!(element instanceof HTMLIFrameElement)) return { allow: '', srcOrigin: origin };
      const sandboxed = element.hasAttribute('sandbox') && !element.sandbox.contains('allow-same-origin');
      const ownSrc = !element.hasAttribute('srcdoc') && /^(https?|blob):/.test(element.src);
      const srcOrigin = sandboxed ? 'null' : ownSrc ? new URL(element.src).origin : origin;
      return { allow: element.getAttribute('allow') ?? '', srcOrigin };
    }
  }
  return undefined;
}

async function describeFrame(watcher: Watcher, tabId: number, frameId: number, facts: DocumentFacts | undefined) {
  const headers = facts && (await watcher.findDocumentPolicy(tabId, frameId, facts.url));
  return {
    frameId,
    origin: facts?.origin ?? OPAQUE,
    /** A document such as about:blank or srcdoc, which takes its policies from the one that made it. */
    isLocal: !isWebOrigin(facts?.url ?? ''),
    connectionAllowlist: headers?.connectionAllowlist,
    declared: declaredAllowlist(headers?.permissionsPolicy, headers?.featurePolicy),
    connectDirectives: [...(headers?.connectDirectives ?? []), ...(facts?.metaCsp ?? []).flatMap(connectDirectives)],
  };
}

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
  const above = frameId === 0 ? [] : ((await findFrameChain(tabId, frameId))?.slice(0, -1) ?? [undefined]);
  const frames = await Promise.all([
    ...above.map(async (frame) =>
      describeFrame(
        watcher,
        tabId,
        frame?.frameId ?? -1,
        frame && (await runInFrame(tabId, frame.frameId, readDocument)),
      ),
    ),
    describeFrame(watcher, tabId, frameId, { ...facts, origin }),
  ]);

  let policyDenial: string | undefined;
  if (facts.featureAllowed === undefined) {
    const withContainers = frames.map(async (frame, index) => {
      const parent = frames[index - 1];
      return { ...frame, container: parent && (await runInFrame(tabId, parent.frameId, readContainer, frame.frameId)) };
    });
    policyDenial = permissionsPolicyDenial(await Promise.all(withContainers));
  } else if (!facts.featureAllowed) policyDenial = `The browser denies it to ${origin}.`;

  const policySource = Math.max(
    0,
    frames.findLastIndex(({ isLocal }) => !isLocal),
  );
  return {
    origin,
    topOrigin: frames[0]?.origin ?? OPAQUE,
    ancestors: frames.slice(0, -1).map((frame) => frame.origin),
    activation: facts.activation,
    isAutomated: await isAutomated,
    policyDenial,
    connectDirectives: frames.slice(policySource).flatMap((frame) => frame.connectDirectives),
    connectionAllowlists: frames.slice(policySource).flatMap((frame) => frame.connectionAllowlist ?? []),
  };
}
