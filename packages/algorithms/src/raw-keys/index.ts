export type { RawKey } from './key.js';
export { defineRawKeys, type RawKeyType } from './key-manager.js';
export { requirePeer } from './peer.js';
