/** Projects for Firefox and WebKit, in which Playwright can neither load the extension nor drive FedCM. */
import type { Browser, BrowserType, PlaywrightWorkerOptions, TestInfo } from '@playwright/test';

/**
 * Whether the test itself asks for the `fedcm` fixture. Playwright reads a test's fixtures from its source too, but does
 * not tell them. Knowing it early skips the test before a browser starts or a hook runs.
 */
export const asksForDriver = ({ fn }: TestInfo) => /^[^(]*\(\s*\{[^}]*\bfedcm\b/.test(String(fn));

/**
 * A worker's browser, which starts when it is first needed. Playwright's own `browser` fixture would start in Chromium
 * projects too, beside the one with the extension.
 */
export function browserOnDemand(type: BrowserType, connectOptions: PlaywrightWorkerOptions['connectOptions']) {
  let starting: Promise<Browser> | undefined;
  return {
    /** Playwright adds the project's options to `launch` and to `newContext` by itself. */
    get(): Promise<Browser> {
      starting ??= connectOptions ? type.connect(connectOptions.wsEndpoint, connectOptions) : type.launch();
      return starting;
    },
    /** A failure to start has been reported by the test that met it. */
    close: async () => (await starting?.catch(() => undefined))?.close(),
  };
}

export type BrowserOnDemand = ReturnType<typeof browserOnDemand>;
