export { ecAlgorithms } from './all.js';
export { ecdh } from './ecdh.js';
export { ecdsaSignatures } from './ecdsa.js';
export { ecKem } from './kem.js';
export type { EcKey } from './key.js';
export { ecKeys } from './key-manager.js';
export { sm2Algorithms } from './sm2.js';
