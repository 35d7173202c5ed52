export { ecAlgorithms } from './all.js';
export { ecdh, ecdsaSignatures, ecKem, ecKeys, sm2Algorithms } from './definitions.js';
export type { NobleKey as EcKey } from './primitives.js';
