import { browser } from 'wxt/browser';
import { optional } from '../../shared/async/optional.ts';
import { AUTOMATION_PAGE } from '../../shared/messages/ports.ts';

/** Some automation tools hide `navigator.webdriver`. One that uses our test driver has `automation.html` open. */
export async function isDriverAttached(): Promise<boolean> {
  const documentUrls = [location.origin + AUTOMATION_PAGE];
  return Boolean((await optional(() => browser.runtime.getContexts({ documentUrls })))?.length);
}
