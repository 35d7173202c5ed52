import { bigintToBytes } from '@provender/asn1';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineDhkem } from '../dhkem/kem.js';
import { dhkemSuite } from './dh-group.js';
import type { EcKey } from './key.js';
import { encodePoint } from './points.js';

/** EVP_KEM-EC(7). */
export const ecKem: AlgorithmDefinition = defineDhkem<EcKey>({
  names: ['EC', 'id-ecPublicKey', '1.2.840.10045.2.1'],
  suite: (key) => dhkemSuite(key.curve),
  publicBytes: (key) => encodePoint(key.curve, key.point),
  privateBytes: (key) => bigintToBytes(key.secret, key.curve.fieldLength),
});
