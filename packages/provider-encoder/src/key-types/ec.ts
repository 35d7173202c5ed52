import { type Asn1Reader, bigintToBytes, bytesToBigint, der, readAsn1 } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { wipe } from '@provender/core/provider';
import { ecNames, sm2Names } from '@provender/rules/ec';
import { malformedKey } from '../errors.js';
import { pointFormat, readEcParameters, writeEcParameters } from './ec-parameters.js';
import { field, type KeyType, type OwnStructure, secretSequence, whole } from './key-type.js';

const readPoint = (pub: Uint8Array): ParamValues => ({ pub, 'point-format': pointFormat(pub), 'include-public': 1 });

/** RFC 5915, 3. A key that came without its public half is written without it again, as OpenSSL does. */
function readPrivateKey(outer: Asn1Reader): ParamValues {
  const fields = outer.sequence();
  // Some writers put 0, which OpenSSL accepts.
  if (fields.number() > 1) throw malformedKey('EC', 'its version is not 1');
  const priv = bytesToBigint(fields.octetString());
  const [parameters, point] = [fields.optionalExplicit(0), fields.optionalExplicit(1)];
  fields.end();
  const key = parameters ? whole(parameters, readEcParameters) : {};
  key.priv = priv;
  return Object.assign(key, point ? readPoint(whole(point, () => point.bitString())) : { 'include-public': 0 });
}

/** The scalar is as long as the order. A provider that exports no order leaves only the point to go by. */
function scalarSize(key: ParamValues): number {
  if (key.order !== undefined) return bigintToBytes(field(key, 'order')).length;
  const pub = field<Uint8Array>(key, 'pub');
  const size = (pub.length - 1) / (pointFormat(pub) === 'compressed' ? 1 : 2);
  return Math.max(size, bigintToBytes(field(key, 'priv')).length);
}

function writePrivateKey(key: ParamValues, parameters?: Uint8Array): Uint8Array {
  const scalar = bigintToBytes(BigInt(field(key, 'priv')), scalarSize(key));
  const hasPoint = key.pub !== undefined && Number(key['include-public'] ?? 1) !== 0;
  const sequence = secretSequence(
    der.integer(1),
    der.octetString(scalar),
    parameters && der.explicit(0, parameters),
    hasPoint ? der.explicit(1, der.bitString(field(key, 'pub'))) : undefined,
  );
  wipe(scalar);
  return sequence;
}

const ownStructures: readonly OwnStructure[] = [
  {
    part: 'private',
    shape: /^0204(a0)?(a1)?$/,
    read(outer) {
      const key = readPrivateKey(outer);
      if ((key.group ?? key.p) === undefined) throw malformedKey('EC', 'it does not say which curve it is on');
      return key;
    },
    write: (key) => writePrivateKey(key, writeEcParameters(key)),
  },
  { part: 'parameters', shape: /^(oid|0230300402(02)?)$/, read: readEcParameters, write: writeEcParameters },
];

const common = {
  oid: ecNames[2],
  readParameters: readEcParameters,
  writeParameters: writeEcParameters,
  readPrivate: (bytes, reading) => whole(readAsn1(bytes, reading), readPrivateKey),
  writePrivate: (key) => writePrivateKey(key),
  readPublic: readPoint,
  writePublic: (key) => field<Uint8Array>(key, 'pub'),
  // SM2 keys have the OID of any other EC key, so that only the curve tells.
  typeOf: (key) => (key.group === 'SM2' ? 'SM2' : 'EC'),
  ownStructures,
  ownStructureNames: ['SEC1', 'X9.62', 'EC'],
} satisfies Omit<KeyType, 'names'>;

function checkSm2(key: ParamValues): void {
  if (key.group !== 'SM2') throw malformedKey('SM2', 'it does not name the curve SM2');
}

/** RFC 5480 and RFC 5915. */
export const ecTypes: readonly KeyType[] = [
  // id-ecDH and id-ecMQV.
  { names: ecNames, ...common, restrictedOids: ['1.3.132.1.12', '1.3.132.1.13'] },
  { names: sm2Names, ...common, check: checkSm2 },
];
