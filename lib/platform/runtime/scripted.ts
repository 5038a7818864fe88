/** The one place that finds out whether a test script drives the browser. `mediator/manner.ts` says what follows. */
import { browser } from 'wxt/browser';
import { optional } from '../../shared/async/optional.ts';
import { AUTOMATION_PAGE } from '../../shared/messages/ports.ts';

/** Chromium's service worker has no `navigator.webdriver`, so each call brings its page's, and the latest counts. */
export function createIsScripted() {
  let latest = navigator.webdriver;
  return async (webdriver = latest): Promise<boolean> => {
    latest = webdriver;
    // Some tools hide that flag. One that uses our driver has `automation.html` open.
    const documentUrls = [location.origin + AUTOMATION_PAGE];
    return webdriver || Boolean((await optional(() => browser.runtime.getContexts({ documentUrls })))?.length);
  };
}
