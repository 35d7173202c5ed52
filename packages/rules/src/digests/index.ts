export { checkDigest, type DigestValues, digestParams, fetchDigest, findOwnDigest } from './choice.js';
export * from './define.js';
export { type DigestFacts, digestFacts, findDigestFacts, sha256Facts } from './facts.js';
