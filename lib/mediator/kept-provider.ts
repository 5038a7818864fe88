/** Turns a provider with its accounts into plain data and back, for a call that rests (resting.ts). */
import { Failure } from '../diagnostics/failures.ts';
import type { Login } from '../state/schema.ts';
import type { KeptProvider, SignIn } from './environment.ts';
import { Provider } from './provider.ts';
import type { ProviderSource } from './variations.ts';

const summaryOf = (login: Login | undefined) => `${login?.status} ${login?.at}`;

export async function keepProvider(provider: Provider): Promise<KeptProvider> {
  const { options, config, metadata, candidates, accountIds, pictureUrls, mismatch, origin, signIn } = provider;
  const evidence = mismatch?.evidence;
  return {
    login: summaryOf(await signIn.profile.getLoginStatus(origin)),
    options,
    // These two are large, and have been read.
    config: { ...config, icons: [], json: {} },
    metadata,
    accountIds: accountIds ?? [],
    pictureUrls,
    candidates: candidates.map(({ provider: _, account: { approvedClients: __, ...account }, ...rest }) => ({
      ...rest,
      account,
    })),
    // Not its detail, which may repeat a secret that a new log entry would not know for one.
    mismatch: mismatch && {
      code: mismatch.code,
      status: evidence && 'status' in evidence ? evidence.status : undefined,
    },
  };
}

/** Undefined if nothing was kept of it, or its login status has changed since. It is then fetched as in a new call. */
export async function restoreProvider(source: ProviderSource, signIn: SignIn): Promise<Provider | undefined> {
  const { profile, resumed, trace } = signIn;
  const kept = resumed?.providers.find(
    ({ options }) => options.configURL === source.configURL && options.inPlaceOf === source.inPlaceOf,
  );
  if (!kept) return undefined;
  const provider = new Provider(source, kept.options, kept.config, signIn);
  if (summaryOf(await profile.getLoginStatus(provider.origin)) !== kept.login) return undefined;
  trace.add('note', `The answers of ${provider.origin} are those from before the call rested.`);
  provider.metadata = kept.metadata;
  provider.accountIds = kept.accountIds;
  provider.candidates = kept.candidates.map((candidate) => ({ ...candidate, provider }));
  if (kept.mismatch) {
    const { code, status } = kept.mismatch;
    const answer = status ? { status, headers: [], body: new Uint8Array() } : undefined;
    provider.mismatch = new Failure(code, `${provider.origin}, before the call rested.`, answer);
  }
  provider.fetchPictures(kept.pictureUrls);
  return provider;
}
