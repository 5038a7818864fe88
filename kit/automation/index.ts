export type { Explanation, LogEntry, LogEvent } from '../../lib/messages/log.ts';
export type { Settings } from '../../lib/messages/settings.ts';
export { chromiumArguments, findBrowser } from '../browsers.ts';
export { type BrowserName, extensionOrigin, extensionPath, firefoxPreferences } from '../extension.ts';
export type { Account, DialogButton, DialogType, FedCmDriver, WaitOptions } from './driver.ts';
export { AutomationError, type AutomationErrorCode } from './errors.ts';
export { attachPlaywright } from './playwright.ts';
export { attachPuppeteer, type LaunchOptions, launchPuppeteer, puppeteerOptions } from './puppeteer.ts';
export { attachSelenium, seleniumOptions } from './selenium.ts';
