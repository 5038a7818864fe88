// Looks into the notice's closed shadow roots, which automation can and a page cannot.
import { vi } from 'vitest';

export const STRICT_POLICIES = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; connect-src *; require-trusted-types-for 'script'",
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** Logs in and opens the site, with a notice in place of the window that a script would get. */
export async function openForNotice(t, options) {
  await t.fedcm.setSettings({ passivePrompts: 'notice' });
  await t.open(options);
}

/** Runs in the page. The host of the notice's shadow root, which may be within the shadow root of a page's dialog. */
export function findHost(root = document) {
  // From the end, since a page that has cloned its body has a dead copy further up.
  for (const element of [...root.querySelectorAll('*')].reverse()) {
    if (element.matches('fedcmnotice > span')) return element;
    const within = element.shadowRoot && findHost(element.shadowRoot);
    if (within) return within;
  }
}

async function throughBidi(page, functionDeclaration) {
  const send = async (method, params) => {
    const target = { context: page.mainFrame().browsingContext.id };
    const { result } = await page.browser().connection.send(method, { ...params, target, awaitPromise: true });
    if (result.exceptionDetails) throw new Error(result.exceptionDetails.text);
    return result.result;
  };
  const serializationOptions = { maxDomDepth: 5, includeShadowTree: 'all' };
  const host = await send('script.evaluate', { expression: `(${findHost})()`, serializationOptions });
  const root = host.value?.shadowRoot?.value.children[0].value.shadowRoot;
  if (!root) return undefined;
  return (await send('script.callFunction', { functionDeclaration, arguments: [{ sharedId: root.sharedId }] })).value;
}

async function throughCdp(page, functionDeclaration) {
  const cdp = page.mainFrame().client;
  const { objectId } = (await cdp.send('Runtime.evaluate', { expression: `(${findHost})()` })).result;
  if (!objectId) return undefined;
  const { node } = await cdp.send('DOM.describeNode', { objectId, depth: -1, pierce: true });
  const root = node.shadowRoots?.[0].children[0].shadowRoots[0];
  if (!root) return undefined;
  const { object } = await cdp.send('DOM.resolveNode', { backendNodeId: root.backendNodeId });
  const call = { functionDeclaration, objectId: object.objectId, arguments: [{ objectId: object.objectId }] };
  const { result, exceptionDetails } = await cdp.send('Runtime.callFunctionOn', { ...call, awaitPromise: true });
  if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
  return result.value;
}

/** The result of `run(root)`, for the shadow root that holds the card. Undefined while the page has no box. */
export async function inNotice(page, run) {
  const through = page.mainFrame().browsingContext ? throughBidi : throughCdp;
  const text = await through(page, `async (root) => JSON.stringify(await (${run})(root))`);
  return text && JSON.parse(text);
}

/** What a screen reader is given. Undefined while no card is drawn. */
export async function noticeLabels(page) {
  const read = (root) =>
    [...root.querySelectorAll(':popover-open > [aria-hidden=false] > [aria-label]')].map(
      (part) => `${part.role}: ${part.ariaLabel}`,
    );
  const labels = await inNotice(page, read).catch(() => []);
  return labels?.length > 0 ? labels : undefined;
}

export const waitForNotice = (page) => vi.waitUntil(() => noticeLabels(page), { timeout: 20_000, interval: 40 });

export const hasBox = (page) => page.evaluate(`Boolean((${findHost})())`);

export const waitForBox = (page) => vi.waitUntil(() => hasBox(page), { timeout: 20_000, interval: 40 });

export const nextFrames = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** The middle of the card's `open` or `close` part, where it should be. */
export async function placeOf(page, part = 'open') {
  return [Math.round(await page.evaluate('visualViewport.width')) - (part === 'open' ? 200 : 34), 42];
}

export async function pointAtNotice(page, part) {
  const [x, y] = await placeOf(page, part);
  await page.mouse.move(x - 4, y - 2);
  await page.mouse.move(x, y);
  await nextFrames(page);
  return [x, y];
}
