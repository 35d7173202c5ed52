export { checkDigest, type DigestValues, digestParams, fetchDigest, findOwnDigest } from './choice.js';
export * from './define.js';
export { type DigestFacts, digestFacts, findDigestFacts } from './facts.js';
