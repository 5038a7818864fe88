import { asksForHttpAuthentication } from '../../protocol/responses.ts';
import type { WireRequest } from '../../protocol/wire.ts';
import { PROOF, withHeaderRule } from './chromium-header-rule.ts';
import { watchRawHeaders, withRawHeaders } from './chromium-raw-headers.ts';
import type { Exchange } from './exchange.ts';
import { transferExplained } from './mishaps.ts';

async function transferWatched(request: WireRequest, signal: AbortSignal, init?: RequestInit): Promise<Exchange> {
  const raw = watchRawHeaders(request.url);
  try {
    const answer = await transferExplained(request, signal, { init });
    return 'fault' in answer && answer.fault !== 'redirected' ? { answer } : { answer, rawHeaders: await raw.read() };
  } finally {
    raw.stop();
  }
}

function withoutProof({ answer, rawHeaders }: Exchange): Exchange {
  if ('fault' in answer) return { answer, rawHeaders };
  return { answer: { ...answer, headers: answer.headers.filter(([name]) => name !== PROOF) }, rawHeaders };
}

async function withCookies(request: WireRequest, signal: AbortSignal, init?: RequestInit) {
  return withHeaderRule(request, async (marked, hasRuleApplied) => {
    const result = await transferWatched(marked, signal, init);
    return { result: withoutProof(result), isProven: hasRuleApplied(result.answer) };
  });
}

async function credentialedExchange(request: WireRequest, signal: AbortSignal): Promise<Exchange> {
  const { result, isProven } = await withCookies(request, signal);
  // Only with credentials does Chromium send a password that the user gave the provider. It would add its own
  // choice of cookies too, so this needs proof that a rule overrules that here, and gets a fresh one.
  const mayRetry = isProven && asksForHttpAuthentication(result.answer);
  return mayRetry ? (await withCookies(request, signal, { credentials: 'include' })).result : result;
}

export async function exchangeInChromium(request: WireRequest, signal: AbortSignal): Promise<Exchange> {
  if (request.cookies !== 'none') return withRawHeaders(() => credentialedExchange(request, signal));
  return { answer: await withHeaderRule(request, (marked) => transferExplained(marked, signal)) };
}
