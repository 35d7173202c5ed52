export { cipherParams, defineCmac, defineGmac, fetchCipher } from './cipher-based.js';
export { defineHmac, type HmacFunctions, type HmacPrimitives, type Prf } from './hmac.js';
export { hmacOverHash, type SyncHash } from './hmac-over-hash.js';
export {
  type Blake2MacSettings,
  defineBlake2Mac,
  defineKmac,
  definePoly1305,
  defineSiphash,
  type KmacState,
  siphashParams,
} from './keyed-hashes.js';
