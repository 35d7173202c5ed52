// A Node.js program has no global types for WebCrypto unless it asks for the DOM's, but it does have `crypto`. Files
// whose declarations users compile take the types from here.

export type CryptoKey = Parameters<typeof crypto.subtle.exportKey>[1];

export type CryptoKeyPair = Record<'privateKey' | 'publicKey', CryptoKey>;

export type KeyUsage = CryptoKey['usages'][number];
