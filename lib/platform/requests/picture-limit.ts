/** A browser opens six connections to a host, for all sites' calls together. Pictures that hang may hold only half. */
import { abortable } from '../../shared/async/abortable.ts';
import type { WireRequest } from '../../shared/protocol/wire.ts';

const MAX_PER_HOST = 3;

export function limitingPictures() {
  /** Each one's origin, by a promise that resolves when it has ended. */
  const running = new Map<Promise<unknown>, string>();
  const runningAt = (origin: string) => [...running].flatMap(([ended, at]) => (at === origin ? [ended] : []));

  return async <Result>(request: WireRequest, signal: AbortSignal, send: () => Promise<Result>) => {
    if (request.resource !== 'picture') return send();
    const { origin } = new URL(request.url);
    while (runningAt(origin).length >= MAX_PER_HOST) await abortable(Promise.race(runningAt(origin)), signal);
    const sending = send();
    const ended: Promise<unknown> = Promise.allSettled([sending]).then(() => running.delete(ended));
    running.set(ended, origin);
    return sending;
  };
}
