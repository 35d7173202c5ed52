export type { GroupNumbers, NamedGroup } from './groups.js';
export { type Domain, dhNames, dhxNames, dsaNames, type FfcKey, type FfcPrimitives, type Provenance } from './key.js';
export { defineFfc } from './key-managers.js';
