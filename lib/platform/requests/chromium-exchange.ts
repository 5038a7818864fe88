import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { transfer } from '../../http/transfer.ts';
import { isSameSite } from '../../policy/sites.ts';
import { asksForHttpAuthentication } from '../../protocol/responses.ts';
import type { WireRequest } from '../../protocol/wire.ts';
import type { BackgroundKind } from '../runtime/index.ts';
import { createHeaderRules, PROOF } from './chromium-header-rule.ts';
import { createPartitions, type Partition } from './chromium-partitions.ts';
import { createRawHeaders } from './chromium-raw-headers.ts';
import { createSessionRules } from './chromium-session-rules.ts';
import type { Exchange, ExchangeRequest, Network } from './exchange.ts';
import { createFaultDetails } from './fault-details.ts';
import { createPartitionTurns } from './partition-turns.ts';

function withoutProof({ answer, rawHeaders }: Exchange): Exchange {
  if ('fault' in answer) return { answer, rawHeaders };
  return { answer: { ...answer, headers: answer.headers.filter(([name]) => name !== PROOF) }, rawHeaders };
}

export function createChromiumNetwork(kind: BackgroundKind): Network {
  const rules = createSessionRules(browser.declarativeNetRequest, kind);
  const withHeaderRule = createHeaderRules(rules);
  const partitions = createPartitions(kind);
  // An offscreen document keeps the incognito session alive after its last window has closed. If another window opens
  // before the document has gone, Chromium crashes. So in incognito no document stays without a call or a window.
  const turns = createPartitionTurns(partitions, { mayIdle: kind !== 'incognito' });
  if (kind === 'incognito') browser.tabs.onRemoved.addListener(() => partitions.closeIfSessionOver().catch(ignore));
  const rawHeaders = createRawHeaders();
  const faults = createFaultDetails();

  async function transferWatched(request: WireRequest, signal: AbortSignal, init?: RequestInit): Promise<Exchange> {
    const raw = rawHeaders.watch(request.url);
    try {
      const answer = await faults.explain(request, () => transfer(request, signal, { init }));
      const hasHeaders = !('fault' in answer) || answer.fault === 'redirected' || answer.fault === 'too-large';
      return hasHeaders ? { answer, rawHeaders: await raw.read() } : { answer };
    } finally {
      raw.stop();
    }
  }

  async function withCookies(request: WireRequest, signal: AbortSignal, init?: RequestInit) {
    return withHeaderRule(
      request,
      async (marked, hasRuleApplied) => {
        const result = await transferWatched(marked, signal, init);
        return { result: withoutProof(result), isProven: hasRuleApplied(result.answer) };
      },
      init?.credentials === 'include',
    );
  }

  async function credentialedExchange(request: ExchangeRequest, signal: AbortSignal): Promise<Exchange> {
    const { result, isProven } = await withCookies(request, signal);
    // Chromium sends the user's HTTP password for the provider only with `credentials: 'include'`. That also makes
    // it add Lax and Strict cookies, unless our rule replaces the `Cookie` header. So the request is repeated only
    // if the first answer has proved that our rules apply to this URL, and the repeat gets a rule of its own.
    const mayRetry = isProven && !request.withoutPassword && asksForHttpAuthentication(result.answer);
    return mayRetry ? (await withCookies(request, signal, { credentials: 'include' })).result : result;
  }

  /** Each is a GET or a probe of the checker, and may be repeated. */
  async function anonymousExchange(request: WireRequest, signal: AbortSignal, site: string): Promise<Exchange> {
    const send = (via: Partition, cutOff: AbortSignal) =>
      withHeaderRule(request, (marked) => faults.explain(marked, () => via.transfer(marked, cutOff)));
    // A redirect may lead to another site, which is not to link the request to the user.
    if (request.isConnected && isSameSite(request.url, request.namedBy ?? ''))
      return { answer: await send({ transfer }, signal) };
    return { answer: await turns.run({ site, isPicture: request.resource === 'picture' }, signal, send) };
  }

  return {
    exchange: (request, signal, site) =>
      faults.withListeners(() =>
        request.cookies === 'none'
          ? anonymousExchange(request, signal, site)
          : rawHeaders.withListener(() => credentialedExchange(request, signal)),
      ),
    prepare: turns.prepare,
    connectPartition: partitions.connect,
    clearLeftovers: rules.removeLeftovers,
  };
}
