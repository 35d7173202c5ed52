export { legacyDigests } from './all.js';
export { md2Digest } from './md2.js';
export { md4Digest } from './md4.js';
export { mdc2Digest } from './mdc2.js';
export { whirlpoolDigest } from './whirlpool.js';
