/** What a site gets for a sign-in: a signed JWT, perhaps with a fault or in another shape. */
import { randomUUID } from 'node:crypto';
import { CompactSign } from 'jose';
import { type AssertionRequest, type Behaviour, TOKEN_FAULTS, type TokenFault } from './behaviour.ts';
import type { SigningKey } from './signing-key.ts';

const LIFETIME_S = 5 * 60;
/** Verifiers forgive a clock that is off by up to some minutes. */
const EXPIRED_FOR_S = 60 * 60;

const FAULTY_CLAIMS: Record<TokenFault, (now: number) => object> = {
  expired: (now) => ({ iat: now - EXPIRED_FOR_S - LIFETIME_S, exp: now - EXPIRED_FOR_S }),
  'wrong-audience': () => ({ aud: `wrong-audience-${randomUUID()}` }),
  'wrong-nonce': () => ({ nonce: `wrong-nonce-${randomUUID()}` }),
  'bad-signature': () => ({}),
};

function faultFor(request: AssertionRequest, { tokenFault }: Behaviour): TokenFault | undefined {
  const fault = (typeof tokenFault === 'function' ? tokenFault(request) : tokenFault) || undefined;
  if (fault && !TOKEN_FAULTS.includes(fault))
    throw new TypeError(`tokenFault returned "${fault}". The faults are: ${TOKEN_FAULTS.join(', ')}.`);
  return fault;
}

/** The signature keeps its length and encoding, so that only the cryptographic check fails. */
function spoilSignature(jwt: string): string {
  const start = jwt.lastIndexOf('.') + 1;
  const signature = Buffer.from(jwt.slice(start), 'base64url');
  const last = signature.length - 1;
  signature.writeUInt8(signature.readUInt8(last) ^ 1, last);
  return jwt.slice(0, start) + signature.toString('base64url');
}

async function shape(jwt: string, request: AssertionRequest, { shapeToken }: Behaviour): Promise<unknown> {
  if (!shapeToken) return jwt;
  if (shapeToken === 'google') return JSON.stringify({ id_token: jwt });
  const token = await shapeToken(jwt, request);
  if (JSON.stringify(token) === undefined) throw new TypeError('shapeToken must return a JSON value.');
  return token;
}

export async function makeToken(
  request: AssertionRequest,
  behaviour: Behaviour,
  issuer: string,
  { privateKey, publicJwk: { alg, kid } }: SigningKey,
): Promise<unknown> {
  const { accountId, clientId, params } = request;
  const { name, email, claims } = behaviour.accounts.find(({ id }) => id === accountId) ?? {};
  const fault = faultFor(request, behaviour);
  const now = Math.floor(Date.now() / 1000);
  const payload = {
    ...{ iss: issuer, sub: accountId, aud: clientId, iat: now, exp: now + LIFETIME_S },
    ...{ name, email, nonce: params.nonce, scope: params.scope },
    ...claims,
    ...(fault && FAULTY_CLAIMS[fault](now)),
  };
  const jwt = await new CompactSign(new TextEncoder().encode(JSON.stringify(payload)))
    .setProtectedHeader({ alg, kid, typ: 'JWT' })
    .sign(privateKey);
  return shape(fault === 'bad-signature' ? spoilSignature(jwt) : jwt, request, behaviour);
}
