import { extensionPath } from 'fedcm-mediator/automation';
import { inFirefoxChrome } from './background.js';

/** Launch options for a browser in another language. Neither needs its own translation to pick the extension's. */
export function inLanguage(name, tag) {
  if (name === 'chromium') return { args: [`--lang=${tag}`], env: { ...process.env, LANGUAGE: tag.replace('-', '_') } };
  const choose = `Services.locale.availableLocales = ['en-US', '${tag}']; Services.locale.requestedLocales = ['${tag}']`;
  return {
    async install(browser) {
      await inFirefoxChrome(browser, choose);
      await browser.installExtension(extensionPath(name));
    },
  };
}
