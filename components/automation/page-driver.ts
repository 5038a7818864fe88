/** The driver for any WebDriver client, which calls it by script on `automation.html`. */
import { browser } from 'wxt/browser';
import { ExtensionDriver } from '../../lib/tools/driver/extension-driver.ts';
import { stepBack } from '../../lib/tools/driver/step-back.ts';

/** WebDriver ends a script after 30 s by default. Our own time-out must come first, since its error says why. */
const DEFAULT_TIMEOUT_MS = 20_000;

export const createPageDriver = () =>
  new ExtensionDriver(
    {
      async send(message) {
        // A client that switches to this tab makes it the active one, and prompts open only for the active tab.
        await stepBack(browser);
        return browser.runtime.sendMessage(message);
      },
      translate: async (key, values) => browser.i18n.getMessage(key as never, values),
      // A page knows no window handles. The client finds the window by this URL.
      findWindow: async ({ url }) => url,
      surroundings: async () => ({ hasOwnFedCm: 'IdentityCredential' in globalThis, unreachedPages: [] }),
      close: async () => void (await browser.tabs.remove((await browser.tabs.getCurrent())?.id ?? -1)),
    },
    { timeout: DEFAULT_TIMEOUT_MS },
  );
