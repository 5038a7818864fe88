/** Reads what people type into a field. Each function throws the reason if the text will not do. */
import * as v from 'valibot';
import { isLoopbackHost } from '../../lib/shared/protocol/urls.ts';
import { ConfigUrlSchema } from '../../lib/shared/settings.ts';
import { quote } from '../../lib/shared/text/quote.ts';

const HOST = /^(\[[\da-f:]+\]|(-*\w[\w-]*\.)*-*\w[\w-]*\.?)$/;
const IPV4 = /^\d+\.\d+\.\d+\.\d+$/;
/** Servers on this device seldom have a certificate. `0.0.0.0` is what many of them print as their address. */
const isOnThisDevice = (host: string) => isLoopbackHost(host) || host === '0.0.0.0';

function parseAddress(text: string, expected: string): URL {
  const typed = text.trim();
  const refusal = (reason = '') => new Error(`${quote(typed)} is not ${expected}. ${reason}`.trim());
  const [, scheme, authority = '', path = ''] = /^([a-z][\w+.-]*:\/\/)?([^/\\?#]*)([^?#]*)/i.exec(typed) ?? [];
  // The URL parser takes all of these, and makes of them an origin that no site has or that was not meant.
  if (/[,;]/.test(authority) || /\/[,;]|[,;]https?:/i.test(path) || /\s/.test(typed))
    throw refusal('Give one address, with no commas or spaces.');
  if (authority.includes('*')) throw refusal('Wildcards do not work: name the host in full.');
  if (authority.includes('@')) throw refusal('Leave out the "@" and what is before it.');
  const address = scheme ? typed : `http://${typed}`;
  const url = URL.parse(address);
  if (!url || !authority || !/^https?:$/.test(url.protocol) || !HOST.test(url.hostname)) throw refusal();
  // A port by itself reads as an IP address, and a mistyped scheme as a host.
  if ((IPV4.test(url.hostname) && !authority.includes('.')) || /^https?$/.test(url.hostname)) throw refusal();
  return scheme || isOnThisDevice(url.hostname) ? url : new URL(`https://${typed}`);
}

/** Takes a bare host or a whole URL. */
export const parseOrigin = (text: string) => parseAddress(text, 'an origin such as https://idp.example').origin;

export const parseConfigUrl = (text: string) => parseAddress(text, 'a URL such as https://idp.example/fedcm.json').href;

export const parseSessionUrl = (text: string) =>
  parseAddress(text, 'a URL such as https://idp.example/test-login').href;

export const parseJwksUrl = (text: string) => parseAddress(text, 'a URL such as https://idp.example/jwks').href;

/** Also holds the URL to the rules of the setting `providerOverrides`. */
export function parseOverrideUrl(text: string): string {
  const url = parseConfigUrl(text);
  const [issue] = v.safeParse(ConfigUrlSchema, url).issues ?? [];
  if (issue) throw new Error(`${issue.message}, but found ${quote(url)}.`);
  return url;
}

export function parseId(text: string): string {
  if (!text.trim()) throw new Error('An id needs more than spaces.');
  return text.trim();
}

export function parseParams(text: string): string {
  try {
    JSON.parse(text.trim());
  } catch {
    throw new Error('The params must be JSON, such as {"scope": "openid"}.');
  }
  return text.trim();
}
