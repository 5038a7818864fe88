import { CONTROL_PAGE } from '../automation/adapter.ts';
import { type BrowserName, extensionOrigin, extensionPath, firefoxPreferences } from '../extension.ts';
import { chromiumArguments } from '../machine/arguments.ts';
import { findBrowser } from '../machine/find-browser.ts';

/** What a WebDriver client in any language needs to start a browser with the extension. */
export function webDriverSetup(browser: BrowserName) {
  const isFirefox = browser === 'firefox';
  return {
    binary: findBrowser(browser),
    args: isFirefox ? [] : chromiumArguments(),
    prefs: isFirefox ? firefoxPreferences : {},
    extensionPath: extensionPath(browser),
    automationURL: extensionOrigin(browser) + CONTROL_PAGE,
  };
}
