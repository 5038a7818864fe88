import { Failure } from '../diagnostics/failures.ts';
import type { CredentialData, ProviderOptions } from '../messages/page.ts';
import { withAutoReauthn, withConnection, withoutCooldowns } from '../state/site.ts';
import { autoReauthnObstacle } from './auto-reauthn.ts';
import { awaitDisconnects } from './disconnect.ts';
import type { SignIn } from './environment.ts';
import { fetchIdentityAssertion } from './fetch-identity-assertion.ts';
import { checkPromptCooldown, checkTurnedOn, mayPrompt } from './gates.ts';
import { ProviderList } from './provider-list.ts';
import { type Selection, selectAccount } from './select-account.ts';
import { accountView, loadingView } from './views.ts';

/** https://w3c-fedid.github.io/FedCM/#create-an-identitycredential */
export async function createIdentityCredential(signIn: SignIn): Promise<CredentialData> {
  const { call, plan, caller, profile, clock, ui } = signIn;
  const obstacle = await checkMayStart(signIn);
  // Also if every provider is logged-out, or the page could tell that from the timing and sockets of its next call.
  signIn.prepareToSend?.(signIn.signal);
  if (call.mode === 'active' && plan.mayOpenEarly) ui.show(loadingView(signIn));

  const providers = new ProviderList(await plan.findSources(signIn), signIn, obstacle);
  await providers.settle();
  const selection = await selectAccount(providers, signIn, obstacle);

  const { candidate, isAutoSelected } = selection;
  // The "AutoReauthn" view tells of a sign-in that the user did not ask for. In active mode they did ask.
  ui.show(accountView(isAutoSelected && call.mode === 'passive' ? 'AutoReauthn' : 'Verifying', candidate, signIn));
  const [grant] = await Promise.all([
    fetchIdentityAssertion(selection, signIn),
    profile.updateSite(caller.topOrigin, (site) =>
      isAutoSelected ? withAutoReauthn(site, clock.now()) : withoutCooldowns(site),
    ),
  ]);
  await createConnection(selection, grant.accountId, signIn);
  return { token: grant.token, isAutoSelected, configURL: candidate.provider.options.configURL };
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
  const { caller, profile, clock } = signIn;
  const connection = { rp: caller.origin, idp: candidate.provider.origin, accountId, lastUsed: clock.now() };
  // If the user cleared cookies while the dialog was open, deal with that now. Noticed only at the next call, it would
  // delete the new connection too.
  if (!isAutoSelected) await profile.refresh();
  const origins = [caller.topOrigin, caller.origin, connection.idp];
  await profile.updateSite(caller.topOrigin, (site) => withConnection(site, connection), origins);
  if (!isAutoSelected) await profile.updateSite(caller.origin, (site) => ({ ...site, silentAccess: true }));
}
