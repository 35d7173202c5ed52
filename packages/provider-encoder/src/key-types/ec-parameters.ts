import { type Asn1Reader, bigintToBytes, bitLength, bytesToBigint, der, findCurve, Tag } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError, quote } from '@provender/core/provider';
import { exponentsOf, MOST_FIELD_BITS } from '@provender/rules/binary-ec';
import { formatOf } from '@provender/rules/ec';
import { malformedKey } from '../errors.js';
import { field, whole } from './key-type.js';

const PRIME_FIELD = '1.2.840.10045.1.1';
const BINARY_FIELD = '1.2.840.10045.1.2';
const TRINOMIAL_BASIS = '1.2.840.10045.1.2.3.2';
const PENTANOMIAL_BASIS = '1.2.840.10045.1.2.3.3';

/** Whether a key's params are those of a curve over a binary field. */
export const isBinary = (key: ParamValues): boolean => key['field-type'] === 'characteristic-two-field';

/** Returns the form of an encoded point. The key manager refuses one whose first byte names no form. */
export const pointFormat = (point: Uint8Array): string => formatOf(point) ?? 'uncompressed';

/** Returns the reduction polynomial of X9.62's Characteristic-two, with a bit for each term. */
function readPolynomial(fields: Asn1Reader): bigint {
  const degree = fields.number();
  if (degree > MOST_FIELD_BITS) throw malformedKey('EC', `its field has more than ${MOST_FIELD_BITS} bits`);
  const basis = fields.oid();
  if (basis !== TRINOMIAL_BASIS && basis !== PENTANOMIAL_BASIS) {
    throw new ProvenderError('ERR_UNSUPPORTED', "this EC key's binary field has no trinomial or pentanomial basis.");
  }
  const middle =
    basis === TRINOMIAL_BASIS
      ? [fields.number()]
      : whole(fields.sequence(), (terms) => [terms.number(), terms.number(), terms.number()]);
  const exponents = [0, ...middle, degree];
  if (exponents.some((exponent, at) => at > 0 && exponent <= exponents[at - 1])) {
    throw malformedKey('EC', "the exponents of its field's polynomial are out of order");
  }
  return exponents.reduce((sum, exponent) => sum | (1n << BigInt(exponent)), 0n);
}

function readField(fieldId: Asn1Reader): ParamValues {
  const type = fieldId.oid();
  if (type === PRIME_FIELD) return { 'field-type': 'prime-field', p: fieldId.unsigned() };
  if (type !== BINARY_FIELD) {
    throw new ProvenderError('ERR_UNSUPPORTED', "this EC key's explicit curve is not over a prime or binary field.");
  }
  return { 'field-type': 'characteristic-two-field', p: whole(fieldId.sequence(), readPolynomial) };
}

function writeField(key: ParamValues): Uint8Array {
  if (!isBinary(key)) return der.sequence(der.oid(PRIME_FIELD), der.integer(field(key, 'p')));
  const [degree, ...middle] = exponentsOf(field(key, 'p'))
    .slice(0, -1)
    .map((exponent) => der.integer(exponent));
  const basis =
    middle.length === 1
      ? [der.oid(TRINOMIAL_BASIS), middle[0]]
      : [der.oid(PENTANOMIAL_BASIS), der.sequence(...middle.reverse())];
  return der.sequence(der.oid(BINARY_FIELD), der.sequence(degree, ...basis));
}

/** SEC 1, C.2. */
function readExplicit(fields: Asn1Reader): ParamValues {
  if (fields.number() !== 1) throw malformedKey('EC', 'the version of its curve is not 1');
  const fieldParams = whole(fields.sequence(), readField);
  const curve = fields.sequence();
  const [a, b] = [bytesToBigint(curve.octetString()), bytesToBigint(curve.octetString())];
  const seed = whole(curve, () => (curve.done ? undefined : curve.bitString()));
  if (seed?.length === 0) throw malformedKey('EC', 'the seed of its curve is empty');
  const generator = fields.octetString();
  const order = fields.unsigned();
  const cofactor = whole(fields, () => (fields.done ? undefined : fields.unsigned()));
  const settings = { encoding: 'explicit', 'decoded-from-explicit': 1, 'point-format': pointFormat(generator) };
  return { ...fieldParams, a, b, seed, generator, order, cofactor, ...settings };
}

function writeExplicit(key: ParamValues): Uint8Array {
  // A polynomial has one bit more than the elements of its field.
  const size = Math.ceil((bitLength(field(key, 'p')) - Number(isBinary(key))) / 8);
  const coefficients = ['a', 'b'].map((name) => der.octetString(bigintToBytes(BigInt(field(key, name)), size)));
  return der.sequence(
    der.integer(1),
    writeField(key),
    der.sequence(
      ...coefficients,
      (key.seed as Uint8Array | undefined)?.length ? der.bitString(field(key, 'seed')) : undefined,
    ),
    der.octetString(field(key, 'generator')),
    der.integer(field(key, 'order')),
    key.cofactor ? der.integer(field(key, 'cofactor')) : undefined,
  );
}

/** RFC 5480, 2.1.1: a curve's OID or its numbers. A curve that is not in our table keeps its OID as its name. */
export function readEcParameters(outer: Asn1Reader): ParamValues {
  if (outer.peek() === Tag.SEQUENCE) return readExplicit(outer.sequence());
  if (outer.peek() !== Tag.OID) throw malformedKey('EC', 'it does not say which curve it is on');
  const oid = outer.oid();
  return { group: findCurve(oid)?.name ?? oid };
}

/** Returns the curve's OID, unless the key asks for its numbers or the curve has no name: `i2d_ECPKParameters`. */
export function writeEcParameters(key: ParamValues): Uint8Array {
  if (key.encoding === 'explicit' || key.group === undefined) return writeExplicit(key);
  const oid = findCurve(`${key.group}`)?.oid;
  if (oid) return der.oid(oid);
  const message = `the curve ${quote(`${key.group}`)} has no OID. Set the key's param "encoding" to "explicit".`;
  throw new ProvenderError('ERR_UNSUPPORTED', message);
}
