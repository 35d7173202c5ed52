import type { CryptoKey, KeyUsage } from './platform-types.js';

/** The types of key that this provider has. */
export type KeyTypeName = 'RSA' | 'EC' | 'ED25519' | 'X25519';

/** What a `CryptoKey` is bound to: one algorithm, and for RSA one hash. */
export interface Scheme {
  readonly name: string;
  readonly hash?: string | undefined;
}

interface SchemeFacts {
  readonly name: string;
  readonly type: KeyTypeName;
  readonly private: KeyUsage;
  readonly public?: KeyUsage;
  /** Its "pad-mode". */
  readonly padding?: 'pkcs1' | 'pss' | 'oaep';
}

/** WebCrypto's algorithms for key pairs. The first of each key type is that type's default. */
export const SCHEMES: readonly SchemeFacts[] = [
  { name: 'RSASSA-PKCS1-v1_5', type: 'RSA', private: 'sign', public: 'verify', padding: 'pkcs1' },
  { name: 'RSA-PSS', type: 'RSA', private: 'sign', public: 'verify', padding: 'pss' },
  { name: 'RSA-OAEP', type: 'RSA', private: 'decrypt', public: 'encrypt', padding: 'oaep' },
  { name: 'ECDSA', type: 'EC', private: 'sign', public: 'verify' },
  { name: 'ECDH', type: 'EC', private: 'deriveBits' },
  { name: 'Ed25519', type: 'ED25519', private: 'sign', public: 'verify' },
  { name: 'X25519', type: 'X25519', private: 'deriveBits' },
];

/** Returns the row of `SCHEMES` for a WebCrypto name in any letter case. */
export function factsOf({ name }: Partial<Scheme>): SchemeFacts | undefined {
  return SCHEMES.find((facts) => facts.name.toUpperCase() === String(name).toUpperCase());
}

/** Returns the usages that one half of a pair needs for a scheme. */
export function usagesOf(scheme: Scheme, half: 'private' | 'public'): KeyUsage[] {
  const usage = factsOf(scheme)?.[half];
  return usage ? [usage] : [];
}

/** Returns the scheme that a `CryptoKey` is bound to. */
export function schemeOf({ algorithm }: CryptoKey): Scheme {
  return { name: algorithm.name, hash: (algorithm as Partial<RsaHashedKeyAlgorithm>).hash?.name };
}

/** Returns a scheme as text, for messages and comparisons. */
export function schemeText({ name, hash }: Scheme): string {
  return hash ? `${name} with ${hash}` : name;
}

/** Returns the scheme under which a key is imported when the caller has named no purpose. */
export function usualScheme(type: KeyTypeName): Scheme {
  const [{ name }] = SCHEMES.filter((facts) => facts.type === type);
  return { name, hash: type === 'RSA' ? 'SHA-256' : undefined };
}
