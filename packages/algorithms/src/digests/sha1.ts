import { sha1 } from '@noble/hashes/legacy.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { nobleDigest } from './noble.js';
import { Ssl3State, ssl3Params } from './ssl3.js';

/** FIPS 180-4: `EVP_sha1`. */
export const sha1Digest: AlgorithmDefinition = nobleDigest(['SHA1', 'SHA-1', 'SSL3-SHA1', '1.3.14.3.2.26'], sha1, {
  algidAbsent: true,
  micalg: 'sha-1',
  params: ssl3Params,
  create: (params) => new Ssl3State([sha1], params),
});
