/** The providers that a call's entries come to. */
import type { Failure } from '../diagnostics/failures.ts';
import type { ProviderOptions } from '../messages/page.ts';
import type { Environment, SignIn } from './environment.ts';
import type { UnnamedProvider } from './variations.ts';

export interface Source extends UnnamedProvider {
  isUnnamed: boolean;
}

export interface Sources {
  /** Those that the site has named, or that have signed the user in to it. */
  known: Source[];
  /** The rest. Absent if the call has no stand-in. */
  unknown?: Source[];
  none?: Failure;
}

export const isStandIn = (entry: ProviderOptions, { variations }: Environment) =>
  variations?.unnamed?.isStandIn(entry) === true;

export const namedIn = (entries: ProviderOptions[], env: Environment) =>
  entries.filter((entry) => !isStandIn(entry, env));

export async function findSources(signIn: SignIn): Promise<Sources> {
  const { call, caller, profile, trace, variations } = signIn;
  const named = namedIn(call.providers, signIn).map((options) => ({
    configURL: options.configURL,
    isUnnamed: false,
    optionsFor: () => options,
  }));
  const standIns = call.providers.filter((entry) => isStandIn(entry, signIn));
  if (!variations?.unnamed || standIns.length === 0) return { known: named };

  trace.keepDiscreet();
  const [found, { connections }] = await Promise.all([
    variations.unnamed.find(standIns, signIn),
    profile.getSite(caller.topOrigin),
  ]);
  // To refuse a provider that is both named and found would tell the site so.
  const others = found
    .filter(({ configURL }) => named.every((other) => other.configURL !== configURL))
    .map((provider) => ({ ...provider, isUnnamed: true }));
  const isConnected = ({ configURL }: Source) =>
    connections.some(({ rp, idp }) => rp === caller.origin && idp === new URL(configURL).origin);
  return {
    known: [...named, ...others.filter(isConnected)],
    unknown: others.filter((source) => !isConnected(source)),
    none: variations.unnamed.none(),
  };
}
