import type { Clock } from '../../mediator/environment.ts';
import { abortable } from '../../shared/async/abortable.ts';

export const clock: Clock = {
  now: Date.now,
  random: () => (crypto.getRandomValues(new Uint32Array(1))[0] ?? 0) / 2 ** 32,
  sleep(ms, signal) {
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, ms);
    return abortable(promise, signal).finally(() => clearTimeout(timer));
  },
};
