/** The pages that people are sent to: the login page and the client's policies. */
import { redactQuery } from '../../shared/diagnostics/redact.ts';
import { extractMimeType } from '../../shared/protocol/json.ts';
import { type Answer, asksForHttpAuthentication } from '../../shared/protocol/responses.ts';
import { parseLink } from '../../shared/protocol/urls.ts';
import { isOk, pageRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';
import type { RawSend } from './raw-send.ts';
import { ThrowawayJar } from './throwaway-jar.ts';

const MAX_REDIRECTS = 10;
/** Without a type, a browser goes by the content. */
const isPage = (type = 'text/html') => type === 'text/html' || type === 'application/xhtml+xml';
const isDocument = (type?: string) =>
  isPage(type) || type === 'application/pdf' || /^text\/(plain|markdown)$/.test(type ?? '');

/**
 * As a first-time visitor, who has no cookies but those that the redirects set. It follows them itself, since a page,
 * unlike FedCM's files, may end on an insecure URL. Undefined if the redirects do not end.
 */
async function navigate(
  check: Check,
  send: RawSend,
  start: string,
): Promise<{ url: string; answer: Answer } | undefined> {
  const withJar = new ThrowawayJar(new URL(start).hostname).around(send);
  let url = start;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const answer = await check.fetch({ ...pageRequest(url), cookies: 'same-site' }, undefined, withJar);
    const next = 'fault' in answer ? parseLink(answer.location, url) : undefined;
    if (!next) return { url, answer };
    url = next;
  }
  return undefined;
}

/** `kind` is what the page must be. `send` must add no cookies of its own. */
export async function checkPage(check: Check, send: RawSend, start: string, kind: 'login' | 'policy'): Promise<void> {
  const end = await navigate(check, send, start);
  if (!end) return check.notChecked('it keeps redirecting a client that runs no script; open it in a browser');
  const { url, answer } = end;
  const isLogin = kind === 'login';
  const fail = (text: string, level: 'error' | 'warning' = isLogin ? 'error' : 'warning') => {
    const where = url === start ? start : `${start} leads to ${redactQuery(url)}`;
    check.find(level, isLogin ? 'login-url-failed' : 'link-failed', `${where}: ${text}`, answer);
  };
  check.done();
  if ('fault' in answer) return fail(answer.detail);
  const type = extractMimeType(answer);
  // A login page may itself be the body of a 401.
  if (isLogin && answer.status === 401 && (type === 'text/html' || asksForHttpAuthentication(answer))) return;
  if (answer.status === 403 || answer.status === 429) {
    fail(`The status is ${answer.status}. A bot filter may have refused only the checker.`, 'warning');
  } else if (!isOk(answer)) fail(`The status is ${answer.status}.`);
  else if (!(isLogin ? isPage(type) : isDocument(type))) fail(`Content-Type is ${type}.`);
}
