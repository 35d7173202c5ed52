import { type Asn1Reader, bigintToBytes, bytesToBigint, der, findCurve, Tag } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { ProvenderError, quote } from '@provender/core/provider';
import { formatOf } from '@provender/rules/ec';
import { malformedKey } from '../errors.js';
import { field, whole } from './key-type.js';

const PRIME_FIELD = '1.2.840.10045.1.1';

/** Returns the form of an encoded point. The key manager refuses one whose first byte names no form. */
export const pointFormat = (point: Uint8Array): string => formatOf(point) ?? 'uncompressed';

/** SEC 1, C.2. */
function readExplicit(fields: Asn1Reader): ParamValues {
  if (fields.number() !== 1) throw malformedKey('EC', 'the version of its curve is not 1');
  const fieldId = fields.sequence();
  if (fieldId.oid() !== PRIME_FIELD) {
    throw new ProvenderError('ERR_UNSUPPORTED', "this EC key's explicit curve is not over a prime field.");
  }
  const p = whole(fieldId, () => fieldId.unsigned());
  const curve = fields.sequence();
  const [a, b] = [bytesToBigint(curve.octetString()), bytesToBigint(curve.octetString())];
  const seed = whole(curve, () => (curve.done ? undefined : curve.bitString()));
  if (seed?.length === 0) throw malformedKey('EC', 'the seed of its curve is empty');
  const generator = fields.octetString();
  const order = fields.unsigned();
  const cofactor = whole(fields, () => (fields.done ? undefined : fields.unsigned()));
  const settings = { encoding: 'explicit', 'decoded-from-explicit': 1, 'point-format': pointFormat(generator) };
  return { 'field-type': 'prime-field', p, a, b, seed, generator, order, cofactor, ...settings };
}

function writeExplicit(key: ParamValues): Uint8Array {
  const size = bigintToBytes(field(key, 'p')).length;
  const coefficients = ['a', 'b'].map((name) => der.octetString(bigintToBytes(BigInt(field(key, name)), size)));
  return der.sequence(
    der.integer(1),
    der.sequence(der.oid(PRIME_FIELD), der.integer(field(key, 'p'))),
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
