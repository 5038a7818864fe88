/** Sends the probes, and decides what their answers prove. */
import { extractJson } from '../../../shared/protocol/json.ts';
import type { JsonObject } from '../../../shared/protocol/members.ts';
import type { Answer } from '../../../shared/protocol/responses.ts';
import type { WireRequest } from '../../../shared/protocol/wire.ts';
import type { Check } from '../check.ts';
import type { Guard, Probe } from './probes.ts';

export interface Trial {
  check: Check;
  probe: Probe;
  request: WireRequest;
  answer: Answer;
}

/** An endpoint that has accepted the site's own request. */
export interface Target {
  /** The site's own request, ready to succeed again. */
  request(check: Check): WireRequest | Promise<WireRequest>;
  /** What the provider did for a probe that it should not have, as in "issued a token". */
  misdeed(trial: Trial): string | undefined | Promise<string | undefined>;
  /** Judges the answer to the site's own request. */
  accepts(answer: Answer): boolean;
  /** A likely reason if it stops accepting that request. */
  whyStopped?: string;
}

/** These answers come from a rate limit, a gateway or the network, and do not show that a guard was reached. */
function silenceOf(answer: Answer): string | undefined {
  if ('fault' in answer) return answer.fault === 'redirected' ? undefined : `there was no answer. ${answer.detail}`;
  if (answer.status === 429) return 'a rate limit answered 429; raise it for the checker';
  return [408, 502, 503, 504].includes(answer.status) ? `the status ${answer.status} is no refusal` : undefined;
}

/** Returns why a probe got no answer of the provider's own, if one did not. */
async function sendProbes({ check, probes }: Guard, target: Target): Promise<string | undefined> {
  for (const probe of probes) {
    if (check.findings.some(({ code }) => code === probe.code)) continue;
    const request = probe.apply(await target.request(check));
    const answer = await check.fetch(request, `with ${probe.change}`);
    const misdeed = await target.misdeed({ check, probe, request, answer });
    if (misdeed) {
      const detail = `${request.url} got a request with ${probe.change}, and ${misdeed}. ${probe.remark ?? ''}`;
      check.find('error', probe.code, detail.trim());
      if (probe.isWidest) break;
      continue;
    }
    const silence = silenceOf(answer);
    if (silence) return silence;
  }
  return undefined;
}

/**
 * A refusal counts only if the site's own request succeeds after it too. Otherwise its cause may be a rate limit, or a
 * session that an earlier refusal has ended, and no further probe is sent.
 */
export async function tryGuards(guards: Guard[], target: Target): Promise<void> {
  let stop: string | undefined;
  for (const guard of guards) {
    const { check, obstacle = stop } = guard;
    if (obstacle) {
      check.notChecked(obstacle);
      continue;
    }
    const silence = await sendProbes(guard, target);
    const again = await check.fetch(await target.request(check), "the site's own request again");
    if (!target.accepts(again)) {
      const why = target.whyStopped ?? 'a refusal may have ended the session, or started a rate limit';
      stop = silenceOf(again) ?? `the site's own request stopped working, so a refusal proves nothing; ${why}`;
    }
    const gap = silence ?? stop;
    if (gap) check.notChecked(gap);
    else check.done(guard.shows);
  }
}

/** The JSON object in an answer, whatever its status, type and CORS headers. An attacker's client ignores those. */
export function bodyOf(answer: Answer): JsonObject {
  const read = 'fault' in answer ? answer : extractJson({ ...answer, headers: [['content-type', 'application/json']] });
  return 'json' in read ? read.json : {};
}
