import { Field } from '@noble/curves/abstract/modular.js';
import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { concatBytes } from '@provender/core/provider';

/** A point other than the one at infinity. */
export interface Coordinates {
  readonly x: bigint;
  readonly y: bigint;
}

/** y² = x³ + ax + b, modulo p. */
export interface Equation {
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  /** The bytes in p. */
  readonly fieldLength: number;
}

/** The forms of X9.62, 4.3.6. */
export const pointFormats = ['uncompressed', 'compressed', 'hybrid'] as const;

/** One of `pointFormats`. */
export type PointFormat = (typeof pointFormats)[number];

const PREFIXES = { compressed: 2, uncompressed: 4, hybrid: 6 };

function squareOfY({ p, a, b }: Equation, x: bigint): bigint {
  return ((x * x + a) * x + b) % p;
}

/** `EC_POINT_is_on_curve`, for coordinates that must also be reduced. */
export function isOnCurve(equation: Equation, { x, y }: Coordinates): boolean {
  const { p } = equation;
  return x >= 0n && x < p && y >= 0n && y < p && (y * y) % p === squareOfY(equation, x);
}

/** The form that an encoded point claims to have. */
export function formatOf(bytes: Uint8Array): PointFormat | undefined {
  return pointFormats.find((format) => PREFIXES[format] === (bytes[0] & ~1));
}

function recoverY(equation: Equation, x: bigint, parity: bigint): bigint | undefined {
  try {
    const y = Field(equation.p).sqrt(squareOfY(equation, x));
    return (y & 1n) === parity ? y : equation.p - y;
  } catch {
    return undefined;
  }
}

/** The point, if the bytes encode one that is on the curve and not at infinity: `EC_POINT_oct2point`. */
export function decodePoint(equation: Equation, bytes: Uint8Array): Coordinates | undefined {
  const { fieldLength } = equation;
  const format = formatOf(bytes);
  if (!format || bytes.length !== 1 + fieldLength * (format === 'compressed' ? 1 : 2)) return undefined;
  const parity = BigInt(bytes[0] & 1);
  const x = bytesToBigint(bytes.subarray(1, 1 + fieldLength));
  const y = format === 'compressed' ? recoverY(equation, x, parity) : bytesToBigint(bytes.subarray(1 + fieldLength));
  if (y === undefined || parity !== (format === 'uncompressed' ? 0n : y & 1n)) return undefined;
  return isOnCurve(equation, { x, y }) ? { x, y } : undefined;
}

/** x and then y, each as long as the field. */
export function coordinateBytes({ fieldLength }: Equation, { x, y }: Coordinates): Uint8Array {
  return bigintToBytes((x << BigInt(8 * fieldLength)) | y, 2 * fieldLength);
}

/** `EC_POINT_point2oct`. */
export function encodePoint(equation: Equation, point: Coordinates, format: PointFormat = 'uncompressed'): Uint8Array {
  const prefix = PREFIXES[format] | (format === 'uncompressed' ? 0 : Number(point.y & 1n));
  const body =
    format === 'compressed' ? bigintToBytes(point.x, equation.fieldLength) : coordinateBytes(equation, point);
  return concatBytes([Uint8Array.of(prefix), body]);
}

/** Whether two points are the same. */
export function isSamePoint(first: Coordinates, second: Coordinates): boolean {
  return first.x === second.x && first.y === second.y;
}
