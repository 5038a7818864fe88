import { browser } from 'wxt/browser';
import { IS_FIREFOX } from '../runtime/index.ts';

const CORE_SCRIPT = '/core.js';

declare function importScripts(url: string): void;

interface Startup {
  /** Called as the background starts. */
  prepare(loadCore: () => void): void;
  runCoreScript(): Promise<unknown>;
  /** Whether a background that was killed may have left header rules. */
  hasRules(): Promise<boolean>;
}

const chromium: Startup = {
  // A service worker has no `import()`, and may later run only the scripts that it ran when it was installed.
  prepare: (loadCore) => addEventListener('install', loadCore),
  runCoreScript: async () => importScripts(CORE_SCRIPT),
  hasRules: async () => (await browser.declarativeNetRequest.getSessionRules()).length > 0,
};

const firefox: Startup = {
  prepare() {},
  runCoreScript: () => import(/* @vite-ignore */ location.origin + CORE_SCRIPT),
  hasRules: async () => false,
};

export const startup = IS_FIREFOX ? firefox : chromium;
