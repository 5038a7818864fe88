/** The host permission, which the user may take away at any time. */
import { browser } from 'wxt/browser';

export const ALL_SITES = '*://*/*';

/** Firefox's match patterns cannot hold a port: https://bugzil.la/1362809 */
export function matchPattern(url: string): string {
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}/*`;
}

export function createSiteAccess() {
  let lastAnswer: Promise<boolean> | undefined;
  return {
    hasAllSites() {
      lastAnswer = browser.permissions.contains({ origins: [ALL_SITES] });
      return lastAnswer;
    },
    // The last yes is fresh enough: `hasAllSites` runs as each FedCM call starts, and on each change of permission.
    mayReach: async (url: string) =>
      (await lastAnswer) || browser.permissions.contains({ origins: [matchPattern(url)] }),
  };
}

export type SiteAccess = ReturnType<typeof createSiteAccess>;
