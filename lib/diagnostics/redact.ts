import { jsonDepth } from '../protocol/json.ts';
import { MAX_JSON_DEPTH } from '../protocol/limits.ts';
import { isObject } from '../protocol/members.ts';
import type { HeaderList, Resource } from '../protocol/wire.ts';

const REDACTED = '[redacted]';
const SECRET_NAME = /token|secret|password|cookie|session|authorization|jwt/i;

const redactPair = (pair: string) => pair.replace(/^(\s*[^=]*=)?.*$/s, `$1${REDACTED}`);
export const redactQuery = (url: string) => url.replace(/[?#].*/s, `?${REDACTED}`);

function redactHeader(name: string, value: string): string {
  if (name === 'cookie') return value.split(';').map(redactPair).join(';');
  if (name === 'set-cookie') return value.replace(/^[^;]*/, redactPair);
  if (name === 'location') return redactQuery(value);
  return SECRET_NAME.test(name) ? REDACTED : value;
}

export const redactHeaders = (headers: HeaderList): HeaderList =>
  headers.map(([name, value]) => [name, redactHeader(name.toLowerCase(), value)]);

/** A provider may put its token under any name, so only what is known to be harmless is kept. */
function redactAssertionMember([name, value]: [string, unknown]): [string, unknown] {
  if (name === 'error') return [name, value];
  return [name, name === 'continue_on' && typeof value === 'string' ? redactQuery(value) : REDACTED];
}

export function redactBody(resource: Resource, text: string): string {
  const credentialed = resource === 'accounts' || resource === 'assertion' || resource === 'disconnect';
  if (!credentialed || text === '') return text;
  try {
    const json: unknown = jsonDepth(text) > MAX_JSON_DEPTH ? undefined : JSON.parse(text);
    if (!isObject(json)) return REDACTED;
    const kept = resource === 'assertion' ? Object.fromEntries(Object.entries(json).map(redactAssertionMember)) : json;
    return JSON.stringify(kept, (name, value) => (SECRET_NAME.test(name) ? REDACTED : value));
  } catch {
    return REDACTED;
  }
}
