import type { EdwardsPoint } from '@noble/curves/abstract/edwards.js';
import { bytesToNumberLE } from '@noble/curves/utils.js';
import { concatBytes, ProvenderError, wipe } from '@provender/core/provider';
import { FixedPoint, PUBLIC_KEY_WINDOW } from '../ec/fixed-point.js';
import type { RawKey } from '../raw-keys/key.js';
import type { EdwardsCurve } from './edwards-curves.js';

/** A running hash from noble. */
export interface Hash {
  update(bytes: Uint8Array): Hash;
  digest(): Uint8Array;
  clone(): Hash;
  destroy(): void;
}

/**
 * What Ed25519 and Ed448 differ in. RFC 8032 leaves room in verification, and OpenSSL uses it differently for each:
 * `decode` and `isCommitment` give its verdicts, which are neither of the two that noble offers.
 */
export interface EddsaScheme {
  readonly curve: EdwardsCurve;
  /** The bytes in a key, and in each half of a signature. */
  readonly length: number;
  /** H, with twice that length. */
  hash(): Hash;
  /** Gives nothing for bytes that are no acceptable point. */
  decode(bytes: Uint8Array): EdwardsPoint | undefined;
  /** Whether the R of a signature stands for sB - kA. */
  isCommitment(encoded: Uint8Array, expected: EdwardsPoint): boolean;
}

interface Signer {
  readonly scalar: bigint;
  readonly prefix: Uint8Array;
  readonly pub: Uint8Array;
}

/** RFC 8032, 5.1 and 5.2. `domain` is the output of dom2 or dom4, and `message` that of PH. */
export class Eddsa {
  readonly #scheme: EddsaScheme;

  constructor(scheme: EddsaScheme) {
    this.#scheme = scheme;
  }

  publicOf(priv: Uint8Array): Uint8Array {
    const { prefix, pub } = this.#expand(priv);
    wipe(prefix);
    return pub;
  }

  isPublic(key: RawKey): boolean {
    return key.memo(this.#verifier) !== undefined;
  }

  sign(key: RawKey, domain: Uint8Array, message: Uint8Array): Uint8Array {
    const { Fn } = this.#scheme.curve.load().Point;
    const { scalar, prefix, pub } = key.memo(this.#signer);
    const nonce = this.#hashToScalar(domain, prefix, message);
    const commitment = this.#multiplyBase(nonce);
    const challenge = this.#hashToScalar(domain, commitment, pub, message);
    return concatBytes([commitment, Fn.toBytes(Fn.create(nonce + challenge * scalar))]);
  }

  verify(key: RawKey, domain: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
    const { curve, length, isCommitment } = this.#scheme;
    if (signature.length !== 2 * length) return false;
    const { Point, base } = curve.load();
    const [commitment, s] = [signature.subarray(0, length), bytesToNumberLE(signature.subarray(length))];
    const point = key.memo(this.#verifier);
    if (!point || s >= Point.Fn.ORDER) return false;
    const challenge = this.#hashToScalar(domain, commitment, key.pub, message);
    return isCommitment(commitment, base.use().multiplyUnsafe(s).subtract(point.use().multiplyUnsafe(challenge)));
  }

  readonly #signer = (key: RawKey): Signer => {
    const signer = this.#expand(key.priv);
    // Two signatures of one message under different public keys would reveal the private key.
    if (key.confirmPublic(signer.pub)) return signer;
    wipe(signer.prefix);
    throw new ProvenderError('ERR_KEY_INVALID', "cannot sign: the key's two halves do not belong together.");
  };

  readonly #verifier = (key: RawKey): FixedPoint<EdwardsPoint> | undefined => {
    const point = this.#scheme.decode(key.pub);
    return point && new FixedPoint(point, PUBLIC_KEY_WINDOW);
  };

  #expand(priv: Uint8Array): Signer {
    const { curve, length, hash } = this.#scheme;
    const hashed = hash().update(priv).digest();
    const head = curve.prune(hashed.subarray(0, length));
    const scalar = curve.load().Point.Fn.create(bytesToNumberLE(head));
    wipe(head);
    return { scalar, prefix: hashed.subarray(length), pub: this.#multiplyBase(scalar) };
  }

  #multiplyBase(secret: bigint): Uint8Array {
    return this.#scheme.curve.load().base.use().multiply(secret).toBytes();
  }

  #hashToScalar(...parts: readonly Uint8Array[]): bigint {
    const hashed = parts.reduce((hash, part) => hash.update(part), this.#scheme.hash()).digest();
    const scalar = this.#scheme.curve.load().Point.Fn.create(bytesToNumberLE(hashed));
    wipe(hashed);
    return scalar;
  }
}
