import { extractJson, type Fault } from './json.ts';
import type { JsonObject } from './members.ts';
import type { Problems } from './problems.ts';
import { type Endpoint, header, isOk, type TransportFault, type WireResponse } from './wire.ts';

export type Answer = WireResponse | TransportFault;

/** A 401 with a scheme that browsers handle, such as Basic. `Bearer` does not count: it only means "no session". */
export const asksForHttpAuthentication = (answer: Answer) =>
  'status' in answer &&
  answer.status === 401 &&
  /(^|,)\s*(basic|digest|ntlm|negotiate)(\s|,|$)/i.test(header(answer, 'www-authenticate') ?? '');

/** Returns whether it has reported. */
export function reportHttpAuthentication(url: string, answer: Answer, report: Problems['fail']): boolean {
  if (!asksForHttpAuthentication(answer)) return false;
  report('http-authentication', `${url} answered 401 with WWW-Authenticate.`, answer);
  return true;
}

export const httpFault = ({ status }: WireResponse): Fault => ({
  fault: 'http-error',
  detail: `The status is ${status}.`,
});

/** The JSON object of a successful answer, or the first thing that is wrong with it. */
export function readAnswer(answer: Answer): { json: JsonObject } | Fault {
  if ('fault' in answer) return answer;
  return isOk(answer) ? extractJson(answer) : httpFault(answer);
}

export function reportFault(
  endpoint: Endpoint,
  url: string,
  fault: Fault,
  answer: Answer,
  problems: Problems,
): undefined {
  const code = fault.fault === 'local-network' ? fault.fault : (`${endpoint}-${fault.fault}` as const);
  problems.fail(code, `${url}: ${fault.detail}`, answer);
  return undefined;
}

/**
 * FedCM's no-cors fetches are exempt from Cross-Origin-Resource-Policy (https://github.com/whatwg/fetch/issues/1533),
 * but Chromium still applies it.
 */
export function warnOfCorp(url: string, answer: Answer, problems: Problems): void {
  const policy = 'fault' in answer ? undefined : header(answer, 'cross-origin-resource-policy');
  if (policy === 'same-origin' || policy === 'same-site') {
    problems.warn('corp-would-block', `${url} sends Cross-Origin-Resource-Policy: ${policy}.`);
  }
}

/**
 * https://fetch.spec.whatwg.org/#cors-check. The browser skips it for an extension with host access,
 * so without this any site could read a token.
 */
export function corsProblem(url: string, response: WireResponse, rpOrigin: string): string | undefined {
  if (new URL(url).origin === rpOrigin) return undefined;
  const allowed = header(response, 'access-control-allow-origin');
  const credentials = header(response, 'access-control-allow-credentials');
  const found = (value?: string) => (value === undefined ? 'missing' : `"${value.slice(0, 200)}"`);
  const prefix = `${url} answered ${response.status}, and Access-Control-Allow`;
  if (allowed !== rpOrigin) return `${prefix}-Origin is ${found(allowed)}, not "${rpOrigin}".`;
  if (credentials !== 'true') return `${prefix}-Credentials is ${found(credentials)}, not "true".`;
  return undefined;
}

/**
 * Providers seldom put CORS headers on an HTTP error. The status is reported as the cause, since it must be fixed
 * first.
 */
export const refusalWithoutCors = (response: WireResponse): Fault => ({
  fault: 'http-error',
  detail: `${httpFault(response).detail} The answer also fails the CORS check, so the page learns nothing of it.`,
});

/** Whether the request was never sent, because the calling page has no right to its URL. */
export const isOutOfReach = (answer: Answer) =>
  'fault' in answer && (answer.fault === 'not-allowlisted' || answer.fault === 'local-network');

/** Whether two fetches failed for the same network reason, which is then reported once. */
export const isSameOutage = (a: Answer, b: Answer) =>
  'fault' in a &&
  'fault' in b &&
  ['unreachable', 'timeout', 'local-network'].includes(a.fault) &&
  a.detail === b.detail;
