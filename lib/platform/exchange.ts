/** One request with exactly the headers given, and its answer with the headers that `fetch` hides. */
import { type Answer, asksForHttpAuthentication } from '../protocol/responses.ts';
import type { HeaderList, WireRequest } from '../protocol/wire.ts';
import { IS_FIREFOX } from './extension.ts';
import { PROOF, withHeaderRule } from './header-rules.ts';
import { watchRawHeaders } from './raw-headers.ts';
import { transfer } from './transfer.ts';

export interface Exchange {
  answer: Answer;
  /** Of a credentialed request that was answered, unless the browser failed to report them. */
  rawHeaders?: HeaderList;
}

async function transferWatched(request: WireRequest, signal: AbortSignal, init?: RequestInit): Promise<Exchange> {
  const raw = watchRawHeaders(request.url);
  try {
    const answer = await transfer(request, signal, init);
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

export async function exchange(request: WireRequest, signal: AbortSignal): Promise<Exchange> {
  if (request.cookies === 'none')
    return { answer: await withHeaderRule(request, (marked) => transfer(marked, signal)) };
  const { result, isProven } = await withCookies(request, signal);
  // Only with credentials does Chromium send a password that the user gave the provider. It would add its own
  // choice of cookies too, so this needs proof that a rule overrules that here, and gets a fresh one.
  const mayRetry = !IS_FIREFOX && isProven && asksForHttpAuthentication(result.answer);
  return mayRetry ? (await withCookies(request, signal, { credentials: 'include' })).result : result;
}
