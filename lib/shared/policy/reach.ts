/** Which URLs a call may make us fetch or open. An extension can reach any, so these rules give a call its page's rights. */
import type { ConnectionAllowlist } from './connection-allowlist.ts';
import { isLocalHost } from './local-hosts.ts';

/**
 * - `fetch`: a request.
 * - `redirect`: a request for the URL that a redirect led to.
 * - `window`: a provider's login, continuation or error page.
 * - `link`: a link in the dialog to the site's privacy policy or terms.
 */
export type Use = 'fetch' | 'redirect' | 'window' | 'link';

export interface Refusal {
  fault: 'local-network' | 'not-allowlisted';
  detail: string;
}

export interface Rights {
  allowlists: readonly ConnectionAllowlist[];
  /** The URL that the allowlists are asked about, if it is another. */
  listedAs?: URL;
  /** Of the calling document. */
  pageHost: string;
  /** The user lets this site reach local hosts, or a test script drives the browser. */
  isAllowed: boolean;
  /**
   * The URL is on, or was chosen by, a local server that has itself set a login status. That shows it to be a provider,
   * which expects calls from any site. So does an override that leads to it.
   */
  isOfLocalProvider: boolean;
}

const mayReachLocalHosts = ({ pageHost, isAllowed, isOfLocalProvider }: Rights) =>
  isLocalHost(pageHost) || isAllowed || isOfLocalProvider;

/** Why `url` is out of reach, if it is. The detail is for the page's console, so it has no more of the URL than its origin. */
export function refusalOf(url: URL, use: Use, rights: Rights): Refusal | undefined {
  const { allowlists, listedAs = url } = rights;
  if (use === 'redirect' && allowlists.some(({ allowsRedirects }) => !allowsRedirects)) {
    return {
      fault: 'not-allowlisted',
      detail: 'The answer is a redirect, and Connection-Allowlist lacks redirects=allow.',
    };
  }
  if ((use === 'fetch' || use === 'window') && allowlists.some((allowlist) => !allowlist.has(listedAs))) {
    const subject = listedAs === url ? 'It' : `The page's own config URL, on ${listedAs.origin},`;
    return { fault: 'not-allowlisted', detail: `${subject} matches no pattern of Connection-Allowlist.` };
  }
  if (isLocalHost(url.hostname) && !mayReachLocalHosts(rights)) {
    const subject = use === 'redirect' ? `It redirects to ${url.origin}, which` : url.origin;
    return { fault: 'local-network', detail: `${subject} is on this device or its network.` };
  }
  return undefined;
}
