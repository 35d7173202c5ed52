export { checkDigest, type DigestValues, digestParams, fetchDigest, findOwnDigest } from './choice.js';
export { type DigestFacts, digestFacts, findDigestFacts, sha256Facts } from './facts.js';
export {
  type DigestPrimitives,
  defineMd5Sha1,
  defineSha256,
  defineStandardDigest,
  type HashState,
} from './fixed-length.js';
export { defineXof, type XofState } from './xof.js';
