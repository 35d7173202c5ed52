import { Curve, type Domain } from '../ec/curve.js';
import type { Coordinates } from '../ec/points.js';
import { BinaryField, exponentsOf, type FieldElement } from './field.js';

/** Advanced: y² + xy = x³ + ax² + b over GF(2^m). Its methods are for public points, and their time varies. */
export class BinaryEquation {
  readonly field: BinaryField;
  /** The reduction polynomial, with a bit for each term. */
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  /** The bytes in a coordinate. */
  readonly fieldLength: number;

  constructor(p: bigint, a: bigint, b: bigint) {
    this.field = new BinaryField(p);
    this.p = p;
    this.a = a;
    this.b = b;
    this.fieldLength = Math.ceil(this.field.degree / 8);
  }

  /** Returns coordinates that are on the curve as a point, whose parity is the lowest bit of y / x: SEC 1, 2.3.3. */
  point(x: bigint, y: bigint): Coordinates {
    const findParity = (): bigint => BigInt(this.#divide(y, x)[0] & 1);
    let parity: bigint | undefined;
    return {
      x,
      y,
      get parity() {
        parity ??= findParity();
        return parity;
      },
    };
  }

  /** Returns the point with an x and a y, or else a parity, or `undefined` if the curve has none: SEC 1, 2.3.4. */
  findPoint(x: bigint, y: bigint | undefined, parity: bigint): Coordinates | undefined {
    const { field } = this;
    if (!field.contains(x) || !field.contains(y ?? 0n)) return undefined;
    if (y === undefined) return this.#decompress(x, parity);
    const left = field.multiply(field.from(y), field.from(x ^ y));
    const right = field.multiply(field.square(field.from(x)), field.from(x ^ this.a));
    return field.toBigint(field.add(left, right)) === this.b ? this.point(x, y) : undefined;
  }

  /** Returns the sum of two points, where `undefined` is the point at infinity: SEC 1, 2.2.2. */
  add(first: Coordinates | undefined, second: Coordinates | undefined): Coordinates | undefined {
    if (!first || !second) return first ?? second;
    const { field } = this;
    const run = first.x ^ second.x;
    if (run === 0n && first.y === (second.x ^ second.y)) return undefined;
    const slope =
      run === 0n
        ? field.add(this.#divide(first.y, first.x), field.from(first.x))
        : this.#divide(first.y ^ second.y, run);
    const x = field.toBigint(field.add(field.square(slope), slope)) ^ run ^ this.a;
    return this.point(x, field.toBigint(field.multiply(slope, field.from(first.x ^ x))) ^ x ^ first.y);
  }

  #divide(dividend: bigint, divisor: bigint): FieldElement {
    const { field } = this;
    return field.multiply(field.from(dividend), field.invert(field.from(divisor)));
  }

  /** With z = y / x, the equation is z² + z = x + a + b / x². A key that is never used does not solve it. */
  #decompress(x: bigint, parity: bigint): Coordinates | undefined {
    const { field } = this;
    if (x === 0n) return this.point(x, field.toBigint(field.squareRoot(field.from(this.b))));
    const sum = field.add(field.from(x ^ this.a), this.#divide(this.b, field.toBigint(field.square(field.from(x)))));
    if (!field.isSolvable(sum)) return undefined;
    let y: bigint | undefined;
    return {
      x,
      parity,
      get y() {
        if (y === undefined) {
          const z = field.solve(sum);
          z[0] = (z[0] & ~1) | Number(parity);
          y = field.toBigint(field.multiply(z, field.from(x)));
        }
        return y;
      },
    };
  }
}

/** Advanced: a curve over a binary field. Its `p` is the reduction polynomial, as in `EC_GROUP`. */
export class BinaryCurve extends Curve {
  readonly equation: BinaryEquation;
  override readonly fieldLength: number;

  constructor(equation: BinaryEquation, group: Omit<Domain, 'p' | 'a' | 'b'>, check?: () => boolean) {
    const { p, a, b } = equation;
    const [m, k3, k2, k1] = exponentsOf(p);
    const basis = k1 ? { 'basis-type': 'ppBasis', m, k1, k2, k3 } : { 'basis-type': 'tpBasis', m, tp: k3 };
    super({ ...group, p, a, b, fieldType: 'characteristic-two-field', basis }, check);
    this.equation = equation;
    this.fieldLength = equation.fieldLength;
  }

  /** Returns the point with an x and a y, or else a parity, or `undefined` if the curve has none. */
  findPoint(x: bigint, y: bigint | undefined, parity: bigint): Coordinates | undefined {
    return this.equation.findPoint(x, y, parity);
  }

  /** Returns the cofactor times a public point, or `undefined` if the point has small order. */
  clearCofactor(point: Coordinates): Coordinates | undefined {
    let sum: Coordinates | undefined;
    for (const bit of this.domain.cofactor.toString(2)) {
      sum = this.equation.add(sum, sum);
      if (bit === '1') sum = this.equation.add(sum, point);
    }
    return sum;
  }
}
