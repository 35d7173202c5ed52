import { bitLength } from '@provender/asn1';
import { type AlgorithmDefinition, ProvenderError } from '@provender/core/provider';
import { modPow } from '@provender/rules/integers';
import { defineSignatureFamily, type FixedDigestRow } from '@provender/rules/signatures';
import { dssSignature } from '../dss/signature.js';
import { type FfcKey, publicValue, requirePart } from './key.js';

/** The names of the key type and of its signature. */
export const dsaNames: readonly string[] = [
  'DSA',
  'dsaEncryption',
  'DSA-old',
  'dsaEncryption-old',
  '1.2.840.10040.4.1',
  '1.3.14.3.2.12',
];

const order = (key: FfcKey): bigint => requirePart(key.domain.q, 'q');

/** The checks that cost nothing. With a g of 0 or 1, one signature would fit every message. */
function isUsable(key: FfcKey): boolean {
  const { p, g } = key.domain;
  const q = order(key);
  return [160, 224, 256].includes(bitLength(q)) && p % 2n === 1n && q < p && g > 1n && g < p - 1n;
}

const dsa = dssSignature<FfcKey>({
  names: dsaNames,
  order,
  secret: (key) => requirePart(key.priv, 'private part'),
  check(key, purpose) {
    if (!purpose.startsWith('sign') || (isUsable(key) && key.priv !== 0n)) return;
    throw new ProvenderError(
      'ERR_KEY_INVALID',
      'cannot sign: this DSA key is unsound, or its q does not have 160, 224 or 256 bits.',
    );
  },
  commit(key, nonce) {
    // Multiples of q change nothing, and give every exponent one length, which would otherwise show in the time.
    const q = order(key);
    const padded = nonce + q;
    return modPow(key.domain.g, padded + q * (1n - (padded >> BigInt(bitLength(q)))), key.domain.p);
  },
  combine(key, u1, u2) {
    const { p, g } = key.domain;
    const pub = requirePart(publicValue(key), 'public part');
    return isUsable(key) && pub > 1n && pub < p - 1n ? (modPow(g, u1, p) * modPow(pub, u2, p)) % p : undefined;
  },
});

const nist = (arc: number): string => `2.16.840.1.101.3.4.3.${arc}`;

const fixedDigests: readonly FixedDigestRow[] = [
  {
    digest: 'SHA1',
    names: [
      ...['DSA-SHA1', 'DSA-SHA-1', 'dsaWithSHA1', '1.2.840.10040.4.3'],
      ...['DSA-SHA', 'dsaWithSHA', 'DSA-SHA1-old', 'dsaWithSHA1-old', '1.3.14.3.2.27'],
    ],
  },
  { digest: 'SHA2-224', names: ['DSA-SHA2-224', 'DSA-SHA224', 'dsa_with_SHA224', nist(1)] },
  { digest: 'SHA2-256', names: ['DSA-SHA2-256', 'DSA-SHA256', 'dsa_with_SHA256', nist(2)] },
  // OpenSSL lists these two under a mistaken arc, 1.2.840, and its names are ours.
  ...[384, 512].map((bits, index) => ({
    digest: `SHA2-${bits}`,
    names: [
      ...[`DSA-SHA2-${bits}`, `DSA-SHA${bits}`, `dsa_with_SHA${bits}`, `id-dsa-with-sha${bits}`],
      `1.2.840.1.101.3.4.3.${3 + index}`,
    ],
  })),
  ...[224, 256, 384, 512].map((bits, index) => ({
    digest: `SHA3-${bits}`,
    names: [`DSA-SHA3-${bits}`, `dsa_with_SHA3-${bits}`, `id-dsa-with-sha3-${bits}`, nist(5 + index)],
  })),
];

/** FIPS 186-4, section 4: EVP_SIGNATURE-DSA(7). */
export const dsaSignatures: readonly AlgorithmDefinition[] = defineSignatureFamily(dsa, ['DSA'], fixedDigests);
