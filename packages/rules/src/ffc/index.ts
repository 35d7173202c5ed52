export type { NamedGroup } from './groups.js';
export type { Domain, FfcKey, FfcPrimitives, Provenance } from './key.js';
export { defineFfc } from './key-managers.js';
export { dhNames, dhxNames, dsaNames } from './names.js';
