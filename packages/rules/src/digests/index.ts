export { checkDigest, type DigestValues, digestParams, fetchDigest, findOwnDigest } from './choice.js';
export { type DigestFacts, digestFacts, findDigestFacts, sha256Facts } from './facts.js';
export * from './fixed-length.js';
export { defineXof, type XofState } from './xof.js';
