import type { EdwardsPoint } from '@noble/curves/abstract/edwards.js';
import { sha512 } from '@noble/hashes/sha2.js';
import { shake256 } from '@noble/hashes/sha3.js';
import { timingSafeEqual } from '@provender/core/provider';
import type { EddsaScheme, Hash } from './eddsa.js';
import { type EdwardsCurve, edwards448, edwards25519 } from './edwards-curves.js';

/** A variant of RFC 8032, 5, under the name that the param "instance" gives it. */
export interface Instance {
  readonly name: string;
  /** PH is a hash and not the identity. */
  readonly isPrehashed: boolean;
  readonly context: 'none' | 'optional' | 'required';
}

/** A type of EdDSA key. Its first instance is the default. */
export interface EddsaFamily extends EddsaScheme {
  readonly names: readonly [name: string, oid: string];
  readonly bits: number;
  readonly securityBits: number;
  /** The text that begins dom2 or dom4. */
  readonly domainLabel: string;
  readonly instances: readonly Instance[];
  /** PH, with 64 bytes of output. */
  prehash(): Hash;
}

function decodePoint(curve: EdwardsCurve, bytes: Uint8Array, allowsUnreduced: boolean): EdwardsPoint | undefined {
  const { Point } = curve.load();
  try {
    return Point.fromBytes(bytes, allowsUnreduced);
  } catch {
    return undefined;
  }
}

/** Any encoding of the public key will do, but R must be exactly that of sB - kA, with no cofactor. */
export const ed25519: EddsaFamily = {
  names: ['ED25519', '1.3.101.112'],
  bits: 256,
  securityBits: 128,
  curve: edwards25519,
  length: 32,
  domainLabel: 'SigEd25519 no Ed25519 collisions',
  instances: [
    { name: 'Ed25519', isPrehashed: false, context: 'none' },
    { name: 'Ed25519ph', isPrehashed: true, context: 'optional' },
    { name: 'Ed25519ctx', isPrehashed: false, context: 'required' },
  ],
  hash: () => sha512.create(),
  prehash: () => sha512.create(),
  decode: (bytes) => decodePoint(edwards25519, bytes, true),
  isCommitment: (encoded, expected) => timingSafeEqual(encoded, expected.toBytes()),
};

function decode448(bytes: Uint8Array): EdwardsPoint | undefined {
  const point = decodePoint(edwards448, bytes, false);
  return point?.X === 0n ? undefined : point;
}

/** Encodings must be reduced and x not 0, but the two sides may differ by a point of small order. */
export const ed448: EddsaFamily = {
  names: ['ED448', '1.3.101.113'],
  bits: 456,
  securityBits: 224,
  curve: edwards448,
  length: 57,
  domainLabel: 'SigEd448',
  instances: [
    { name: 'Ed448', isPrehashed: false, context: 'optional' },
    { name: 'Ed448ph', isPrehashed: true, context: 'optional' },
  ],
  hash: () => shake256.create({ dkLen: 114 }),
  prehash: () => shake256.create({ dkLen: 64 }),
  decode: decode448,
  isCommitment: (encoded, expected) => decode448(encoded)?.subtract(expected).isSmallOrder() ?? false,
};
