/**
 * A passive call, until the user asks for it. The offer names the providers that are logged in. It shows no account, so
 * it needs no request. This file has the two cases in which one is sent all the same.
 */
import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import { findAutoReauthnCandidate } from './auto-reauthn.ts';
import type { SignIn } from './environment.ts';
import { fetchProvider } from './fetch-provider.ts';
import { getConnections, getLoginStatus } from './gates.ts';
import { learnStatus } from './learn-status.ts';
import { type Candidate, Provider } from './provider.ts';
import { PRESSED_MS } from './rejection-delay.ts';
import { restWhenHidden } from './resting.ts';
import { forProvider, requireReachable } from './url-gate.ts';
import type { ProviderSource } from './variations.ts';
import { GRACE_MS, Verdicts } from './verdicts.ts';
import { loadingView } from './views.ts';

type Offers = Verdicts<Provider | 'logged-in'>;

/** For a provider that cannot sign the user in unasked. It waits for no request. */
async function judgeByStatus(source: ProviderSource, offers: Offers, signIn: SignIn): Promise<void> {
  const { clock, mayPrompt, request, signal } = signIn;
  const idp = new URL(source.configURL).origin;
  const { known, loggedOut } = await getLoginStatus(idp, signIn);
  if (loggedOut) throw loggedOut;
  const unconnected = `No account of ${idp} is connected to this site, or the provider refused it.`;
  if (!mayPrompt) throw new Failure('silent-not-possible', unconnected);
  // An offer that could only lead to an error is not made.
  await requireReachable(source.configURL, 'fetch', forProvider(source, signIn));
  if (known) return offers.set(source, 'logged-in');

  // A pressed call does not wait for a slow provider, since its page's user activation would run out.
  const late = new Failure('idp-status-unknown', `${idp} has not answered within ${PRESSED_MS} ms of the click.`);
  const limit = request.asking === 'pressed' ? [clock.sleep(PRESSED_MS, signal).then(() => Promise.reject(late))] : [];
  const learning = Promise.race([learnStatus(source, signIn), ...limit]).then(() => 'logged-in' as const);
  offers.follow(source, learning);
}

/**
 * Resolves to the providers that the user has asked for, or to an account for auto re-authentication and its provider.
 * Throws the first provider's failure if there can be neither.
 */
export async function makeOffer(
  sources: ProviderSource[],
  signIn: SignIn,
): Promise<{ offered: ProviderSource[]; auto?: Candidate }> {
  const { clock, mayPrompt, request, signal, trace, ui } = signIn;
  // A pressed call opens its window first, as an active one does.
  const isUnasked = request.asking === 'passive';
  const mayBeAuto = () => isUnasked && !request.obstacle;
  const connections = mayBeAuto() ? await getConnections(signIn) : [];
  const returning = sources.filter(({ configURL }) =>
    connections.some(({ idp, refusedAt }) => idp === new URL(configURL).origin && refusedAt === undefined),
  );
  let isOpen = true;
  const offers: Offers = new Verdicts(sources, signIn, () => isOpen);
  const judge = (source: ProviderSource) =>
    returning.includes(source)
      ? offers.follow(source, fetchProvider(source, signIn, { isForDialog: false }))
      : judgeByStatus(source, offers, signIn).catch((error) => offers.set(source, Failure.from(error)));
  await Promise.all(sources.map(judge));

  // For so long, an offer waits for a provider that may make it needless.
  let grace: Promise<unknown> | undefined;
  if (returning.length > 0) grace = clock.sleep(GRACE_MS, signal).then(() => (grace = undefined), ignore);
  let resting: Promise<void> | undefined;
  try {
    for (;;) {
      if (mayBeAuto() && returning.every(offers.of)) {
        const auto = findAutoReauthnCandidate(offers.ready.filter((offer) => offer instanceof Provider));
        if (typeof auto !== 'string') return { offered: [auto.provider.source], auto };
        request.ruleOutAutoReauthn(auto);
      }
      const offered = offers.readySources;
      if (offered.length > 0 && mayPrompt && !(mayBeAuto() && grace)) {
        const opened = ui.offer(loadingView(signIn, offered), offers).then(() => true);
        if (isUnasked && !resting) trace.add('note', 'Nothing more is sent until the user opens the prompt.');
        resting ??= restWhenHidden(offers, signIn).catch(ignore);
        if (!(await request.wait(Promise.race([opened, offers.changed])))) continue;
        if (isUnasked) request.ruleOutAutoReauthn('The user has been asked.');
        return { offered };
      }
      ui.withdraw();
      if (!offers.isComplete) await request.wait(Promise.race([offers.changed, grace ?? offers.changed]));
      else throw offered.length > 0 ? new Failure('silent-not-possible', request.obstacle) : offers.firstFailure;
    }
  } finally {
    isOpen = false;
  }
}
