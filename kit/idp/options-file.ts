/** The test provider's options as JSON, from a file or over HTTP. */
import * as v from 'valibot';
import { OriginSchema } from '../../lib/settings/settings.ts';
import { findUnknownName } from '../../lib/text/unknown-name.ts';
import type { Behaviour } from './state.ts';

const text = v.optional(v.string());
const texts = v.optional(v.array(v.string()));

/** Further members are passed on, since a provider may list any. */
const AccountSchema = v.looseObject({
  id: v.string(),
  ...{ name: text, given_name: text, email: text, username: text, tel: text, picture: text },
  ...{ approved_clients: texts, login_hints: texts, domain_hints: texts, label_hints: texts },
});

const BEHAVIOUR = {
  accounts: v.array(AccountSchema),
  clients: v.record(
    v.string(),
    v.array(v.union([v.literal('*'), OriginSchema], 'Expected "*" or an origin such as https://example.com')),
  ),
  // JSON has no undefined.
  error: v.pipe(
    v.nullable(v.string()),
    v.transform((code) => code ?? undefined),
  ),
  continuation: v.boolean(),
  latency: v.pipe(v.number(), v.minValue(0), v.maxValue(600_000)),
  name: v.string(),
  color: v.string(),
  wellKnown: v.picklist(['apex', 'subdomain', 'none']),
  types: v.array(v.string()),
  urlClients: v.boolean(),
};
const AT_START = { ...BEHAVIOUR, port: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(65_535)) };

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position ? ` at line ${json.slice(0, Number(position)).split('\n').length}` : '';
    throw new Error(`It is not valid JSON${line}. Comments and trailing commas are not allowed.`);
  }
}

/** Throws with the member at fault. */
export function parseOptions(json: string, when: 'start' | 'later'): Partial<Behaviour> & { port?: number } {
  const entries = when === 'start' ? AT_START : BEHAVIOUR;
  const given = parseJson(json);
  if (typeof given !== 'object' || !given || Array.isArray(given)) throw new Error('It must be a JSON object.');
  const unknown = findUnknownName(given, Object.keys(entries), 'option');
  if (unknown) throw new Error(unknown);
  const { issues, output } = v.safeParse(v.partial(v.object(entries)), given);
  if (issues) throw new Error(`${v.getDotPath(issues[0])}: ${issues[0].message}.`);
  return output as Partial<Behaviour>;
}
