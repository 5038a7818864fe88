/** Checks the test provider's options, whether they come from JavaScript or from JSON. */
import * as v from 'valibot';
import { OriginSchema } from '../../lib/shared/settings.ts';
import { findUnknownName } from '../../lib/shared/text/unknown-name.ts';
import { ALGORITHMS, type Behaviour, DEFAULT_BEHAVIOUR, TOKEN_FAULTS } from './behaviour.ts';

export type StartOptions = Partial<Behaviour> & { port?: number };
export type When = 'start' | 'later';

const text = v.nullish(v.string());
const texts = v.nullish(v.array(v.string()));
/** Valibot takes an array for an object. */
const ObjectSchema = v.custom<Record<string, unknown>>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'Expected an object',
);

const orFunction = (schema: v.GenericSchema) =>
  v.lazy((value) => (typeof value === 'function' ? v.function() : schema));

/** Further members are passed on, since a provider may list any. */
const AccountSchema = v.looseObject({
  id: v.string(),
  ...{ name: text, given_name: text, email: text, username: text, tel: text, picture: text },
  ...{ approved_clients: texts, login_hints: texts, domain_hints: texts, label_hints: texts },
  claims: v.nullish(ObjectSchema),
});

const IssuerSchema = v.pipe(
  v.string(),
  v.check(
    (url) => /^https?:\/\/[^\s?#]+$/.test(url) && URL.canParse(url),
    'Expected a URL with no query or fragment, such as https://accounts.google.com',
  ),
);

/** JSON has no undefined, so null clears an option that has no default. */
const BEHAVIOUR = {
  accounts: v.array(AccountSchema),
  clients: v.pipe(
    ObjectSchema,
    v.record(
      v.string(),
      v.array(v.union([v.literal('*'), OriginSchema], 'Expected "*" or an origin such as https://example.com')),
    ),
  ),
  error: v.nullable(orFunction(v.string())),
  continuation: orFunction(v.boolean()),
  issuer: v.nullable(IssuerSchema),
  algorithm: v.picklist(ALGORITHMS),
  shapeToken: v.nullable(orFunction(v.literal('google', 'Expected "google" or, in JavaScript, a function'))),
  tokenFault: v.nullable(orFunction(v.picklist(TOKEN_FAULTS))),
  latency: v.pipe(v.number(), v.minValue(0), v.maxValue(2 ** 31 - 1)),
  name: v.string(),
  color: v.string(),
  wellKnown: v.picklist(['apex', 'subdomain', 'none']),
  types: v.array(v.string()),
  urlClients: v.boolean(),
  tamper: v.nullable(v.function()),
} satisfies Record<keyof Behaviour, v.GenericSchema>;

/** One from an environment variable is a string. */
const PortSchema = v.custom(
  (port) => ['number', 'string'].includes(typeof port) && /^\d+$/.test(String(port)) && Number(port) <= 65_535,
  'Expected a whole number from 0 to 65535',
);

const ENTRIES = { start: { ...BEHAVIOUR, port: PortSchema }, later: BEHAVIOUR };

export const findUnknownOption = (given: object, when: When) =>
  findUnknownName(given, Object.keys(ENTRIES[when]), 'option');

/** Each starts with the member at fault. */
function findFaults(given: unknown, when: When): string[] {
  const { issues = [] } = v.safeParse(v.pipe(ObjectSchema, v.partial(v.object(ENTRIES[when]))), given);
  return issues.map((issue) => `${v.getDotPath(issue) ?? 'options'}: ${issue.message}.`);
}

export function checkOptions(given: unknown, when: When): asserts given is StartOptions {
  const [fault] = findFaults(given, when);
  if (fault) throw new TypeError(fault);
}

/** With one of these at fault there would be no server, or tokens other than those that the test means. */
const IS_FATAL = /^(options|port|issuer|algorithm|shapeToken|tokenFault|accounts\.\d+\.claims):/;

/** For options from JavaScript. One that is undefined or null goes back to its default. */
export function withOptions(behaviour: Behaviour, given: StartOptions, when: When): Behaviour {
  const faults = findFaults(given, when);
  const fatal = faults.find((fault) => IS_FATAL.test(fault));
  if (fatal) throw new TypeError(fatal);
  // Only warnings, since a script may play a provider with faulty accounts, or pass an object that has other uses too.
  for (const fault of faults) process.emitWarning(`The test provider takes a faulty option as it is. ${fault}`);
  const unknown = findUnknownOption(given, when);
  if (unknown) process.emitWarning(`The test provider ignores an option. ${unknown}`);
  const merged = Object.entries({ ...behaviour, ...given });
  const set = merged.filter(([, value]) => value !== undefined && value !== null);
  return { ...DEFAULT_BEHAVIOUR, ...Object.fromEntries(set) };
}
