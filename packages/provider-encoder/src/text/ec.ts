import { bigintToBytes, bitLength, findCurve } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { exponentsOf } from '@provender/rules/binary-ec';
import { isBinary, pointFormat } from '../key-types/ec-parameters.js';
import { field } from '../key-types/key-type.js';
import { bytesField, integerField, type Printer } from './fields.js';

const titles = { private: 'Private-Key', public: 'Public-Key', parameters: 'EC-Parameters' };

function explicitFields(values: ParamValues): (string | undefined)[] {
  const generator = field<Uint8Array>(values, 'generator');
  const p = field(values, 'p');
  return [
    `Field Type: ${values['field-type'] ?? 'prime-field'}`,
    isBinary(values) ? `Basis Type: ${exponentsOf(p).length === 3 ? 'tpBasis' : 'ppBasis'}` : undefined,
    integerField(isBinary(values) ? 'Polynomial:' : 'Prime:', p),
    integerField('A:   ', field(values, 'a')),
    integerField('B:   ', field(values, 'b')),
    bytesField(`Generator (${pointFormat(generator)}):`, generator),
    integerField('Order: ', values.order),
    integerField('Cofactor: ', values.cofactor),
    bytesField('Seed:', values.seed),
  ];
}

/** Prints an EC key and its curve, as `EC_KEY_print` does. */
export const printEc: Printer = (values, { part, domainParameters }) => {
  const curve = values.group === undefined ? undefined : findCurve(`${values.group}`);
  const bits = bitLength(field(values, 'order'));
  const lines = [
    // OpenSSL prints no heading for the parameters of the SM2 curve.
    part === 'parameters' && curve?.name === 'SM2' ? undefined : `${titles[part]}: (${bits} bit)`,
    part === 'private' ? bytesField('priv:', bigintToBytes(field(values, 'priv'), Math.ceil(bits / 8))) : undefined,
    part === 'parameters' ? undefined : bytesField('pub:', field(values, 'pub')),
  ];
  if (!domainParameters) return lines;
  if (!curve || values.encoding === 'explicit') return [...lines, ...explicitFields(values)];
  return [...lines, `ASN1 OID: ${curve.name}`, curve.nist && `NIST CURVE: ${curve.nist}`];
};
