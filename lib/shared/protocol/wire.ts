export type Endpoint = 'well-known' | 'config' | 'accounts' | 'assertion' | 'disconnect';
export type Resource = Endpoint | 'client-metadata' | 'picture' | 'page';
export type HeaderList = [name: string, value: string][];

export interface WireRequest {
  resource: Resource;
  url: string;
  method: 'GET' | 'POST';
  /** Everything but `Cookie`, which the network layer builds. Only the checker gives one itself. */
  headers: Record<string, string>;
  body?: string;
  /** `cross-site` means SameSite=None cookies only. */
  cookies: 'none' | 'cross-site' | 'same-site';
  /** Read by `http/follow-redirects.ts`. Below that, no request follows one. */
  followRedirects: boolean;
  /** `url` is where a redirect led. */
  isRedirected?: boolean;
}

export interface WireResponse {
  status: number;
  /** Names are in lower case. */
  headers: HeaderList;
  body: Uint8Array;
  /** Set when cookies exist for the URL and none of them could be sent. */
  allCookiesWithheld?: boolean;
  /** The cookies that were sent or set, as `name=value`, so that a quote of the body can leave them out. */
  cookiePairs?: string[];
}

export type NetworkReason = 'name-not-found' | 'connection-refused' | 'untrusted-certificate' | 'blocked';

export interface TransportFault {
  fault: 'unreachable' | 'timeout' | 'too-large' | 'redirected' | 'not-allowlisted' | 'local-network';
  detail: string;
  reason?: NetworkReason;
  /** Where a redirect leads. It may hold a secret. */
  location?: string;
  /** As in a `WireResponse`, since a redirect's target may repeat a cookie. */
  cookiePairs?: string[];
}

/** What goes wrong on the way is a `TransportFault`. It rejects when `signal` aborts, or the browser fails. */
export type Send = (request: WireRequest, signal: AbortSignal) => Promise<WireResponse | TransportFault>;

export interface Requester {
  origin: string;
  relation: 'same-origin' | 'same-site' | 'cross-site';
  cookies: 'same-site' | 'cross-site';
}

export function header({ headers }: { headers: HeaderList }, name: string): string | undefined {
  const values = headers.filter(([key]) => key === name).map(([, value]) => value);
  return values.length > 0 ? values.join(', ') : undefined;
}

export const cookiePairs = (sent: string | undefined, received: HeaderList) => [
  ...(sent?.split(/;\s*/) ?? []),
  ...received.flatMap(([name, value]) => (name === 'set-cookie' ? value.split(';', 1) : [])),
];

export const isOk = ({ status }: WireResponse) => status >= 200 && status < 300;

const COMMON_HEADERS = {
  Accept: 'application/json',
  'Sec-Fetch-Dest': 'webidentity',
  'Sec-Fetch-Mode': 'no-cors',
  'Sec-Fetch-Site': 'cross-site',
};

function anonymousGet(resource: Resource, url: string, headers: Record<string, string> = {}): WireRequest {
  return {
    resource,
    url,
    method: 'GET',
    headers: { ...COMMON_HEADERS, ...headers },
    cookies: 'none',
    followRedirects: resource === 'well-known' || resource === 'picture',
  };
}

export const wellKnownRequest = (url: string) => anonymousGet('well-known', url);
export const configRequest = (url: string) => anonymousGet('config', url);
export const pictureRequest = (url: string) => anonymousGet('picture', url);
export const clientMetadataRequest = (url: string, rpOrigin: string) =>
  anonymousGet('client-metadata', url, { Origin: rpOrigin });

/** For the checker: a page as a navigation would request it, but without cookies. */
export const pageRequest = (url: string) =>
  anonymousGet('page', url, {
    Accept: 'text/html,application/xhtml+xml,*/*;q=0.8',
    'Sec-Fetch-Dest': 'document',
    'Sec-Fetch-Mode': 'navigate',
  });

export function accountsRequest(url: string, { relation, cookies }: Requester): WireRequest {
  return { ...anonymousGet('accounts', url, { 'Sec-Fetch-Site': relation }), cookies };
}

export function postRequest(
  resource: 'assertion' | 'disconnect',
  url: string,
  requester: Requester,
  body: URLSearchParams,
): WireRequest {
  const credentialed = accountsRequest(url, requester);
  const headers = {
    ...credentialed.headers,
    'Sec-Fetch-Mode': 'cors',
    Origin: requester.origin,
    // Left to `fetch`, the type gains ";charset=UTF-8", which real providers answer with 415.
    'Content-Type': 'application/x-www-form-urlencoded',
  };
  return { ...credentialed, resource, method: 'POST', headers, body: body.toString() };
}
