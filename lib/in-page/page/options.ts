/** Turns the arguments of `get()` and its kin into messages, synchronously and in WebIDL order. */
import type { CallOf, Note } from '../../shared/messages/page.ts';
import { EARLIER_MODES, renamed } from '../../shared/protocol/earlier-drafts.ts';
import { MAX_PROVIDERS } from '../../shared/protocol/limits.ts';
import { read, stringify } from './built-ins.ts';
import type { See } from './layout.ts';
import { outrankingTypes } from './other-types.ts';
import {
  any,
  badEnumValue,
  type Convert,
  dictionary,
  domString,
  enumeration,
  executing,
  incomplete,
  isObject,
  Refusal,
  sequence,
  typeError,
  unsupported,
  usvString,
} from './webidl.ts';

export const canParseUrl = URL.canParse;
const signalPrototype = AbortSignal.prototype;
export const GET = executing('get', 'CredentialsContainer');
const NEEDS_PROPOSALS = 'That needs the setting "proposals".';
const OPTIONS = 'IdentityCredentialRequestOptions';
const MODE = `${OPTIONS}Mode`;

/** An `IdentityProviderConfig`, and the reader for the members that `name` adds to it. */
export function providerConfig(name: string, value: unknown, where: string, see: See) {
  see('provider', value);
  const members = dictionary(name, value, where);
  const base = 'IdentityProviderConfig';
  const clientId = members.optional('clientId', usvString, base);
  return { members, clientId, configURL: members.required('configURL', usvString, base) };
}

export function requireClientId(clientId: string | undefined, where: string): string {
  if (clientId === undefined) throw typeError(where, "Missing the provider's clientId.");
  return clientId;
}

/** An item of `fields` is a string. Chromium also takes an object with a `name`. */
const field: Convert<string> = (value, where) =>
  isObject(value) || value === undefined || value === null
    ? dictionary('IdentityProviderField', value, where).required('name', usvString)
    : usvString(value, where);

const provider = (see: See, proposals: boolean) => (value: unknown, where: string) => {
  const { members, ...config } = providerConfig('IdentityProviderRequestOptions', value, where, see);
  return {
    ...config,
    domainHint: members.optional('domainHint', domString),
    fields: members.optional('fields', sequence(field)),
    loginHint: members.optional('loginHint', domString),
    nonce: members.optional('nonce', usvString),
    params: members.optional('params', any),
    type: proposals ? members.optional('type', usvString) : undefined,
  };
};

function mode(notes: Note[], earlierDrafts: boolean): Convert<'active' | 'passive'> {
  return (value, where) => {
    const text = domString(value, where);
    if (text !== 'button' && text !== 'widget') return enumeration(MODE, ['active', 'passive'])(text, where);
    const detail = renamed(`mode: "${text}"`, `"${EARLIER_MODES[text]}"`);
    if (!earlierDrafts)
      throw new Refusal(typeError(where, badEnumValue(MODE, text)).error, 'mode-earlier-name', detail);
    notes.push({ code: 'earlier-name', detail });
    return EARLIER_MODES[text];
  };
}

/**
 * The native `aborted` getter throws for all but a real `AbortSignal`. Unlike `instanceof`, it accepts another frame's.
 */
const abortSignal: Convert<AbortSignal> = (value, where) => {
  try {
    read(signalPrototype, 'aborted', value);
    return value as AbortSignal;
  } catch {
    throw typeError(where, "Failed to convert value to 'AbortSignal'.");
  }
};

/** Chromium ignores `federated` beside `identity`, but converts it first, so a malformed one is still a TypeError. */
const federated: Convert<true> = (value, where) => {
  const members = dictionary('FederatedCredentialRequestOptions', value, where, false);
  for (const key of ['protocols', 'providers']) members.optional(key, sequence(domString));
  return true;
};

/** `identityValue` is `options.identity`, which the caller has read already. */
export function requestOptions(
  options: object,
  identityValue: unknown,
  { earlierDrafts, proposals }: Record<'earlierDrafts' | 'proposals', boolean>,
  see: See,
) {
  const notes: Note[] = [];
  see('options', options);
  see('identity', identityValue);
  const outer = dictionary('CredentialRequestOptions', options, GET);
  const noteOtherType = (detail: string, convert: Convert<unknown>) =>
    outer.optional(detail, convert) && notes.push({ code: 'combined-types', detail });
  noteOtherType('federated', federated);
  const inner = dictionary(OPTIONS, identityValue, outer.at('identity'));
  const contexts = enumeration(`${OPTIONS}Context`, ['signin', 'signup', 'use', 'continue']);
  const context = inner.optional('context', contexts) ?? 'signin';
  inner.optional('mediation', domString);
  const givenMode = inner.optional('mode', mode(notes, earlierDrafts));
  const given = inner.required('providers', sequence(provider(see, proposals)));
  const mediations = enumeration('CredentialMediationRequirement', ['silent', 'optional', 'conditional', 'required']);
  const mediation = outer.optional('mediation', mediations) ?? 'optional';
  noteOtherType('password', any);
  const signal = outer.optional('signal', abortSignal);
  outer.optional('uiMode', enumeration('CredentialUiModeRequirement', ['active', 'immediate', 'passive']));

  if (signal?.aborted) throw signal.reason;
  const [other] = outrankingTypes(options);
  if (other) throw unsupported(`'${other}' takes the place of 'identity', and this browser does not support it.`);
  if (given.length === 0) throw typeError(GET, 'Need at least one identity provider.');
  if (given.length > MAX_PROVIDERS) throw typeError(GET, `More than ${MAX_PROVIDERS} providers are not allowed.`);
  const providers = given.map(({ params, ...rest }, index) => {
    const json = params === undefined ? undefined : `${stringify(params)}`;
    const clientId = requireClientId(rest.clientId, GET);
    const isAny = rest.configURL === 'any';
    if (!clientId || !(isAny ? proposals : canParseUrl(rest.configURL)))
      throw incomplete(
        `Provider ${index + 1} information is incomplete.`,
        isAny && !proposals ? NEEDS_PROPOSALS : stringify({ configURL: rest.configURL, clientId }),
      );
    return { ...rest, clientId, params: json };
  });
  if (mediation === 'conditional') throw unsupported('Conditional mediation is not supported for this credential type');
  if (givenMode === 'active' && providers.length > 1 && !proposals) {
    throw incomplete('Active mode is not currently supported with multiple identity providers.', NEEDS_PROPOSALS);
  }
  if (givenMode === 'active' && mediation === 'silent')
    throw unsupported('mediation:silent is not supported in active mode');
  const call: CallOf<'get'> = { method: 'get', providers, context, mode: givenMode ?? 'passive', mediation, notes };
  return { call, signal };
}
