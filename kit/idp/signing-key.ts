import { createHash, createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import type { JWK } from 'jose';
import type { Algorithm } from './behaviour.ts';

export type PublicJwk = JWK & { kid: string; alg: Algorithm };

export interface SigningKey {
  privateKey: KeyObject;
  publicJwk: PublicJwk;
}

const RSA_BITS = 2048;

/** Returns the private key as PEM. */
export function generateKey(algorithm: Algorithm): string {
  const publicKeyEncoding = { type: 'spki', format: 'pem' } as const;
  const privateKeyEncoding = { type: 'pkcs8', format: 'pem' } as const;
  return algorithm === 'ES256'
    ? generateKeyPairSync('ec', { namedCurve: 'P-256', publicKeyEncoding, privateKeyEncoding }).privateKey
    : generateKeyPairSync('rsa', { modulusLength: RSA_BITS, publicKeyEncoding, privateKeyEncoding }).privateKey;
}

/** Throws unless `pem` is a private key for that algorithm. */
export function importKey(pem: string, alg: Algorithm): SigningKey {
  const privateKey = createPrivateKey(pem);
  const { namedCurve, modulusLength = 0 } = privateKey.asymmetricKeyDetails ?? {};
  if (alg === 'ES256' ? namedCurve !== 'prime256v1' : modulusLength < RSA_BITS) throw new Error(`Not a key for ${alg}`);
  const publicKey = createPublicKey(privateKey);
  // In hex, since it also names a file where case may not count.
  const kid = createHash('sha256')
    .update(publicKey.export({ type: 'spki', format: 'der' }))
    .digest('hex')
    .slice(0, 32);
  return { privateKey, publicJwk: { ...publicKey.export({ format: 'jwk' }), kid, alg, use: 'sig' } };
}
