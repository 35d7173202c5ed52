import { der } from '@provender/asn1';
import { type AlgorithmDefinition, param } from '@provender/core/provider';
import { signatureDigest } from '../dss/digests.js';
import { defineSignatureFamily } from '@provender/rules/signatures';
import { dssSignature } from '../dss/signature.js';
import { type EcKey, requireSound } from './key.js';

const sha2 = (bits: number, arc: number) => ({
  digest: `SHA2-${bits}`,
  names: [`ECDSA-SHA2-${bits}`, `ECDSA-SHA${bits}`, `ecdsa-with-SHA${bits}`, `1.2.840.10045.4.3.${arc}`],
});

const sha3 = (bits: number, arc: number) => ({
  digest: `SHA3-${bits}`,
  names: [`ECDSA-SHA3-${bits}`, `ecdsa_with_SHA3-${bits}`, `id-ecdsa-with-sha3-${bits}`, `2.16.840.1.101.3.4.3.${arc}`],
});

/** The last name of each is its OID. */
const rows = [
  { digest: 'SHA1', names: ['ECDSA-SHA1', 'ECDSA-SHA-1', 'ecdsa-with-SHA1', '1.2.840.10045.4.1'] },
  sha2(224, 1),
  sha2(256, 2),
  sha2(384, 3),
  sha2(512, 4),
  sha3(224, 9),
  sha3(256, 10),
  sha3(384, 11),
  sha3(512, 12),
];

/** FIPS 186-5, 6.4: EVP_SIGNATURE-ECDSA(7), and its forms with a fixed digest. */
export const ecdsaSignatures: readonly AlgorithmDefinition[] = defineSignatureFamily(
  {
    ...dssSignature<EcKey>({
      names: ['ECDSA'],
      check: (key) => void requireSound(key.curve),
      order: (key) => key.curve.order,
      secret: (key) => key.secret,
      commit: (key, nonce) => key.curve.multiply(nonce).x,
      combine: ({ curve, element }, u1, u2) => element && curve.combine(u1, element, u2)?.x,
    }),
    gettable: { 'algorithm-id': param.bytes(), 'digest-size': param.uint() },
    getParams(_key, params, provider) {
      const digest = signatureDigest(params, provider);
      const oid = rows.find((row) => digest.is(row.digest))?.names.at(-1);
      return { 'algorithm-id': oid && der.sequence(der.oid(oid)), 'digest-size': digest.size };
    },
  },
  ['EC'],
  rows,
);
