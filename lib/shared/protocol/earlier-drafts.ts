import type { JsonObject } from './members.ts';
import type { ProtocolCode, Validation } from './problems.ts';

/** Today's member names, each with the names that earlier drafts gave it. */
const EARLIER_MEMBERS: Record<string, readonly string[]> = {
  id_assertion_endpoint: ['idtoken_endpoint', 'id_token_endpoint'],
  client_metadata_endpoint: ['client_id_metadata_endpoint'],
  login_url: ['signin_url'],
  disconnect_endpoint: ['revocation_endpoint'],
  token: ['id_token'],
  id: ['account_id'],
};

/** Explained in the log but never accepted, because its request format differs from that of `disconnect_endpoint`. */
const RECOGNISED_ONLY = 'revocation_endpoint';
const NEVER_WORKS =
  '"revocation_endpoint" is from an earlier draft, and works under no setting. Today\'s "disconnect_endpoint" takes another request: a POST with client_id and account_hint.';

export const EARLIER_MODES = { button: 'active', widget: 'passive' } as const;
export const EARLIER_METHODS = { recordSignIn: 'logged-in', recordSignOut: 'logged-out' } as const;

export const renamed = (earlier: string, today: string) => `${earlier} is from an earlier draft; today it is ${today}.`;

/**
 * Reads `object[name]`, or its earlier spelling where the settings accept that. An earlier spelling
 * that takes no effect fails with `requiredCode`, or warns if there is none; `refused` then tells the
 * caller that the member's absence has been explained.
 */
export function readRenamedMember(
  object: JsonObject,
  name: string,
  { problems, earlierDrafts }: Validation,
  requiredCode?: ProtocolCode,
): { value: unknown; refused: boolean } {
  const earlier = EARLIER_MEMBERS[name]?.find((key) => Object.hasOwn(object, key));
  if (Object.hasOwn(object, name) || !earlier) return { value: object[name], refused: false };
  const accepted = earlierDrafts && earlier !== RECOGNISED_ONLY;
  const detail = earlier === RECOGNISED_ONLY ? NEVER_WORKS : renamed(`"${earlier}"`, `"${name}"`);
  if (!accepted && requiredCode) problems.fail(requiredCode, detail);
  else if (requiredCode && problems.failsInChromium) problems.failsInChromium('earlier-name', detail);
  else problems.warn('earlier-name', detail);
  return { value: accepted ? object[earlier] : undefined, refused: !accepted };
}

export const EARLIER_LOGIN_HEADERS = ['idp-signin-status', 'signin-status'];

/** Reads `IdP-SignIn-Status: action=…` or `SignIn-Status: action=…; type=idp`. */
export function parseEarlierLoginHeader(name: string, value: string): 'logged-in' | 'logged-out' | undefined {
  const parts = value.split(/[;,]/).map((part) => part.trim().toLowerCase());
  if (name === 'signin-status' && !parts.includes('type=idp')) return undefined;
  if (parts.includes('action=signin')) return 'logged-in';
  return parts.includes('action=signout-all') ? 'logged-out' : undefined;
}
