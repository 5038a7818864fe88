import { ignore } from '../async/ignore.ts';
import { Failure } from '../diagnostics/failures.ts';
import type { CredentialData, ProviderOptions } from '../messages/page.ts';
import type { Site } from '../state/schema.ts';
import { withAccountsUrl, withAutoReauthn, withConnection, withoutCooldowns } from '../state/site.ts';
import { autoReauthnObstacle } from './auto-reauthn.ts';
import { awaitDisconnects } from './disconnect.ts';
import type { SignIn } from './environment.ts';
import { fetchIdentityAssertion } from './fetch-identity-assertion.ts';
import { checkPromptCooldown, checkTurnedOn, getConnections, mayPrompt } from './gates.ts';
import { ProviderList } from './provider-list.ts';
import { urlForPage } from './provider-overrides.ts';
import { checkStillWanted, type Rest, restWhenHidden } from './resting.ts';
import { type Selection, selectAccount } from './select-account.ts';
import { accountView, loadingView, unusableView } from './views.ts';

/** The first requests to connected providers need no preparation, which would only slow them down. */
const HEAD_START_MS = 30;

/** https://w3c-fedid.github.io/FedCM/#create-an-identitycredential */
export async function createIdentityCredential(signIn: SignIn, rest: (why: Rest) => void): Promise<CredentialData> {
  const { call, plan, pending, ui } = signIn;
  const obstacle = await checkMayStart(signIn);
  pending.mayAutoReauthn = !obstacle;
  await prepareToSend(signIn);
  if (call.mode === 'active' && plan.mayOpenEarly) ui.show(loadingView(signIn));

  const providers = new ProviderList(await plan.findSources(signIn), signIn, obstacle);
  await providers.settle().catch((error) => {
    // For any failure, and not only an outage. The page can tell whether a window stays, and would learn the difference.
    if (call.mode === 'active' && plan.mayOpenEarly) ui.closeWith(unusableView(Failure.from(error), signIn));
    throw error;
  });

  restWhenHidden(providers, signIn, rest).catch(ignore);
  let selection = await selectAccount(providers, signIn, obstacle);
  for (;;) {
    const outcome = await signInWith(selection, signIn);
    if (!(outcome instanceof Failure)) return outcome;
    selection = await selectAfterError(outcome, providers, signIn);
  }
}

/** Also if every provider is logged-out, or the page could tell that from the timing and sockets of its next call. */
async function prepareToSend(signIn: SignIn): Promise<void> {
  const { call, plan, clock, signal } = signIn;
  const prepare = () => signIn.prepareToSend?.(signal);
  const connections = await Promise.all(plan.named.map((entry) => getConnections(originOf(entry), signIn)));
  const isReturning = connections.filter(({ length }) => length > 0).length === call.providers.length;
  if (isReturning) clock.sleep(HEAD_START_MS, signal).then(prepare, ignore);
  else prepare();
}

/** If the user closes the list, the page gets the provider's error, as if they had closed the error dialog. */
async function selectAfterError(failure: Failure, providers: ProviderList, signIn: SignIn): Promise<Selection> {
  const selection = await selectAccount(providers, signIn, 'The user has gone back to the accounts.').catch((error) => {
    throw signIn.signal.reason?.code === 'dismissed' ? failure : error;
  });
  signIn.trace.retractFailure();
  return selection;
}

/** Resolves to the failure if the user goes back from it. */
async function signInWith(selection: Selection, signIn: SignIn): Promise<CredentialData | Failure> {
  const { call, caller, profile, clock, ui } = signIn;
  const { candidate, isAutoSelected } = selection;
  // The "AutoReauthn" view tells of a sign-in that the user did not ask for. In active mode they did ask.
  ui.show(accountView(isAutoSelected && call.mode === 'passive' ? 'AutoReauthn' : 'Verifying', candidate, signIn));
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
