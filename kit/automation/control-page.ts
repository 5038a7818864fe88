/** Opens the extension's page that the driver works through, or says why there is none. */
import { ignore } from '../../lib/shared/async/ignore.ts';
import { poll } from '../../lib/shared/async/poll.ts';
import { stepBack } from '../../lib/tools/driver/step-back.ts';
import { CONTROL_PAGE, EXTENSION_API, type ExtensionPage } from './adapter.ts';
import { ToolErrors } from './tool-errors.ts';

const START_MS = 20_000;
const ATTEMPT_MS = 2000;

/**
 * True once the control page has loaded. It also closes the welcome tab, which stays open and comes to the front if the
 * test hides `navigator.webdriver`.
 */
const ARRIVE = `location.pathname === '${CONTROL_PAGE}' && (async (api) => {
  for (const { documentUrl, tabId } of await api.runtime.getContexts({ contextTypes: ['TAB'] }))
    if (documentUrl?.includes('/welcome.html')) await api.tabs.remove(tabId).catch(() => {});
  await (${stepBack})(api);
  return true;
})(${EXTENSION_API})`;

const READ_VERSION = "location.href.includes('://version') ? document.body.innerText : ''";
const WAYS_OUT =
  'Use launchPuppeteer(), launchPlaywright() or fedcm-mediator/playwright, which work in Google Chrome too';

/** From the text of `chrome://version`. Undefined if the extension may yet start. */
export function whyNotLoaded(version: string): string | undefined {
  if (!version)
    return `This is a headless shell, which runs no extensions. ${WAYS_OUT}, or pass findBrowser() as the executable.`;
  if (/^Google Chrome(?! for Testing)\b/m.test(version) && !version.includes('Chrome for Testing')) {
    return `Google Chrome ignores --load-extension. ${WAYS_OUT}, or set CHROMIUM_PATH to Chromium or Chrome for Testing.`;
  }
  // Debian's launcher passes the flag with no folder.
  if (/--load-extension=\S/.test(version)) return undefined;
  return `The browser was started without it. ${WAYS_OUT}, or start Chromium with chromiumArguments() or seleniumOptions().`;
}

export async function openControlPage(
  page: ExtensionPage,
  origin: string,
  goto: (url: string) => Promise<unknown>,
): Promise<void> {
  const errors = new ToolErrors();
  const hasArrived = () => page.evaluate(ARRIVE).then((done) => done || undefined, errors.note);
  const isRefused = () => page.evaluate("location.protocol === 'chrome-error:'").catch(() => false);
  const attempt = async () => {
    // Firefox reports no load event for an extension's page, so the navigation never settles:
    // https://github.com/puppeteer/puppeteer/issues/14314
    const settled = goto(origin + CONTROL_PAGE).catch(errors.note);
    if (origin.startsWith('chrome')) await settled;
    return poll(ATTEMPT_MS, async () => (await hasArrived()) ?? ((await isRefused()) ? false : undefined));
  };
  const fail = (reason: string) => new Error(errors.explain(`FedCM Mediator is not loaded in this browser. ${reason}`));
  if (await attempt()) return;
  if (origin.startsWith('chrome')) {
    // The error page may interrupt the first navigation.
    await goto('chrome://version/')
      .catch(() => goto('chrome://version/'))
      .catch(ignore);
    const reason = whyNotLoaded(String(await page.evaluate(READ_VERSION).catch(() => '')));
    if (reason && !(await attempt())) throw fail(reason);
  }
  if (!(await poll(START_MS, async () => (await attempt()) || undefined))) throw fail('Load it from extensionPath().');
}
