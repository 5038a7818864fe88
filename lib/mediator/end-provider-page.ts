/** `IdentityProvider.close()` and `resolve()`, and why they may have no effect. */
import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { exceededLimit } from '../shared/protocol/json.ts';
import type { Caller, Environment, ProviderPageEnd } from './environment.ts';

/** The calling document's window, which may have been opened for a login or a continuation. */
export interface OwnWindow {
  /** Ends that login or continuation. False if there is none, or the caller may not end it. */
  endProviderPage(end: ProviderPageEnd, env: Environment): Promise<boolean>;
  findProviderPage(): Promise<{ kind: 'login' | 'continuation'; idpOrigin: string } | undefined>;
}

function describeWrongOrigin({ origin, ancestors }: Caller, idpOrigin: string): string | undefined {
  const other = [origin, ...ancestors].find((candidate) => candidate !== idpOrigin);
  const place = other === origin ? 'on' : 'inside a page on';
  return other && `The caller is ${place} ${other}, and the window was opened for ${idpOrigin}.`;
}

/** https://w3c-fedid.github.io/FedCM/#dom-identityprovider-close */
export async function close(env: Environment, own: OwnWindow): Promise<null> {
  if (await own.endProviderPage({ by: 'close' }, env)) return null;
  const page = await own.findProviderPage();
  const wrongOrigin = page && describeWrongOrigin(env.caller, page.idpOrigin);
  if (wrongOrigin) env.trace.warn('close-ignored', wrongOrigin);
  // A login page cannot tell how it was opened, so calling this in an ordinary tab is no mistake.
  else env.trace.add('note', 'No effect: this is not a login or continuation window.');
  return null;
}

/** https://w3c-fedid.github.io/FedCM/#dom-identityprovider-resolve */
export async function resolve(
  { token, accountId }: CallOf<'resolve'>,
  env: Environment,
  own: OwnWindow,
): Promise<null> {
  const limit = exceededLimit(token);
  if (limit) throw new Failure('argument-too-large', `The token ${limit}.`);
  if (await own.endProviderPage({ by: 'resolve', token, accountId }, env)) return null;
  const page = await own.findProviderPage();
  const detail =
    page?.kind === 'login'
      ? 'This is a login window, which ends with IdentityProvider.close().'
      : page && describeWrongOrigin(env.caller, page.idpOrigin);
  throw new Failure('resolve-outside-continuation', detail);
}
