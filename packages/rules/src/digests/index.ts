export { type DigestFacts, digestFacts, findDigestFacts, sha256Facts } from './facts.js';
