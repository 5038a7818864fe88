import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { CredentialData, ProviderOptions } from '../shared/messages/page.ts';
import type { Site } from '../state/schema.ts';
import { withAccountsUrl, withAutoReauthn, withConnection, withoutCooldowns } from '../state/site.ts';
import { actsAsChromium, mayPrompt } from './asking.ts';
import { autoReauthnObstacle } from './auto-reauthn.ts';
import { awaitDisconnects } from './disconnect.ts';
import type { SignIn } from './environment.ts';
import { fetchIdentityAssertion } from './fetch-identity-assertion.ts';
import { checkPromptCooldown, checkTurnedOn } from './gates.ts';
import { makeOffer } from './offer.ts';
import { ProviderList } from './provider-list.ts';
import { urlForPage } from './provider-overrides.ts';
import { checkStillWanted } from './resting.ts';
import { type Selection, selectAccount } from './select-account.ts';
import type { ProviderSource, ProviderSources } from './variations.ts';
import { accountView, loadingView, unusableView } from './views.ts';

/** https://w3c-fedid.github.io/FedCM/#create-an-identitycredential */
export async function createIdentityCredential(signIn: SignIn): Promise<CredentialData> {
  const { call, plan, pending } = signIn;
  const obstacle = await checkMayStart(signIn);
  pending.mayAutoReauthn = !obstacle;
  const sources = await plan.findSources(signIn);

  // In a person's browser, a passive call starts as an offer, and the providers are fetched only if the user takes it.
  const startsAsOffer = call.mode === 'passive' && !actsAsChromium(signIn);
  const offer = startsAsOffer ? await makeOffer(sources, signIn, obstacle) : undefined;
  let providers: ProviderList | undefined;
  async function select(whyNotAuto: string | undefined): Promise<Selection> {
    providers ??= await fetchProviders(sources, offer?.offered, signIn, whyNotAuto);
    return selectAccount(providers, signIn, whyNotAuto);
  }

  const hasSeenOffer = offer && pending.asking === 'passive';
  let selection = offer?.auto
    ? { candidate: offer.auto, isAutoSelected: true }
    : await select(obstacle ?? (hasSeenOffer ? 'The user has been asked.' : undefined));
  for (;;) {
    const outcome = await signInWith(selection, signIn);
    if (!(outcome instanceof Failure)) return outcome;
    // If the user closes the list, the page gets the provider's error, as if they had closed the error dialog.
    selection = await select('The user has gone back to the accounts.').catch((error) => {
      throw signIn.signal.reason?.code === 'dismissed' ? outcome : error;
    });
    signIn.trace.retractFailure();
  }
}

/** Resolves once there is enough to show. `offered` is set if the call began as an offer, which the user has taken. */
async function fetchProviders(
  sources: ProviderSources,
  offered: ProviderSource[] | undefined,
  signIn: SignIn,
  obstacle: string | undefined,
): Promise<ProviderList> {
  const { call, plan, ui } = signIn;
  const loading = offered || (call.mode === 'active' && plan.mayOpenEarly) ? loadingView(signIn, offered) : undefined;
  if (loading) ui.show(loading);
  const wanted = offered ?? (actsAsChromium(signIn) ? [] : [...sources.first, ...(sources.deferred ?? [])]);
  const providers = new ProviderList(sources, wanted, signIn, obstacle);
  await providers.settle().catch((error) => {
    // For any failure, and not only an outage. The page can tell whether a window stays, and would learn the difference.
    if (loading) ui.closeWith(unusableView(Failure.from(error), loading));
    throw error;
  });
  return providers;
}

/** Resolves to the failure if the user goes back from it. */
async function signInWith(selection: Selection, signIn: SignIn): Promise<CredentialData | Failure> {
  const { caller, pending, profile, clock, ui } = signIn;
  const { candidate, isAutoSelected } = selection;
  // The "AutoReauthn" view tells of a sign-in that the user did not ask for.
  ui.show(accountView(isAutoSelected && pending.asking === 'passive' ? 'AutoReauthn' : 'Verifying', candidate, signIn));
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

const originOf = ({ configURL }: ProviderOptions) => new URL(configURL).origin;

/** Returns what rules out auto re-authentication, if anything does. */
async function checkMayStart(signIn: SignIn): Promise<string | undefined> {
  const { call, plan, caller, signal, trace, ui } = signIn;
  if (call.mode === 'active') {
    if (!caller.activation) throw new Failure('no-user-activation');
    trace.add('gate', 'The page has user activation.');
  }
  checkTurnedOn(signIn);
  if (call.mode === 'passive') await checkPromptCooldown(signIn);
  await checkStillWanted(signIn);
  const idps = plan.named.length === call.providers.length ? plan.named.map(originOf) : undefined;
  const isSettled = await awaitDisconnects(caller.origin, idps, signIn);
  const obstacle = isSettled ? await autoReauthnObstacle(signIn) : 'A disconnect() is still pending.';
  if (obstacle && call.mediation === 'silent') throw new Failure('silent-not-possible', obstacle);
  if (obstacle && !mayPrompt(signIn)) throw new Failure('turned-off', 'Passive prompts are set to "never".');
  signal.throwIfAborted();
  if (mayPrompt(signIn) && !(await ui.admit())) throw new Failure('too-many-windows');
  trace.add('gate', obstacle ? `No auto re-authentication. ${obstacle}` : 'Auto re-authentication is possible.');
  return obstacle;
}

/** https://w3c-fedid.github.io/FedCM/#create-a-connection-between-the-rp-and-the-idp-account */
async function createConnection({ candidate, isAutoSelected }: Selection, accountId: string, signIn: SignIn) {
  const { caller, profile, accountNames, clock } = signIn;
  const connection = { rp: caller.origin, idp: candidate.provider.origin, accountId, lastUsed: clock.now() };
  // If the user cleared cookies while the dialog was open, deal with that now. Noticed only at the next call, it would
  // delete the new connection too.
  if (!isAutoSelected) await profile.refresh();
  const origins = [caller.topOrigin, caller.origin, connection.idp];
  const { accountsEndpoint } = candidate.provider.config;
  const connect = (site: Site) => withAccountsUrl(withConnection(site, connection), connection, accountsEndpoint);
  await profile.updateSite(caller.topOrigin, connect, origins);
  if (accountId === candidate.account.id) accountNames.note(connection.idp, [candidate.account]);
  if (!isAutoSelected) await profile.updateSite(caller.origin, (site) => ({ ...site, silentAccess: true }));
}
