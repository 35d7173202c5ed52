import { bitLength } from '@provender/asn1';
import type { LibCtx } from '@provender/core';
import { ProvenderError, param, required, type Values } from '@provender/core/provider';
import { byteLength, isProbablePrime } from '../integers/index.js';
import { Curve, type Domain } from './curve.js';
import type { EcPrimitives } from './key.js';
import { missingCurve, recogniseCurve } from './named-curves.js';
import { decodePoint } from './points.js';

/** The params that spell out a curve. */
export const explicitParams = {
  'field-type': param.choice(['prime-field', 'characteristic-two-field']),
  p: param.bigint(),
  a: param.bigint(),
  b: param.bigint(),
  generator: param.bytes(),
  order: param.bigint(),
  cofactor: param.bigint(),
  seed: param.bytes(),
};

/** The largest field that a curve may have, in bits: `OPENSSL_ECC_MAX_FIELD_BITS`. */
export const MOST_FIELD_BITS = 661;

/** Whether a curve over a field of `size` elements can have as many points as the order and the cofactor say. */
export function fitsHasseBound({ order, cofactor }: Domain, size: bigint): boolean {
  return cofactor <= size && (cofactor * order - size - 1n) ** 2n <= 4n * size;
}

/** SEC 1, 3.1.1.2.1, without its demands on strength. */
function isSound(curve: Curve, primitives: EcPrimitives, libctx: LibCtx): boolean {
  const { p, a, b, order, generator } = curve.domain;
  return (
    (4n * a ** 3n + 27n * b ** 2n) % p !== 0n &&
    fitsHasseBound(curve.domain, p) &&
    isProbablePrime(libctx, p) &&
    isProbablePrime(libctx, order) &&
    primitives.hasOrder?.(curve, generator) === true
  );
}

/** Returns the error for explicit parameters that have a problem. */
export function invalidCurve(problem: string): ProvenderError {
  return new ProvenderError('ERR_KEY_INVALID', `the explicit curve parameters are invalid: ${problem}.`);
}

/** Hasse's bound leaves one possible cofactor when the order is above 4√size, for a field of `size` elements. */
export function inferCofactor(size: bigint, order: bigint): bigint {
  if (order * order <= 16n * size) throw invalidCurve('the order is so small that the cofactor must be given');
  return (size + 1n + order / 2n) / order;
}

/** The curve that params spell out, which is a named one if that has the same numbers: `EC_GROUP_new_from_params`. */
export function explicitCurve(values: Values<typeof explicitParams>, primitives: EcPrimitives, libctx: LibCtx): Curve {
  if (required(values, 'field-type') !== 'prime-field') throw missingCurve('is binary');
  const [p, order] = [required(values, 'p'), required(values, 'order')];
  const bits = bitLength(p);
  if (bits < 8 || bits > MOST_FIELD_BITS || p % 2n === 0n) {
    throw invalidCurve(`p must be an odd prime of 8 to ${MOST_FIELD_BITS} bits`);
  }
  if (bitLength(order) < 8 || bitLength(order) > bits + 1) throw invalidCurve('the order does not fit the field');
  const [a, b] = [required(values, 'a') % p, required(values, 'b') % p];
  const generator = decodePoint({ p, a, b, fieldLength: byteLength(p) }, required(values, 'generator'));
  if (!generator) throw invalidCurve('the generator is not a point on the curve');
  const group = { p, a, b, generator, order, seed: values.seed };
  const curve: Curve =
    recogniseCurve(group) ??
    new Curve({ ...group, cofactor: values.cofactor || inferCofactor(p, order) }, () =>
      isSound(curve, primitives, libctx),
    );
  return curve;
}
