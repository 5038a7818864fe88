/** `test` and `expect` for `@playwright/test`, with a browser that has FedCM and a driver for it. */
import { type BrowserContext, test as base, type TestInfo } from '@playwright/test';
import type { FedCmDriver } from '../../lib/driver/driver.ts';
import type { Settings } from '../../lib/settings/settings.ts';
import { launchPlaywright } from '../automation/playwright.ts';
import { type Demo, startDemo } from '../demo/demo.ts';
import type { Behaviour } from '../idp/state.ts';
import { startTestIdp, type TestIdp } from '../idp/test-idp.ts';
import { attachLog, watchVideos } from './attachments.ts';

export { expect } from '@playwright/test';

export interface FedCmOptions {
  /** Runs on Chromium's own FedCM, without the extension. */
  fedcmNative: boolean;
  /** The extension's settings. Unlike there, `rejectionDelay` is off by default. Chromium's own FedCM takes only that one. */
  fedcmSettings: Partial<Settings>;
  /** By default any site may use the client id `test-client`. */
  idpOptions: Partial<Behaviour> & { port?: number };
}

export interface FedCmFixtures {
  fedcm: FedCmDriver;
  idp: TestIdp;
  demo: Demo;
}

interface Internals {
  _fedcmClock: { start: number };
  _fedcmBrowser: { context: BrowserContext; fedcm: FedCmDriver };
}

const LAUNCH_TIMEOUT_MS = 90_000;
/** A driver's wait ends this long before the test's time-out, so that its own error is the one reported. */
const MARGIN_MS = 2000;

const timeLeftOf = (testInfo: TestInfo, clock: { start: number }) => () =>
  testInfo.timeout === 0
    ? Number.POSITIVE_INFINITY
    : clock.start + testInfo.timeout - Math.min(MARGIN_MS, testInfo.timeout / 4) - Date.now();

export const test = base.extend<FedCmOptions & FedCmFixtures & Internals>({
  fedcmNative: [false, { option: true }],
  fedcmSettings: [{}, { option: true }],
  idpOptions: [{}, { option: true }],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from the pattern
  _fedcmClock: [({}, use) => use({ start: Date.now() }), { auto: true, box: true }],

  // Playwright gives this context the project's other `use` options by itself.
  _fedcmBrowser: [
    async (
      { playwright, browserName, launchOptions, channel, storageState, video, fedcmNative, fedcmSettings, _fedcmClock },
      use,
      testInfo,
    ) => {
      const launchStart = Date.now();
      const videos = watchVideos(video, testInfo);
      const { context, fedcm } = await launchPlaywright(playwright[browserName], {
        ...launchOptions,
        ...videos.options,
        channel,
        storageState: undefined,
        native: fedcmNative,
        timeLeft: timeLeftOf(testInfo, _fedcmClock),
      });
      try {
        videos.start(context);
        if (storageState) await context.setStorageState(storageState);
        const { rejectionDelay = false, ...settings } = fedcmSettings;
        await fedcm.setDelayEnabled(rejectionDelay);
        if (!fedcmNative) await fedcm.setSettings(settings);
        // The launch has a time-out of its own, and does not count towards the test's.
        _fedcmClock.start += Date.now() - launchStart;
        await use({ context, fedcm });
        if (testInfo.status !== testInfo.expectedStatus) await attachLog(fedcm, testInfo);
      } finally {
        await context.close();
        await videos.finish();
      }
    },
    { timeout: LAUNCH_TIMEOUT_MS, title: 'browser with FedCM', box: true },
  ],

  context: ({ _fedcmBrowser }, use) => use(_fedcmBrowser.context),
  fedcm: ({ _fedcmBrowser }, use) => use(_fedcmBrowser.fedcm),

  async idp({ idpOptions }, use) {
    const idp = await startTestIdp({ clients: { 'test-client': ['*'] }, ...idpOptions });
    await use(idp);
    await idp.close();
  },

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from the pattern
  async demo({}, use) {
    const demo = await startDemo();
    await use(demo);
    await demo.close();
  },
});
