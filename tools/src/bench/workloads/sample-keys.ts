import crypto, { type JsonWebKey, type KeyObject } from 'node:crypto';

/** A fresh key, in the forms that the contenders take. */
export interface SampleKey {
  /** PKCS#8. */
  readonly pem: string;
  readonly privateKey: KeyObject;
  readonly publicKey: KeyObject;
  /** A member of its JWK, as bytes. */
  part(name: keyof JsonWebKey): Uint8Array;
}

const TYPES = {
  'RSA-2048': ['rsa', { modulusLength: 2048 }],
  'P-256': ['ec', { namedCurve: 'P-256' }],
  Ed25519: ['ed25519', {}],
  X25519: ['x25519', {}],
} as const;

export type SampleType = keyof typeof TYPES;

export function sampleKey(type: SampleType): SampleKey {
  const [id, options] = TYPES[type];
  const { privateKey: pem } = crypto.generateKeyPairSync(id as 'ed25519', {
    ...options,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
  const privateKey = crypto.createPrivateKey(pem);
  const jwk = privateKey.export({ format: 'jwk' });
  const part = (name: keyof JsonWebKey): Uint8Array => new Uint8Array(Buffer.from(jwk[name] as string, 'base64url'));
  return { pem, privateKey, publicKey: crypto.createPublicKey(privateKey), part };
}
