/**
 * An open call keeps the background awake. So one whose prompt waits in a hidden tab is put to rest: it ends here, while
 * the page's promise stays pending. The bridge makes the call again when the page comes into sight.
 */
import { Failure } from '../shared/diagnostics/failures.ts';
import type { SignIn } from './environment.ts';
import { MAX_REJECTION_DELAY_MS } from './rejection-delay.ts';

/** The page can see the notice's box go. By this time a call without a prompt has ended, so that tells it nothing new. */
export const REST_AFTER_MS = MAX_REJECTION_DELAY_MS + 1000;

/** Rejects when the call has ended, in this way or another. */
export async function restWhenHidden(offers: { isComplete: boolean }, signIn: SignIn): Promise<void> {
  const { clock, isHidden, manner, request, signal, ui } = signIn;
  // A provider that is still being asked could yet fail, and the delay of a call without a prompt would start only then.
  const isIdle = () => ui.stage === 'announced' && offers.isComplete;
  // A script may answer a prompt in any tab at any time, so its calls do not rest.
  while (!manner.isAutomated) {
    const wasIdle = isIdle();
    await clock.sleep(REST_AFTER_MS, signal);
    if (wasIdle && (await isHidden()) && isIdle()) request.end('rest');
  }
}

/** A sign-in in another tab ends the waiting calls of its site (request.ts), but cannot reach one that rests. */
export async function checkStillWanted({ caller, clock, profile, restedAt }: SignIn): Promise<void> {
  if (restedAt === undefined) return;
  const { connections } = await profile.getSite(caller.topOrigin);
  // A later time than now is from a clock that was ahead.
  const isSince = (time: number) => time >= restedAt && time <= clock.now();
  if (connections.some(({ rp, lastUsed }) => rp === caller.origin && isSince(lastUsed)))
    throw new Failure('settled-in-other-tab');
}
