export { digests } from './all.js';
export { sha256Digest } from './sha256.js';
export { keccakKmacDigests, shakeDigests } from './shake.js';
export { sm3Digest } from './sm3.js';
export {
  blake2Digests,
  keccakDigests,
  md5Digests,
  ripemd160Digest,
  sha1Digest,
  sha2Digests,
  sha3Digests,
} from './standard.js';
