/** Runs `core.js` in the background's own global scope, where it defines `startFedcmCore`. */
import { IS_FIREFOX } from '../runtime/index.ts';

const CORE_SCRIPT = '/core.js';

declare function importScripts(url: string): void;

/** Chromium's background is a service worker, which has no `import()`: https://crbug.com/1198822 */
export const runCoreScript = async (): Promise<unknown> =>
  IS_FIREFOX ? import(/* @vite-ignore */ location.origin + CORE_SCRIPT) : importScripts(CORE_SCRIPT);
