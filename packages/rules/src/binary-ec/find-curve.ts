import { bitLength, findCurve } from '@provender/asn1';
import type { LibCtx } from '@provender/core';
import { decodeHex, required } from '@provender/core/provider';
import { type Curve, isSameGroup } from '../ec/curve.js';
import { fitsHasseBound, inferCofactor, invalidCurve, MOST_FIELD_BITS } from '../ec/explicit-curves.js';
import type { CurveValues, EcPrimitives } from '../ec/key.js';
import { decodePoint } from '../ec/points.js';
import { isProbablePrime } from '../integers/index.js';
import { binaryCurves } from './constants.js';
import { BinaryCurve, BinaryEquation } from './curve.js';
import { exponentsOf } from './field.js';

let built: Map<string, BinaryCurve> | undefined;

function build(name: string): BinaryCurve {
  const { exponents, cofactor, seed, ...row } = binaryCurves[name];
  const [a, b, x, y, order] = [row.a, row.b, row.x, row.y, row.order].map((hex) => BigInt(`0x${hex}`));
  const p = exponents.reduce((sum, exponent) => sum | (1n << BigInt(exponent)), 0n);
  const equation = new BinaryEquation(p, a, b);
  const generator = equation.point(x, y);
  return new BinaryCurve(equation, { name, generator, order, cofactor, seed: seed ? decodeHex(seed) : undefined });
}

function namedBinaryCurve(name: string): BinaryCurve {
  built ??= new Map();
  const curve = built.get(name) ?? build(name);
  built.set(name, curve);
  return curve;
}

function readEquation(values: CurveValues): BinaryEquation {
  const [p, a, b] = [required(values, 'p'), required(values, 'a'), required(values, 'b')];
  const degree = bitLength(p) - 1;
  if (degree < 8 || degree > MOST_FIELD_BITS || p % 2n === 0n || ![3, 5].includes(exponentsOf(p).length)) {
    throw invalidCurve(`p must be a trinomial or pentanomial of degree 8 to ${MOST_FIELD_BITS}, with a constant term`);
  }
  const equation = new BinaryEquation(p, a, b);
  if (!equation.field.contains(a) || !equation.field.contains(b)) throw invalidCurve('a or b does not fit the field');
  if (!equation.field.isIrreducible()) throw invalidCurve('the polynomial p is reducible');
  return equation;
}

/** SEC 1, 3.1.2.2.1, without its demands on strength. Every curve has a point of order 2, and so an even cofactor. */
function isSound(curve: BinaryCurve, size: bigint, primitives: EcPrimitives, libctx: LibCtx): boolean {
  const { b, order, cofactor, generator } = curve.domain;
  return (
    b !== 0n &&
    cofactor % 2n === 0n &&
    fitsHasseBound(curve.domain, size) &&
    isProbablePrime(libctx, order) &&
    primitives.hasOrder?.(curve, generator) === true
  );
}

function explicitBinaryCurve(values: CurveValues, primitives: EcPrimitives, libctx: LibCtx): Curve {
  const equation = readEquation(values);
  const { p, a, b, field } = equation;
  const order = required(values, 'order');
  if (bitLength(order) < 8 || bitLength(order) > field.degree + 1) {
    throw invalidCurve('the order does not fit the field');
  }
  const generator = decodePoint(equation, required(values, 'generator'));
  if (!generator) throw invalidCurve('the generator is not a point on the curve');
  const hex = order.toString(16);
  const named = Object.keys(binaryCurves)
    .filter((name) => binaryCurves[name].order === hex)
    .map(namedBinaryCurve)
    .find(({ domain }) => isSameGroup(domain, { fieldType: domain.fieldType, p, a, b, generator, order }));
  if (named) return named;
  const size = 1n << BigInt(field.degree);
  const group = { generator, order, seed: values.seed, cofactor: values.cofactor || inferCofactor(size, order) };
  const curve: BinaryCurve = new BinaryCurve(equation, group, () => isSound(curve, size, primitives, libctx));
  return curve;
}

/** Returns the binary curve that params name or spell out, or `undefined` if they are not those of a binary curve. */
export function findBinaryCurve(values: CurveValues, primitives: EcPrimitives, libctx: LibCtx): Curve | undefined {
  if (values.group === undefined) {
    const isBinary = values['field-type'] === 'characteristic-two-field';
    return isBinary ? explicitBinaryCurve(values, primitives, libctx) : undefined;
  }
  const named = findCurve(values.group);
  return named?.field === 'binary' ? namedBinaryCurve(named.name) : undefined;
}
