import { isWebOrigin } from '../shared/policy/sites.ts';
import type { Environment, SignIn } from './environment.ts';
import { getConnections } from './gates.ts';
import type { Candidate, Provider } from './provider.ts';

/** Names both causes, since we do not store which of them turned it off. */
const SILENT_ACCESS_OFF =
  'Silent access is off until the next sign-in through the chooser. The site turns it off with preventSilentAccess(), and the user under State.';

/** https://w3c.github.io/webappsec-credential-management/#algorithm-prevent-silent-access */
export async function preventSilentAccess({ caller: { origin }, profile }: Environment) {
  if (isWebOrigin(origin)) await profile.updateSite(origin, (site) => ({ ...site, silentAccess: false }));
  return null;
}

/** Why this call cannot re-authenticate, whatever the accounts turn out to be. */
export async function autoReauthnObstacle(signIn: SignIn) {
  const { call, caller, settings, profile, clock, restedAt } = signIn;
  if (restedAt !== undefined) return 'The call has had a prompt, and has rested while its tab was hidden.';
  if (call.mediation === 'required') return 'Mediation is "required".';
  if (!settings.autoReauthn) return 'Auto re-authentication is turned off in the settings.';
  const [top, rp] = await Promise.all([profile.getSite(caller.topOrigin), profile.getSite(caller.origin)]);
  if ((await getConnections(signIn)).length === 0) return 'No account has signed in to this site through FedCM.';
  if (!rp.silentAccess) return SILENT_ACCESS_OFF;
  if (settings.cooldowns && top.autoReauthnCooldownUntil > clock.now()) {
    return `Auto re-authentication is cooling down until ${new Date(top.autoReauthnCooldownUntil).toISOString()}.`;
  }
  return undefined;
}

/**
 * The one account to sign in with, or why there is none. A provider that got cookies and has no account to offer must
 * be shown to the user, or it could track them unseen. So such a provider rules out auto re-authentication.
 */
export function findAutoReauthnCandidate(providers: readonly Provider[]): Candidate | string {
  if (providers.some(({ mismatch }) => mismatch)) return 'A provider has no account to offer.';
  const [first, ...others] = providers.flatMap(({ candidates }) => candidates).filter((c) => c.eligibleForAutoReauthn);
  // Overrides can lead two entries to one provider, whose account is then on offer twice.
  const isAnother = ({ provider, account }: Candidate) =>
    provider.config.url !== first?.provider.config.url || account.id !== first.account.id;
  if (others.some(isAnother)) return 'More than one connected account is signed in.';
  if (first?.refusedAt !== undefined) return 'The provider refused the connected account the last time.';
  return first ?? 'No connected account is signed in.';
}
