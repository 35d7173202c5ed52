export { createCrypto, type NodeCrypto } from './create-crypto.js';
