/** What sites read from `navigator.userAgent` to decide whether to use FedCM. */

/**
 * Chrome has a new version at least this often, so a version estimated from `KNOWN` is never one that does not exist
 * yet.
 */
const RELEASE_INTERVAL_MS = 28 * 24 * 3600_000;
const KNOWN = { version: 156, at: Date.UTC(2026, 11, 21) };

/** Edge and Opera name Chrome too, and sites tell them apart by their own tokens. */
export const saysChrome = (userAgent: string) => /Chrome\/\d/.test(userAgent) && !/ (Edg\w*|OPR)\//.test(userAgent);

/** Chrome's own string for the same system. A browser that is built on Chromium keeps its real version. */
export function chromeUserAgent(userAgent: string, now: number): string {
  const current = KNOWN.version + Math.max(0, Math.floor((now - KNOWN.at) / RELEASE_INTERVAL_MS));
  const version = /Chrome\/(\d+)/.exec(userAgent)?.[1] ?? current;
  const other = userAgent.includes('Mac') ? 'Macintosh; Intel Mac OS X 10_15_7' : 'X11; Linux x86_64';
  const system = userAgent.includes('Windows') ? 'Windows NT 10.0; Win64; x64' : other;
  return `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${version}.0.0.0 Safari/537.36`;
}
