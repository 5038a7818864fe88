/** Whether a provider can be offered, for a call that the user has not asked for. This decides what such a call sends. */
import { Failure } from '../shared/diagnostics/failures.ts';
import { mayPrompt, PRESSED_MS } from './asking.ts';
import type { SignIn } from './environment.ts';
import { fetchProvider } from './fetch-provider.ts';
import { getConnections, getLoginStatus } from './gates.ts';
import { learnStatus } from './learn-status.ts';
import type { Provider } from './provider.ts';
import { forProvider } from './url-gate.ts';
import type { ProviderSource } from './variations.ts';

/** The provider can be offered at once, or once the one promise here has resolved. */
export interface Standing {
  /** It is connected to the site, and is being fetched for an auto re-authentication. */
  returning?: Promise<Provider>;
  /** Its login status is unknown. */
  learning?: Promise<void>;
}

/** Rejects if the provider cannot be offered. It waits for no request. */
export async function findStanding(source: ProviderSource, signIn: SignIn, mayAutoReauthn: boolean): Promise<Standing> {
  const { configURL } = source;
  const idp = new URL(configURL).origin;
  if (mayAutoReauthn && (await getConnections(idp, signIn)).some(({ refusedAt }) => refusedAt === undefined))
    return { returning: fetchProvider(source, signIn, { isForDialog: false }) };

  const { known, loggedOut } = await getLoginStatus(idp, signIn);
  if (loggedOut) throw loggedOut;
  if (!mayPrompt(signIn))
    throw new Failure(
      'silent-not-possible',
      `No account of ${idp} is connected to this site, or the provider refused it.`,
    );
  // An offer that could only lead to an error is not made.
  const refusal = await forProvider(source, signIn).checkUrl(configURL, 'fetch');
  if (refusal) {
    const code = refusal.fault === 'local-network' ? refusal.fault : 'config-not-allowlisted';
    throw new Failure(code, `${configURL}: ${refusal.detail}`);
  }
  return known ? {} : { learning: inTime(learnStatus(source, signIn), idp, signIn) };
}

/** A pressed call does not wait for a slow provider, since its page's user activation would run out. */
async function inTime(learning: Promise<void>, idp: string, { clock, pending, signal }: SignIn): Promise<void> {
  if (pending.asking !== 'pressed') return learning;
  const late = new Failure('idp-status-unknown', `${idp} has not answered within ${PRESSED_MS} ms of the click.`);
  return Promise.race([learning, clock.sleep(PRESSED_MS, signal).then(() => Promise.reject(late))]);
}
