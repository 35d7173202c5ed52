export { defineRawKeys, type RawKey, type RawKeyType, requirePeer } from '@provender/rules/raw-keys';
