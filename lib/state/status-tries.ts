/**
 * The providers' sites that have had their one try to show a login status (`mediator/learn-status.ts`). `area` must be
 * one that lasts as long as the browser session. Only a site with cookies gets a try, which keeps the list short.
 */
import { ignore } from '../shared/async/ignore.ts';
import { createQueue } from '../shared/async/queue.ts';
import type { StorageArea } from './records.ts';

export function createStatusTries(area: StorageArea, profile: string) {
  const key = `tries|${profile}`;
  const queue = createQueue();
  const running = new Map<string, { stop: AbortController; ended: Promise<unknown> }>();

  /** Rejects if the try cannot be recorded, since it would then not be the only one. */
  async function claim(site: string): Promise<boolean> {
    const sites = ((await area.get([key]))[key] ?? []) as string[];
    if (sites.includes(site)) return false;
    await area.set({ [key]: [...sites, site] });
    return true;
  }

  return {
    /** Settles as `run` does, if this is the site's first try. Otherwise it resolves once the first has ended. */
    async once(site: string, run: (signal: AbortSignal) => Promise<void>): Promise<void> {
      const other = running.get(site);
      if (other) return void (await other.ended);
      const stop = new AbortController();
      const trying = queue(() => claim(site)).then((isFirst) => (isFirst ? run(stop.signal) : undefined));
      running.set(site, { stop, ended: trying.catch(ignore).then(() => running.delete(site)) });
      return trying;
    },
    /** Once this settles, no earlier try will store anything. */
    async clear(): Promise<void> {
      for (const { stop } of running.values()) stop.abort();
      await Promise.all([...running.values()].map(({ ended }) => ended));
      await queue(() => area.remove([key]));
    },
  };
}
