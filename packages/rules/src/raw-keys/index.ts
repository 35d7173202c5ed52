export type { Half, KeyBackend, KeyPair, OpaqueKey } from '../key-pairs/key-pair.js';
export { requirePeer } from '../key-pairs/peer.js';
export { type Derivation, type KeyParts, RawKey } from './key.js';
export { defineRawKeys, type RawKeyFacts, type RawKeyType } from './key-manager.js';
export { readSeedSettings, type SeedFamily, type SeedSettings, seedSettingNames } from './seed-settings.js';
