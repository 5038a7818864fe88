import { messageOf } from '../../lib/shared/messages/errors.ts';
import type { Algorithm } from './behaviour.ts';
import { announce, announced, withdraw } from './rotated-keys.ts';
import { loadSharedKeys } from './shared-keys.ts';
import { generateKey, importKey, type PublicJwk, type SigningKey } from './signing-key.ts';

/** The keys that one provider signs with and publishes. Rotation leaves the shared keys alone, as other tests use them. */
export class Keys {
  readonly #shared = loadSharedKeys();
  #rotated?: SigningKey;

  forSigning(algorithm: Algorithm): SigningKey {
    if (this.#rotated?.publicJwk.alg !== algorithm) return this.#shared.keys[algorithm];
    this.#announce(this.#rotated);
    return this.#rotated;
  }

  published(): PublicJwk[] {
    const { keys, folder } = this.#shared;
    const own = [keys.ES256, keys.RS256, this.#rotated].flatMap((key) => key?.publicJwk ?? []);
    const others = folder ? announced(folder).filter(({ kid }) => kid !== this.#rotated?.publicJwk.kid) : [];
    return [...own, ...others];
  }

  rotate(algorithm: Algorithm): void {
    this.endRotation();
    this.#rotated = importKey(generateKey(algorithm), algorithm);
    this.#announce(this.#rotated);
  }

  endRotation(): void {
    if (this.#rotated && this.#shared.folder) withdraw(this.#shared.folder, this.#rotated.publicJwk);
    this.#rotated = undefined;
  }

  #announce({ publicJwk }: SigningKey): void {
    try {
      if (this.#shared.folder) announce(this.#shared.folder, publicJwk);
    } catch (error) {
      process.emitWarning(`Other test providers cannot publish this one's rotated key (${messageOf(error)}).`);
    }
  }
}
