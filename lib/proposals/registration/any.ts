/**
 * Calls with `configURL: "any"`, which asks for the registered providers. This file keeps the site from learning
 * which there are, or whether there are any, until the user has picked an account.
 */

import type { Environment } from '../../mediator/environment.ts';
import { checkNamedEntry, namedProvider, planNamedProviders } from '../../mediator/named-providers.ts';
import type { Entry, ProviderPlan, ProviderSource, ProviderSources } from '../../mediator/variations.ts';
import { type Code, Failure } from '../../shared/diagnostics/failures.ts';
import type { ProviderOptions } from '../../shared/messages/page.ts';
import { isPotentiallyTrustworthy } from '../../shared/protocol/urls.ts';
import { registeredProvider } from './registered-provider.ts';

const isAny = ({ configURL }: ProviderOptions) => configURL === 'any';

/** These failures come after the user's pick or from the page's own abort, so they give no provider away. */
const isSafeToPrint = (code: Code) => /^(assertion-|continuation-|aborted$)/.test(code);

/** `connect-src` does not apply to "any": the site cannot list providers it does not know, and a violation names one. */
export const checkEntry = (entry: ProviderOptions, env: Environment) =>
  isAny(entry) ? entry : checkNamedEntry(entry, env);

export function planProviders(entries: Entry[]): ProviderPlan<Environment> {
  if (!entries.some(isAny)) return planNamedProviders(entries);
  const named = entries.filter((entry) => !isAny(entry));
  return {
    named,
    // The page could time how long a loading window stays, and so learn whether any provider is registered.
    // That window could not name the registered providers yet, either.
    mayOpenEarly: false,
    // A quick rejection would tell the page that none is registered.
    alwaysDelaysRejection: true,
    findSources: (env) => findSources(named, entries.filter(isAny), env),
  };
}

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

async function findSources(named: Entry[], anyEntries: ProviderOptions[], env: Environment): Promise<ProviderSources> {
  const { caller, profile, trace } = env;
  // A warning or a cause in the page's console could name a registered provider.
  trace.withholdFromConsole({ except: isSafeToPrint });
  const [urls, { connections }] = await Promise.all([findRegisteredUrls(env), profile.getSite(caller.topOrigin)]);
  // One that the site also names counts as named. Refusing it as a duplicate would reveal that it is registered.
  const registered = urls
    .filter((url) => named.every(({ configURL, inPlaceOf }) => configURL !== url && inPlaceOf !== url))
    .map((url) => registeredProvider(url, anyEntries, env));
  const isConnected = ({ configURL }: ProviderSource) =>
    connections.some(({ rp, idp }) => rp === caller.origin && idp === new URL(configURL).origin);
  // The site knows the providers that have signed the user in to it. Whether and when auto re-authentication
  // succeeds must not depend on the others, or it would tell the site of them.
  return {
    first: [...named.map((options) => namedProvider(options, env)), ...registered.filter(isConnected)],
    deferred: registered.filter((source) => !isConnected(source)),
    failureIfNone: new Failure('no-registered-provider'),
  };
}
