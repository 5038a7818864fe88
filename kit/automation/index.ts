export type { Explanation, LogEntry, LogEvent } from '../../lib/shared/messages/log.ts';
export type { Settings } from '../../lib/shared/settings.ts';
export type {
  Account,
  DialogButton,
  DialogType,
  FedCmDriver,
  ReturningUser,
  WaitOptions,
} from '../../lib/tools/driver/driver.ts';
export { AutomationError, type AutomationErrorCode } from '../../lib/tools/driver/errors.ts';
export { type BrowserName, extensionOrigin, extensionPath, firefoxPreferences } from '../extension.ts';
export { chromiumArguments } from '../machine/arguments.ts';
export { findBrowser } from '../machine/find-browser.ts';
export type { AttachOptions } from './pages.ts';
export { attachPlaywright, launchPlaywright, type PlaywrightLaunchOptions } from './playwright.ts';
export { attachPuppeteer, type LaunchOptions, launchPuppeteer, puppeteerOptions } from './puppeteer.ts';
export { attachSelenium, seleniumOptions } from './selenium.ts';
export { attachWebdriverIO } from './webdriverio.ts';
