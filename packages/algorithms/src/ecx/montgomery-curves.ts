import type { EdwardsPoint } from '@noble/curves/abstract/edwards.js';
import { pow } from '@noble/curves/abstract/modular.js';
import { type MontgomeryECDH, montgomery } from '@noble/curves/abstract/montgomery.js';
import { randomBytes } from '@provender/core';
import { ProvenderError } from '@provender/core/provider';
import type { DhGroup, DhkemSuite } from '../dhkem/suite.js';
import { type EdwardsCurve, edwards448, edwards25519 } from './edwards-curves.js';

/** A function of RFC 7748, with its DHKEM. */
export interface MontgomeryCurve extends DhkemSuite {
  readonly names: readonly string[];
  readonly bits: number;
  readonly securityBits: number;
}

/** The u of an Edwards point's image, as a numerator and a denominator: RFC 7748, 4. */
type Mapping = (point: EdwardsPoint) => readonly [bigint, bigint];

function dhGroup(type: 'x25519' | 'x448', length: number, edwards: EdwardsCurve, toU: Mapping): DhGroup {
  const { p, prune } = edwards;
  const invert = (value: bigint): bigint => pow(value, p - 2n, p);
  // The Edwards generator has a table of multiples, which a ladder cannot use.
  function scalarMultBase(scalar: bigint): bigint {
    const { Point, base } = edwards.load();
    const reduced = Point.Fn.create(scalar);
    if (reduced === 0n) return 0n;
    const [numerator, denominator] = toU(base.use().multiply(reduced));
    return numerator * invert(denominator);
  }
  let loaded: MontgomeryECDH | undefined;
  const load = (): MontgomeryECDH =>
    (loaded ??= montgomery({
      P: p,
      type,
      adjustScalarBytes: (bytes) => prune(bytes) as Uint8Array<ArrayBuffer>,
      powPminus2: invert,
      scalarMultBase,
    }));
  function refusingZero(compute: () => Uint8Array): Uint8Array {
    try {
      return compute();
    } catch {
      const message = `the ${type.toUpperCase()} result is all zeros, so one of the keys has small order. Do not use it.`;
      throw new ProvenderError('ERR_KEY_INVALID', message);
    }
  }
  return {
    publicLength: length,
    privateLength: length,
    randomPrivate: (libctx) => prune(randomBytes(libctx, length)),
    isPrivate: () => true,
    isPublic: () => true,
    publicOf: (priv) => refusingZero(() => load().getPublicKey(priv)),
    agree: (priv, pub) => refusingZero(() => load().getSharedSecret(priv, pub)),
  };
}

/** RFC 7748, 4.1 and RFC 9180, 7.1. */
export const x25519: MontgomeryCurve = {
  names: ['X25519', '1.3.101.110'],
  bits: 253,
  securityBits: 128,
  id: 0x20,
  digest: 'SHA2-256',
  secretLength: 32,
  group: dhGroup('x25519', 32, edwards25519, ({ Y, Z }) => [Z + Y, Z - Y]),
};

/** RFC 7748, 4.2 and RFC 9180, 7.1. */
export const x448: MontgomeryCurve = {
  names: ['X448', '1.3.101.111'],
  bits: 448,
  securityBits: 224,
  id: 0x21,
  digest: 'SHA2-512',
  secretLength: 64,
  group: dhGroup('x448', 56, edwards448, ({ X, Y }) => [Y * Y, X * X]),
};
