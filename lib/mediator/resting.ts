/**
 * An open call keeps the background awake. So one whose prompt waits in a hidden tab is put to rest: what its providers
 * have answered is kept, and the call ends here while the page's promise stays pending. The bridge makes the call again
 * when the page comes into sight, and the prompt is then rebuilt from what was kept.
 */
import { Failure } from '../diagnostics/failures.ts';
import type { SignIn } from './environment.ts';
import { keepProvider } from './kept-provider.ts';
import type { ProviderList } from './provider-list.ts';
import { MAX_REJECTION_DELAY_MS } from './rejection-delay.ts';

/** The page can see the notice's box go. By this time a call without a prompt has ended, so that tells it nothing new. */
export const REST_AFTER_MS = MAX_REJECTION_DELAY_MS + 1000;

/** The reason with which a call is ended when it goes to rest. It is no failure. */
export class Rest {
  readonly at: number;

  constructor(at: number) {
    this.at = at;
  }
}

/** Rejects when the call has ended, in this way or another. A test script may answer a prompt in any tab at any time. */
export async function restWhenHidden(list: ProviderList, signIn: SignIn, end: (why: Rest) => void): Promise<void> {
  const { call, caller, clock, restingPlace, signal, ui } = signIn;
  if (!restingPlace || call.mode === 'active' || caller.isAutomated) return;
  for (;;) {
    const { complete, ready } = list;
    const isIdle = () =>
      complete &&
      ui.isOnlyAnnounced &&
      list.ready.length === ready.length &&
      ready.every(({ metadataArrival }) => !metadataArrival);
    await clock.sleep(REST_AFTER_MS, signal);
    if (!isIdle() || !(await restingPlace.isHidden())) continue;
    const providers = await Promise.all(ready.map(keepProvider));
    signal.throwIfAborted();
    if (!isIdle()) continue;
    const rest = new Rest(clock.now());
    restingPlace.keep({ restedAt: rest.at, providers });
    end(rest);
  }
}

/** A sign-in in another tab ends the waiting calls of its site (other-tabs.ts), but cannot reach one that rests. */
export async function checkStillWanted({ caller, clock, profile, resumed }: SignIn): Promise<void> {
  if (!resumed) return;
  const { connections } = await profile.getSite(caller.topOrigin);
  // A later time than now is from a clock that was ahead.
  const isSince = (time: number) => time >= resumed.restedAt && time <= clock.now();
  if (connections.some(({ rp, lastUsed }) => rp === caller.origin && isSince(lastUsed)))
    throw new Failure('settled-in-other-tab');
}
