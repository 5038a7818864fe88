/** The host permission, which the user may take away at any time. */
import { browser } from 'wxt/browser';

export const ALL_SITES = '*://*/*';

/** Firefox's match patterns cannot hold a port. */
export function matchPattern(url: string): string {
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}/*`;
}

let lastAnswer: Promise<boolean> | undefined;

export function hasAllSites(): Promise<boolean> {
  lastAnswer = browser.permissions.contains({ origins: [ALL_SITES] });
  return lastAnswer;
}

/** It trusts the last yes: each call asks anew as it starts, and so does each change of permission. */
export const mayReach = async (url: string) =>
  (await lastAnswer) || browser.permissions.contains({ origins: [matchPattern(url)] });
