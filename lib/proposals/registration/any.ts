/**
 * Calls with `configURL: "any"`, which asks for the registered providers. This file keeps the site from learning
 * which there are, or whether there are any, until the user has picked an account.
 */

import type { Environment } from '../../mediator/environment.ts';
import type { Entry, ProviderSource } from '../../mediator/variations.ts';
import { type Code, Failure } from '../../shared/diagnostics/failures.ts';
import { isPotentiallyTrustworthy } from '../../shared/protocol/urls.ts';
import { registeredProvider } from './registered-provider.ts';

/** These failures come after the user's pick or from the page's own abort, so they give no provider away. */
const isSafeToPrint = (code: Code) => /^(assertion-|continuation-|aborted$)/.test(code);

async function findRegisteredUrls({ caller, profile, trace }: Environment): Promise<string[]> {
  // By choosing what its list allows, a page could find out a registered URL piece by piece.
  if (caller.connectionAllowlists.length > 0) {
    trace.add('gate', 'A page with a Connection-Allowlist gets no registered provider.');
    return [];
  }
  const all = (await profile.getRegistrations()).map(({ configUrl }) => configUrl);
  // `register()` needs a secure context, but imported state may hold any URL.
  const urls = all.filter((url) => isPotentiallyTrustworthy(new URL(url)));
  trace.add('gate', `Registered providers: ${urls.length}.`);
  return urls;
}

export async function findRegistered(wildcards: Entry[], named: Entry[], env: Environment): Promise<ProviderSource[]> {
  // A warning or a cause in the page's console could name a registered provider.
  env.trace.console.withhold({ except: isSafeToPrint });
  // One that the site also names counts as named. Refusing it as a duplicate would reveal that it is registered.
  const urls = (await findRegisteredUrls(env)).filter((url) =>
    named.every(({ configURL, inPlaceOf }) => configURL !== url && inPlaceOf !== url),
  );
  if (urls.length + named.length === 0) throw new Failure('no-registered-provider');
  return urls.map((url) => registeredProvider(url, wildcards, env));
}
