/** `test` and `expect` for `@playwright/test`, with a browser that has FedCM and a driver for it. */
import { type Browser, type BrowserContext, test as base, type Page, type TestInfo } from '@playwright/test';
import type { Settings } from '../../lib/shared/settings.ts';
import { toOrigin } from '../../lib/tools/driver/arguments.ts';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import { launchPlaywright, ONLY_CHROMIUM } from '../automation/playwright.ts';
import { type Demo, startDemo } from '../demo/demo.ts';
import type { StartOptions } from '../idp/options.ts';
import { startTestIdp, type TestIdp } from '../idp/test-idp.ts';
import { attachLog, watchVideos } from './attachments.ts';
import { type OnDemand, onDemand } from './on-demand.ts';
import { asksForDriver } from './other-browsers.ts';
import { putSiteFirst } from './site-first.ts';
import { withSteps } from './steps.ts';

export { expect } from '@playwright/test';

export interface FedCmOptions {
  /** Runs on Chromium's own FedCM, without the extension. */
  fedcmNative: boolean;
  /** The extension's settings. Unlike there, `rejectionDelay` is off by default. Chromium's own FedCM takes only that one. */
  fedcmSettings: Partial<Settings>;
  /** By default any site may use the client id `test-client`. */
  idpOptions: StartOptions;
  /** The providers that the site's code names, by origin or config URL. The test's `idp` answers in their place. */
  idpReplaces: string | string[];
}

export interface FedCmFixtures {
  fedcm: FedCmDriver<Page>;
  idp: TestIdp;
  demo: Demo;
}

interface Internals {
  _fedcmSkip: undefined;
  _fedcmClock: { start: number };
  _fedcmIdp: OnDemand<TestIdp>;
  _fedcmOverrides: Settings['providerOverrides'];
  /** A project for another browser gets no driver. */
  _fedcmBrowser: { context: BrowserContext; fedcm?: FedCmDriver<Page> };
}

const LAUNCH_TIMEOUT_MS = 90_000;
/** A driver's wait ends this long before the test's time-out, so that its own error is the one reported. */
const MARGIN_MS = 2000;

const timeLeftOf = (testInfo: TestInfo, clock: { start: number }) => () =>
  testInfo.timeout === 0
    ? Number.POSITIVE_INFINITY
    : clock.start + testInfo.timeout - Math.min(MARGIN_MS, testInfo.timeout / 4) - Date.now();

export const test = base.extend<FedCmOptions & FedCmFixtures & Internals, { _fedcmOtherBrowser: OnDemand<Browser> }>({
  fedcmNative: [false, { option: true }],
  fedcmSettings: [{}, { option: true }],
  idpOptions: [{}, { option: true }],
  idpReplaces: [[], { option: true }],

  _fedcmSkip: [
    ({ browserName }, use, testInfo) => {
      testInfo.skip(browserName !== 'chromium' && asksForDriver(testInfo), ONLY_CHROMIUM);
      return use(undefined);
    },
    { auto: true, box: true },
  ],

  _fedcmClock: [({ _fedcmSkip }, use) => use({ start: Date.now() }), { auto: true, box: true }],

  _fedcmIdp: [
    ({ idpOptions }, use) => onDemand(() => startTestIdp({ clients: { 'test-client': ['*'] }, ...idpOptions }), use),
    { box: true },
  ],

  _fedcmOverrides: [
    async ({ idpReplaces, fedcmSettings, fedcmNative, _fedcmIdp }, use) => {
      const overrides = { ...fedcmSettings.providerOverrides };
      for (const url of [idpReplaces].flat())
        overrides[toOrigin(url, 'idpReplaces')] = (await _fedcmIdp.get()).configURL;
      // Going on would send the test's calls to the real provider.
      if (fedcmNative && Object.keys(overrides).length > 0)
        throw new Error(
          "Chromium's own FedCM cannot replace a provider. With fedcmNative, give the site idp.configURL.",
        );
      await use(overrides);
    },
    { box: true },
  ],

  // Playwright's own `browser` fixture would start in Chromium projects too, beside the one with the extension.
  _fedcmOtherBrowser: [
    ({ playwright, browserName, connectOptions: remote }, use) => {
      const type = playwright[browserName];
      // Playwright adds the project's options to `launch` and to `newContext` by itself.
      return onDemand(() => (remote ? type.connect(remote.wsEndpoint, remote) : type.launch()), use);
    },
    { scope: 'worker', box: true, timeout: 0 },
  ],

  // Playwright gives either context the project's other `use` options by itself.
  _fedcmBrowser: [
    async (
      {
        playwright,
        browserName,
        launchOptions,
        channel,
        storageState,
        video,
        fedcmNative,
        fedcmSettings,
        _fedcmOverrides,
        _fedcmClock,
        _fedcmOtherBrowser,
      },
      use,
      testInfo,
    ) => {
      const launchStart = Date.now();
      const videos = watchVideos(video, testInfo);
      const { context, fedcm } =
        browserName === 'chromium'
          ? await launchPlaywright(playwright.chromium, {
              ...launchOptions,
              ...videos.options,
              channel,
              storageState: undefined,
              native: fedcmNative,
              timeLeft: timeLeftOf(testInfo, _fedcmClock),
            })
          : { context: await (await _fedcmOtherBrowser.get()).newContext(videos.options), fedcm: undefined };
      try {
        videos.start(context);
        if (fedcm) {
          putSiteFirst(context, testInfo);
          if (storageState) await context.setStorageState(storageState);
          const { rejectionDelay = false, ...settings } = fedcmSettings;
          await fedcm.setDelayEnabled(rejectionDelay);
          if (!fedcmNative) await fedcm.setSettings({ ...settings, providerOverrides: _fedcmOverrides });
        }
        // The launch has a time-out of its own, and does not count towards the test's.
        _fedcmClock.start += Date.now() - launchStart;
        await use({ context, fedcm });
        if (fedcm && testInfo.status !== testInfo.expectedStatus) await attachLog(fedcm, testInfo);
      } finally {
        await context.close();
        await videos.finish();
      }
    },
    { timeout: LAUNCH_TIMEOUT_MS, title: 'browser with FedCM', box: true },
  ],

  context: ({ _fedcmBrowser }, use) => use(_fedcmBrowser.context),
  async fedcm({ _fedcmBrowser }, use, testInfo) {
    if (_fedcmBrowser.fedcm) await use(withSteps(_fedcmBrowser.fedcm));
    // The test has got here through a hook, or a fixture of its own.
    else testInfo.skip(true, ONLY_CHROMIUM);
  },
  idp: async ({ _fedcmIdp }, use) => use(await _fedcmIdp.get()),

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from the pattern
  async demo({}, use) {
    const demo = await startDemo();
    await use(demo);
    await demo.close();
  },
});
