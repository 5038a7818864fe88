/** `IdentityProvider.close()` and `resolve()`. They count only in a tab that was opened for the calling origin. */
import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { exceededLimit } from '../shared/protocol/json.ts';
import type { Caller, Environment, ProviderPage } from './environment.ts';

function describeWrongOrigin({ origin, ancestors }: Caller, { idpOrigin }: ProviderPage): string | undefined {
  const other = [origin, ...ancestors].find((candidate) => candidate !== idpOrigin);
  const place = other === origin ? 'on' : 'inside a page on';
  return other && `The caller is ${place} ${other}, and the window was opened for ${idpOrigin}.`;
}

/** https://w3c-fedid.github.io/FedCM/#dom-identityprovider-close */
export async function close({ caller, findProviderPage, trace }: Environment): Promise<null> {
  const page = await findProviderPage();
  const wrongOrigin = page && describeWrongOrigin(caller, page);
  if (wrongOrigin) trace.warn('close-ignored', wrongOrigin);
  else if (page) page.end({ by: 'close' });
  // A login page cannot tell how it was opened, so calling this in an ordinary tab is no mistake.
  else trace.add('note', 'No effect: this is not a login or continuation window.');
  return null;
}

/** https://w3c-fedid.github.io/FedCM/#dom-identityprovider-resolve */
export async function resolve({ token, accountId }: CallOf<'resolve'>, env: Environment): Promise<null> {
  const limit = exceededLimit(token);
  if (limit) throw new Failure('argument-too-large', `The token ${limit}.`);
  const page = await env.findProviderPage();
  const mistake =
    page?.kind === 'login'
      ? 'This is a login window, which ends with IdentityProvider.close().'
      : page && describeWrongOrigin(env.caller, page);
  if (!page || mistake) throw new Failure('resolve-outside-continuation', mistake);
  page.end({ by: 'resolve', token, accountId });
  return null;
}
