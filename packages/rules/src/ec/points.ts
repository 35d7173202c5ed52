import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { concatBytes, ProvenderError } from '@provender/core/provider';
import { jacobi, modSqrt } from '../integers/primes.js';

/** A point other than the one at infinity. */
export interface Coordinates {
  readonly x: bigint;
  readonly y: bigint;
  /** The bit that a compressed point has for y. It is left out where it is the lowest bit of a y that is at hand. */
  readonly parity?: bigint;
}

/** y² = x³ + ax + b, modulo p. */
export interface Equation {
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  /** The bytes in p. */
  readonly fieldLength: number;
  /** Replaces that equation with another. Returns the point with an x and a y, or else a parity, if there is one. */
  findPoint?(x: bigint, y: bigint | undefined, parity: bigint): Coordinates | undefined;
}

/** The forms of X9.62, 4.3.6. */
export const pointFormats = ['uncompressed', 'compressed', 'hybrid'] as const;

/** One of `pointFormats`. */
export type PointFormat = (typeof pointFormats)[number];

const PREFIXES = { compressed: 2, uncompressed: 4, hybrid: 6 };

const parityOf = (point: Coordinates): bigint => point.parity ?? point.y & 1n;

function squareOfY({ p, a, b }: Equation, x: bigint): bigint {
  return ((x * x + a) * x + b) % p;
}

/** Whether coordinates are reduced and satisfy the equation: `EC_POINT_is_on_curve`. */
export function isOnCurve(equation: Equation, { x, y }: Coordinates): boolean {
  const { p } = equation;
  return x >= 0n && x < p && y >= 0n && y < p && (y * y) % p === squareOfY(equation, x);
}

/** Returns the form that the first byte of an encoded point names, if any: SEC 1, 2.3.3. */
export function formatOf(bytes: Uint8Array): PointFormat | undefined {
  return pointFormats.find((format) => PREFIXES[format] === (bytes[0] & ~1));
}

/** Whether y exists is much cheaper to learn than y, so a key that is read and never used does not compute it. */
function decompress(equation: Equation, x: bigint, parity: bigint): Coordinates | undefined {
  const { p } = equation;
  const square = squareOfY(equation, x);
  if (x >= p || (square === 0n ? parity === 1n : jacobi(square, p) !== 1)) return undefined;
  let root: bigint | undefined;
  return {
    x,
    parity,
    get y() {
      root ??= modSqrt(square, p);
      if (root === undefined) throw new ProvenderError('ERR_KEY_INVALID', "the p of this key's curve is not prime.");
      return (root & 1n) === parity ? root : p - root;
    },
  };
}

/** Returns the point, if the bytes encode one that is on the curve and not at infinity: `EC_POINT_oct2point`. */
export function decodePoint(equation: Equation, bytes: Uint8Array): Coordinates | undefined {
  const { fieldLength } = equation;
  const format = formatOf(bytes);
  if (!format || bytes.length !== 1 + fieldLength * (format === 'compressed' ? 1 : 2)) return undefined;
  const parity = BigInt(bytes[0] & 1);
  const x = bytesToBigint(bytes.subarray(1, 1 + fieldLength));
  const y = format === 'compressed' ? undefined : bytesToBigint(bytes.subarray(1 + fieldLength));
  let point: Coordinates | undefined;
  if (equation.findPoint) point = equation.findPoint(x, y, parity);
  else if (y === undefined) point = decompress(equation, x, parity);
  else if (isOnCurve(equation, { x, y })) point = { x, y };
  return point && parity === (format === 'uncompressed' ? 0n : parityOf(point)) ? point : undefined;
}

/** x and then y, each as long as the field. */
export function coordinateBytes({ fieldLength }: Equation, { x, y }: Coordinates): Uint8Array {
  return bigintToBytes((x << BigInt(8 * fieldLength)) | y, 2 * fieldLength);
}

/** Encodes a point, by default uncompressed: `EC_POINT_point2oct`. */
export function encodePoint(equation: Equation, point: Coordinates, format: PointFormat = 'uncompressed'): Uint8Array {
  const prefix = PREFIXES[format] | (format === 'uncompressed' ? 0 : Number(parityOf(point)));
  const body =
    format === 'compressed' ? bigintToBytes(point.x, equation.fieldLength) : coordinateBytes(equation, point);
  return concatBytes([Uint8Array.of(prefix), body]);
}

/** Whether two points of one curve are the same. */
export function isSamePoint(first: Coordinates, second: Coordinates): boolean {
  return first.x === second.x && parityOf(first) === parityOf(second);
}
