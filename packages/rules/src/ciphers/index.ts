export { type Poly1305State, streamedChaChaPoly } from './chacha20-poly1305.js';
export { defineCiphers } from './define.js';
export { aesRules, ariaRules, camelliaRules, chachaRules, nullRules, sm4Rules, tripleDesRules } from './families.js';
export { legacyCipherRules } from './legacy-families.js';
export type { CipherKind, CipherRules } from './modes.js';
export {
  type CipherEnd,
  type CipherJob,
  type CipherMessage,
  type CipherPrimitives,
  type CipherStream,
  wholeMessages,
} from './primitives.js';
