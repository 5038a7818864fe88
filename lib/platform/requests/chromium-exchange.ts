import { browser } from 'wxt/browser';
import { transfer } from '../../shared/http/transfer.ts';
import { asksForHttpAuthentication } from '../../shared/protocol/responses.ts';
import type { WireRequest } from '../../shared/protocol/wire.ts';
import type { BackgroundKind } from '../runtime/index.ts';
import { createHeaderRules, PROOF } from './chromium-header-rule.ts';
import { createRawHeaders } from './chromium-raw-headers.ts';
import { createSessionRules } from './chromium-session-rules.ts';
import type { Exchange, ExchangeRequest, Network } from './exchange.ts';
import { createFaultDetails } from './fault-details.ts';

function withoutProof({ answer, rawHeaders }: Exchange): Exchange {
  if ('fault' in answer) return { answer, rawHeaders };
  return { answer: { ...answer, headers: answer.headers.filter(([name]) => name !== PROOF) }, rawHeaders };
}

export function createChromiumNetwork(kind: BackgroundKind): Network {
  const rules = createSessionRules(browser.declarativeNetRequest, kind);
  const withHeaderRule = createHeaderRules(rules);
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

  const anonymousExchange = async (request: WireRequest, signal: AbortSignal): Promise<Exchange> => ({
    answer: await withHeaderRule(request, (marked) => faults.explain(marked, () => transfer(marked, signal))),
  });

  return {
    exchange: (request, signal) =>
      faults.withListeners(() =>
        request.cookies === 'none'
          ? anonymousExchange(request, signal)
          : rawHeaders.withListener(() => credentialedExchange(request, signal)),
      ),
    clearLeftovers: rules.removeLeftovers,
  };
}
