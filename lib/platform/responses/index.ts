/** Watches every page's responses. It runs in `background.js`, which hands the running watcher to the core. */
export type { ResponseDetails } from './listeners.ts';
export { type Watcher, watchResponses } from './watch-responses.ts';
