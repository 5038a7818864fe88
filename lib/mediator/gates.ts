/** The checks that come before any fetch. */
import { Failure } from '../shared/diagnostics/failures.ts';
import { blockingDirective } from '../shared/policy/csp.ts';
import { isWebOrigin } from '../shared/policy/sites.ts';
import { isPotentiallyTrustworthy } from '../shared/protocol/urls.ts';
import { isTurnedOff, type Settings } from '../shared/settings.ts';
import type { Caller, Environment } from './environment.ts';
import { type Answering, applyOverride } from './provider-overrides.ts';

export function checkDocument({ caller, trace }: Environment): void {
  if (caller.policyDenial) throw new Failure('permissions-policy', caller.policyDenial);
  if (!isWebOrigin(caller.origin) || !isWebOrigin(caller.topOrigin)) throw new Failure('opaque-origin');
  if (caller.lostPolicy) throw new Failure('policy-not-kept', caller.lostPolicy);
  trace.add('gate', 'The permissions policy allows the call.');
}

const MESSAGE_PREFIXES = {
  get: "Failed to execute 'get' on 'CredentialsContainer': ",
  disconnect: '',
  getUserInfo: "Failed to execute 'getUserInfo' on 'IdentityProvider': ",
};

/** Judges the page's config URL, and returns the provider that answers for it. Its URLs are in canonical form. */
export function checkConfigUrl(
  method: keyof typeof MESSAGE_PREFIXES,
  configURL: string,
  { caller, settings, trace }: Environment,
): Answering {
  const url = URL.parse(configURL);
  if (!url) throw new Failure('provider-incomplete', 'The configURL cannot be parsed.');
  if (!isPotentiallyTrustworthy(url)) throw new Failure('idp-not-trustworthy', url.href);
  const directive = blockingDirective(caller.connectDirectives, url, caller.origin);
  if (directive) {
    // Google's sign-in script looks for Chromium's wording. The message gives nothing away, since a page knows its own
    // policy.
    const pageMessage = `${MESSAGE_PREFIXES[method]}Refused to connect to '${url.href}' because it violates the document's Content Security Policy.`;
    throw Object.assign(new Failure('csp-connect-src', `${url.href} does not match "${directive}".`), { pageMessage });
  }
  trace.add('gate', `The Content Security Policy allows ${url.href}.`);
  const provider = applyOverride({ configURL: url.href }, settings);
  if (provider.inPlaceOf)
    trace.add('note', `${provider.configURL} answers in place of ${url.href}, by the setting providerOverrides.`);
  return provider;
}

export function turnedOffFailure(caller: Caller, settings: Settings): Failure | undefined {
  const off = [caller.topOrigin, caller.origin].find((origin) => isTurnedOff(settings, origin));
  return off ? new Failure('turned-off', `FedCM is off on ${off}.`) : undefined;
}

export function checkTurnedOn({ caller, settings }: Environment): void {
  const failure = turnedOffFailure(caller, settings);
  if (failure) throw failure;
}

export async function checkPromptCooldown({ caller, settings, profile, clock, trace }: Environment) {
  const { promptCooldownUntil: until, dismissals } = await profile.getSite(caller.topOrigin);
  if (settings.cooldowns && until > clock.now()) {
    const end = new Date(until).toISOString();
    throw new Failure('cooldown', `It lasts until ${end}, after dismissal ${dismissals} on ${caller.topOrigin}.`);
  }
  trace.add('gate', 'No cooldown applies.');
}

/** Those of `rp` under the caller's top-level origin. A pair whose `disconnect()` is under way counts as disconnected. */
export async function getConnections({ caller, disconnects, profile }: Environment, idp?: string, rp = caller.origin) {
  const isOurs = (other: Environment) =>
    other.profile === profile && other.caller.topOrigin === caller.topOrigin && other.caller.origin === rp;
  const leaving = [...disconnects].flatMap(([other, origin]) => (isOurs(other) ? origin : []));
  const { connections } = await profile.getSite(caller.topOrigin);
  return connections.filter((one) => one.rp === rp && one.idp === (idp ?? one.idp) && !leaving.includes(one.idp));
}

/** `known` is false if the status is unknown. `loggedOut` is set if it is logged-out, and is the failure to report. */
export async function getLoginStatus(idp: string, { profile, trace }: Environment) {
  const login = await profile.getLoginStatus(idp);
  trace.add('gate', `The login status of ${idp} is ${login?.status ?? 'unknown'}.`);
  if (login?.status !== 'logged-out') return { known: login !== undefined };
  const code = login.source === 'accounts-fetch' ? 'idp-logged-out-by-failed-fetch' : 'idp-logged-out';
  return {
    known: true,
    loggedOut: new Failure(code, `${idp} has been logged-out since ${new Date(login.at).toISOString()}.`),
  };
}
