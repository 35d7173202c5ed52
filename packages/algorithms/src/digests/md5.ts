import { md5, sha1 } from '@noble/hashes/legacy.js';
import { type AlgorithmDefinition, defineDigest } from '@provender/core/provider';
import { nobleDigest } from './noble.js';
import { Ssl3State, ssl3Params } from './ssl3.js';

/** MD5 (RFC 1321), and MD5 followed by SHA-1 as TLS 1.1 and earlier sign it: `EVP_md5`, `EVP_md5_sha1`. */
export const md5Digests: readonly AlgorithmDefinition[] = [
  nobleDigest(['MD5', 'SSL3-MD5', '1.2.840.113549.2.5'], md5, { micalg: 'md5' }),
  defineDigest({
    names: ['MD5-SHA1'],
    size: 36,
    blockSize: 64,
    params: ssl3Params,
    create: (params) => new Ssl3State([md5, sha1], params),
  }),
];
