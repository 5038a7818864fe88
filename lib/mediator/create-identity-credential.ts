import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { CredentialData } from '../shared/messages/page.ts';
import type { Site } from '../state/schema.ts';
import { withAccountsUrl, withAutoReauthn, withConnection, withoutCooldowns } from '../state/site.ts';
import { autoReauthnObstacle } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import { fetchIdentityAssertion } from './fetch-identity-assertion.ts';
import { namedProvider } from './fetch-provider.ts';
import { checkPromptCooldown, checkTurnedOn } from './gates.ts';
import { makeOffer } from './offer.ts';
import { ProviderList } from './provider-list.ts';
import { urlForPage } from './provider-overrides.ts';
import { checkStillWanted } from './resting.ts';
import { type Selection, selectAccount } from './select-account.ts';
import { accountView } from './views.ts';

/** https://w3c-fedid.github.io/FedCM/#create-an-identitycredential */
export async function createIdentityCredential(signIn: SignIn): Promise<CredentialData> {
  const { call, manner, named, request, trace, variations } = signIn;
  await checkMayStart(signIn);

  // In a person's browser, a passive call starts as an offer, and the providers are fetched only if the user takes it.
  const startsAsOffer = call.mode === 'passive' && !manner.sendsUnasked;
  if (startsAsOffer) await signIn.checkProxy();
  const wildcards = call.providers.filter((entry) => !named.includes(entry));
  const unnamed = wildcards.length > 0 ? await variations?.findUnnamed?.(wildcards, named, signIn) : [];
  const sources = [...named.map((entry) => namedProvider(entry, signIn)), ...(unnamed ?? [])];
  const offer = startsAsOffer ? await makeOffer(sources, signIn) : undefined;

  const list = new ProviderList(sources, offer?.offered, signIn);
  let selection = offer?.auto ? { candidate: offer.auto, isAutoSelected: true } : await selectAccount(list, signIn);
  for (;;) {
    const outcome = await signInWith(selection, signIn);
    if (!(outcome instanceof Failure)) return outcome;
    request.ruleOutAutoReauthn('The user has gone back to the accounts.');
    // If the user closes the list, the page gets the provider's error, as if they had closed the error dialog.
    selection = await request.wait(selectAccount(list, signIn, selection.candidate.provider), outcome);
    trace.retractFailure();
  }
}

async function checkMayStart(signIn: SignIn): Promise<void> {
  const { call, caller, mayPrompt, request, signal, trace, ui } = signIn;
  if (call.mode === 'active') {
    if (!caller.activation) throw new Failure('no-user-activation');
    trace.add('gate', 'The page has user activation.');
  }
  checkTurnedOn(signIn);
  if (call.mode === 'passive') await checkPromptCooldown(signIn);
  await checkStillWanted(signIn);
  const obstacle = await autoReauthnObstacle(signIn);
  if (obstacle && call.mediation === 'silent') throw new Failure('silent-not-possible', obstacle);
  if (obstacle && !mayPrompt) throw new Failure('turned-off', 'Passive prompts are set to "never".');
  signal.throwIfAborted();
  if (mayPrompt && !(await ui.admit())) throw new Failure('too-many-windows');
  if (obstacle) request.ruleOutAutoReauthn(obstacle);
  else trace.add('gate', 'Auto re-authentication is possible.');
}

/** Resolves to the failure if the user goes back from it. */
async function signInWith(selection: Selection, signIn: SignIn): Promise<CredentialData | Failure> {
  const { caller, profile, request, clock, ui } = signIn;
  const { candidate, isAutoSelected } = selection;
  // The "AutoReauthn" view tells of a sign-in that the user did not ask for.
  ui.show(accountView(isAutoSelected && request.asking === 'passive' ? 'AutoReauthn' : 'Verifying', candidate, signIn));
  const [grant] = await Promise.all([
    fetchIdentityAssertion(selection),
    profile.updateSite(caller.topOrigin, (site) =>
      isAutoSelected ? withAutoReauthn(site, clock.now()) : withoutCooldowns(site),
    ),
  ]);
  if (grant instanceof Failure) return grant;
  const connecting = createConnection(selection, grant.accountId, signIn);
  // After an auto re-authentication only the time of last use is new, and later reads wait for that write.
  if (isAutoSelected) connecting.catch(ignore);
  else await connecting;
  return { token: grant.token, isAutoSelected, configURL: urlForPage(candidate.provider.options) };
}

/** https://w3c-fedid.github.io/FedCM/#create-a-connection-between-the-rp-and-the-idp-account */
async function createConnection({ candidate, isAutoSelected }: Selection, accountId: string, signIn: SignIn) {
  const { caller, profile, clock } = signIn;
  const connection = { rp: caller.origin, idp: candidate.provider.origin, accountId, lastUsed: clock.now() };
  // If the user cleared cookies while the dialog was open, deal with that now. Noticed only at the next call, it would
  // delete the new connection too.
  if (!isAutoSelected) await profile.refresh();
  const origins = [caller.topOrigin, caller.origin, connection.idp];
  const { accountsEndpoint } = candidate.provider.config;
  const connect = (site: Site) => withAccountsUrl(withConnection(site, connection), connection, accountsEndpoint);
  await profile.updateSite(caller.topOrigin, connect, origins);
  if (accountId === candidate.account.id) profile.accountNames.note(connection.idp, [candidate.account]);
  if (!isAutoSelected) await profile.updateSite(caller.origin, (site) => ({ ...site, silentAccess: true }));
}
