import { randomUUID } from 'node:crypto';
import { jwtVerify } from 'jose';
import { type Provider, providers } from './config.ts';
import { ExpiringMap } from './expiring-map.ts';
import { Refusal } from './refusal.ts';
import type { Session, User } from './session.ts';

/** The id of the session that each unused nonce was made for. */
const nonces = new ExpiringMap<string>({ minutes: 60 });

function findProvider(providerId: string): Provider {
  const provider = providers.get(providerId);
  if (!provider) throw new Refusal(400, 'That provider is unknown.');
  return provider;
}

/** What the page passes to `navigator.credentials.get()`. */
export function startSignIn(session: Session, providerId: string) {
  const { configURL, clientId, params } = findProvider(providerId);
  const nonce = randomUUID();
  nonces.set(nonce, session.id);
  return { configURL, clientId, params: { ...params, nonce } };
}

async function verify(token: string, provider: Provider, session: Session) {
  const { payload } = await jwtVerify(provider.jwtOf(token), provider.keys, {
    issuer: provider.issuer,
    audience: provider.clientId,
    algorithms: provider.algorithms,
    requiredClaims: ['sub', 'exp', 'nonce'],
    clockTolerance: '1 minute',
  });
  const nonce = String(payload.nonce);
  if (nonces.get(nonce) !== session.id) throw new Error("The nonce is unknown, used, or another session's");
  nonces.delete(nonce);
  return payload;
}

export async function finishSignIn(session: Session, providerId: string, token: string): Promise<User> {
  const provider = findProvider(providerId);
  try {
    const { sub, name, email } = await verify(token, provider, session);
    // `sub` is unique only within one provider.
    return { id: `${providerId}:${sub}`, name: String(name ?? email ?? sub) };
  } catch (error) {
    console.log(`Refused a token for ${provider.name}. ${error}`);
    throw new Refusal(401, 'The shop could not verify the sign-in. Please try again.');
  }
}
