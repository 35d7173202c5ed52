import { sha512 } from '@noble/hashes/sha2.js';
import { bigintToBytes } from '@provender/asn1';
import { type Curve, type EcArithmetic, EcKey, type EcPrimitives, type PointMultiplication } from '@provender/rules/ec';
import { type GroupElement, NobleCurve } from './curve.js';

const elementOf = (key: EcKey): GroupElement | undefined =>
  key.isInSubgroup ? NobleCurve.of(key.curve).fixed(key.point) : undefined;

/** An EC or SM2 key, or only its curve, with the arithmetic of that curve: `EC_KEY`. */
export class NobleKey extends EcKey {
  declare readonly curve: NobleCurve;

  constructor(curve: Curve) {
    super(NobleCurve.of(curve), ecPrimitives);
  }

  /** The public key, unless it is outside the generator's subgroup. */
  get element(): GroupElement | undefined {
    return this.memo(elementOf);
  }

  /** The public key, for multiplying by a secret. Throws `ERR_KEY_INVALID` if it is outside the subgroup. */
  requireElement(): GroupElement {
    return this.requireInSubgroup().element as GroupElement;
  }
}

/** noble's arithmetic on Weierstrass curves. */
export const ecPrimitives: EcPrimitives & EcArithmetic & PointMultiplication = {
  backend: 'noble',
  sha512,
  newKey: (curve) => new NobleKey(curve),
  multiplyBase: (curve, scalar) => NobleCurve.of(curve).multiply(scalar),
  multiply: (curve, scalar, point) => NobleCurve.of(curve).multiply(scalar, NobleCurve.of(curve).fixed(point)),
  hasOrder: (curve, point) => NobleCurve.of(curve).hasOrder(point),
  combine(key, u1, u2) {
    const element = key.memo(elementOf);
    return element && NobleCurve.of(key.curve).combine(u1, element, u2)?.x;
  },
  agree({ curve, secret }, peer, withCofactor) {
    const x = NobleCurve.of(curve).agree(secret, peer.point, withCofactor);
    return x === undefined ? x : bigintToBytes(x, curve.fieldLength);
  },
};
