/** What sites read from `navigator` to decide whether to use FedCM. */

/** Chrome has a new version every two weeks. */
const RELEASE_INTERVAL_MS = 14 * 24 * 3600_000;
/** The version of 20 October 2026 counts from two weeks later, since one that is not out yet would look forged. */
const KNOWN = { version: 156, at: Date.UTC(2026, 10, 3) };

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

/** Bot checks compare the other members with `userAgent`. Each getter stays the browser's own, behind a proxy. */
export function poseAsChrome(): void {
  if (saysChrome(navigator.userAgent)) return;
  const userAgent = chromeUserAgent(navigator.userAgent, Date.now());
  const members = { userAgent, appVersion: userAgent.slice(8), productSub: '20030107', vendor: 'Google Inc.' };
  const { prototype } = Navigator;
  for (const [name, value] of Object.entries(members)) {
    const get = Object.getOwnPropertyDescriptor(prototype, name)?.get;
    if (get) Object.defineProperty(prototype, name, { get: new Proxy(get, { apply: () => value }) });
  }
}
