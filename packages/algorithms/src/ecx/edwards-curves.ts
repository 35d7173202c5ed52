import { type EdwardsPoint, type EdwardsPointCons, edwards } from '@noble/curves/abstract/edwards.js';
import { Field } from '@noble/curves/abstract/modular.js';
import { FixedPoint, GENERATOR_WINDOW } from '../ec/fixed-point.js';

// noble's ed25519.js and ed448.js set up their curves, and protocols over them, as they are imported. That takes tens
// of milliseconds, so the curves are made here from its generic code, when they are first used.

/** A curve of RFC 8032, 5, with the pruning of scalars that RFC 7748 shares. */
export interface EdwardsCurve {
  readonly p: bigint;
  /** Its arithmetic. */
  load(): { readonly Point: EdwardsPointCons; readonly base: FixedPoint<EdwardsPoint> };
  /** Changes the bytes, and returns them. */
  prune(scalar: Uint8Array): Uint8Array;
}

function defineCurve(
  constants: Parameters<typeof edwards>[0],
  encodedBits: number,
  prune: EdwardsCurve['prune'],
): EdwardsCurve {
  let loaded: ReturnType<EdwardsCurve['load']> | undefined;
  function build(): ReturnType<EdwardsCurve['load']> {
    const [Fp, Fn] = [constants.p, constants.n].map((modulus) => Field(modulus, { BITS: encodedBits, isLE: true }));
    const Point = edwards(constants, { Fp, Fn });
    return { Point, base: new FixedPoint(Point.BASE, GENERATOR_WINDOW) };
  }
  return { p: constants.p, prune, load: () => (loaded ??= build()) };
}

/** RFC 8032, 5.1. */
export const edwards25519: EdwardsCurve = defineCurve(
  {
    p: 2n ** 255n - 19n,
    n: 2n ** 252n + 27742317777372353535851937790883648493n,
    h: 8n,
    a: 2n ** 255n - 20n,
    d: 0x52036cee2b6ffe738cc740797779e89800700a4d4141d8ab75eb4dca135978a3n,
    Gx: 0x216936d3cd6e53fec0a4e231fdd6dc5c692cc7609525a7b2c9562d608f25d51an,
    Gy: 0x6666666666666666666666666666666666666666666666666666666666666658n,
  },
  256,
  (scalar) => {
    scalar[0] &= 0xf8;
    scalar[31] = (scalar[31] & 0x7f) | 0x40;
    return scalar;
  },
);

/** RFC 8032, 5.2. */
export const edwards448: EdwardsCurve = defineCurve(
  {
    p: 2n ** 448n - 2n ** 224n - 1n,
    n: 2n ** 446n - 13818066809895115352007386748515426880336692474882178609894547503885n,
    h: 4n,
    a: 1n,
    d: 2n ** 448n - 2n ** 224n - 1n - 39081n,
    Gx: 0x4f1970c66bed0ded221d15a622bf36da9e146570470f1767ea6de324a3d3a46412ae1af72ab66511433b80e18b00938e2626a82bc70cc05en,
    Gy: 0x693f46716eb6bc248876203756c9c7624bea73736ca3984087789c1e05a0c2d73ad3ff1ce67c39c4fdbd132c4ed7c8ad9808795bf230fa14n,
  },
  456,
  (scalar) => {
    scalar[0] &= 0xfc;
    scalar[55] |= 0x80;
    return scalar.fill(0, 56);
  },
);
