import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from '@noble/hashes/sha2.js';
import type { CHash } from '@noble/hashes/utils.js';
import { type AlgorithmDefinition, defineDigest } from '@provender/core/provider';
import { NobleState, nobleDigest } from './noble.js';
import { sha256Digest } from './sha256.js';

function sha2(names: readonly string[], hash: CHash, micalg?: string): AlgorithmDefinition {
  return nobleDigest(names, hash, { algidAbsent: true, ...(micalg && { micalg }) });
}

/** The six SHA-2 digests of FIPS 180-4: EVP_MD-SHA2(7). */
export const sha2Digests: readonly AlgorithmDefinition[] = [
  sha2(['SHA2-224', 'SHA-224', 'SHA224', '2.16.840.1.101.3.4.2.4'], sha224, 'sha-224'),
  sha256Digest,
  sha2(['SHA2-384', 'SHA-384', 'SHA384', '2.16.840.1.101.3.4.2.2'], sha384, 'sha-384'),
  sha2(['SHA2-512', 'SHA-512', 'SHA512', '2.16.840.1.101.3.4.2.3'], sha512, 'sha-512'),
  sha2(['SHA2-512/224', 'SHA-512/224', 'SHA512-224', '2.16.840.1.101.3.4.2.5'], sha512_224),
  sha2(['SHA2-512/256', 'SHA-512/256', 'SHA512-256', '2.16.840.1.101.3.4.2.6'], sha512_256),
];

/** SHA-256 cut to 192 bits (SP 800-208, 2.3): EVP_MD-SHA2(7). */
export const sha256Truncated192Digest: AlgorithmDefinition = /* @__PURE__ */ defineDigest({
  names: ['SHA2-256/192', 'SHA-256/192', 'SHA256-192'],
  size: 24,
  blockSize: 64,
  algidAbsent: true,
  create: () => new NobleState(sha256.create(), 24),
});
