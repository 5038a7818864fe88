/** Watches every page's responses. It runs in the starting script, and the core reaches it through `watcher`. */
import { watchResponses } from './watch-responses.ts';

export type { ResponseDetails } from './listeners.ts';
export { watchResponses };

export type Watcher = ReturnType<typeof watchResponses>;

/** The core is a script of its own, where an import would give a second copy that has seen nothing. */
export let watcher: Watcher;

export function adoptWatcher(running: Watcher): void {
  watcher = running;
}
