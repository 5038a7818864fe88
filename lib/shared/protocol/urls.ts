export const WELL_KNOWN_PATH = '/.well-known/web-identity';

const isHttp = (url: URL) => url.protocol === 'https:' || url.protocol === 'http:';

export const isLoopbackHost = (host: string) => /^(.+\.)?localhost\.?$|^127\.\d+\.\d+\.\d+$|^\[::1\]$/.test(host);

export const isPotentiallyTrustworthy = (url: URL) =>
  url.protocol === 'https:' || (url.protocol === 'http:' && isLoopbackHost(url.hostname));

export const withoutFragment = (url: string) => url.split('#', 1)[0] ?? url;

/**
 * The URL without credentials and fragment. `fetch` refuses credentials in a URL, while Chromium's FedCM drops them.
 */
export const onTheWire = (url: string) => Object.assign(new URL(url), { username: '', password: '', hash: '' }).href;

/** A link that is safe to put in front of the user. */
export function parseLink(text: string | undefined, base?: string): string | undefined {
  const url = text ? URL.parse(text, base) : undefined;
  return url && isHttp(url) ? url.href : undefined;
}

/** https://w3c-fedid.github.io/FedCM/#computing-the-manifest-url */
export function computeManifestUrl(text: string, configUrl: string): string | undefined {
  const url = URL.parse(text, configUrl);
  const valid = url && isPotentiallyTrustworthy(url) && url.origin === new URL(configUrl).origin;
  return valid ? url.href : undefined;
}

/** Keeps the URL's own query as it is spelled. */
export function appendQuery(base: string, entries: Record<string, string | undefined>): string {
  const url = new URL(base);
  const added = new URLSearchParams();
  for (const [name, value] of Object.entries(entries)) if (value) added.append(name, value);
  url.search = [url.search.slice(1), added.toString()].filter(Boolean).join('&');
  return url.href;
}
