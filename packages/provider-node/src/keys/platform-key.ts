import { createPrivateKey, createPublicKey, generateKeyPairSync, type JsonWebKey, type KeyObject } from 'node:crypto';
import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { type KeyFacts, ProvenderError, Select, wipe } from '@provender/core/provider';
import { plain, unsupported } from '../platform.js';

/** A key's params as it exports them, by part. */
export interface KeyParts<Values> {
  readonly parameters: Values;
  readonly public: Values;
  readonly private: Values | undefined;
}

/** A key on the platform. It keeps its params, so that exporting needs no parsing. */
export class PlatformKey<Values extends object = object> {
  readonly parts: KeyParts<Values>;
  readonly facts: KeyFacts;
  #make: (() => KeyObject) | undefined;
  #object: KeyObject | undefined;

  constructor(parts: KeyParts<Values>, facts: KeyFacts, make: () => KeyObject) {
    this.parts = parts;
    this.facts = facts;
    this.#make = make;
  }

  /** Made at first use: a generated key that is only written to a file never needs one. */
  get object(): KeyObject {
    try {
      this.#object ??= this.#make?.();
    } catch {
      // The platform's reason may quote the key.
      throw unsupported('this key');
    }
    this.#make = undefined;
    if (!this.#object) throw new ProvenderError('ERR_DISPOSED', 'this key has been disposed.');
    return this.#object;
  }

  /** Has the platform accept the key now, so that another provider can take it if it does not. */
  checked(): this {
    void this.object;
    return this;
  }

  /** The platform wipes its own copy when that is collected. */
  destroy(): void {
    wipe(...Object.values(this.parts.private ?? {}));
    this.#make = undefined;
    this.#object = undefined;
  }
}

/** The functions that all key managers here share. */
export const common = {
  has: (key: PlatformKey, selection: number): boolean =>
    !(selection & Select.privateKey) || key.parts.private !== undefined,
  describe: (key: PlatformKey): KeyFacts => key.facts,
  destroy: (key: PlatformKey): void => key.destroy(),
  export: <Values extends object>({ parts }: PlatformKey<Values>, selection: number): Values => ({
    ...parts.parameters,
    ...(selection & Select.keypair ? parts.public : {}),
    ...(selection & Select.privateKey ? parts.private : {}),
  }),
};

export function fromJwk(key: JsonWebKey): KeyObject {
  return (key.d === undefined ? createPublicKey : createPrivateKey)({ key, format: 'jwk' });
}

/** A new private key. Exporting a fresh `KeyObject` as a JWK can deadlock Node.js, so the job itself encodes it. */
export function generateJwk(type: string, options: object = {}): JsonWebKey {
  const encodings = { publicKeyEncoding: { format: 'jwk' }, privateKeyEncoding: { format: 'jwk' } };
  const generate = generateKeyPairSync as unknown as (type: string, options: object) => { privateKey: JsonWebKey };
  try {
    return generate(type, { ...options, ...encodings }).privateKey;
  } catch {
    throw unsupported('generating such a key');
  }
}

export function bytesField(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64url');
}

export function numberField(value: bigint, length?: number): string {
  const bytes = bigintToBytes(value, length);
  const field = bytesField(bytes);
  wipe(bytes);
  return field;
}

export function fieldBytes(field: string | undefined): Uint8Array {
  return plain(Buffer.from(field ?? '', 'base64url'));
}

export function fieldNumber(field: string | undefined): bigint {
  const bytes = fieldBytes(field);
  const value = bytesToBigint(bytes);
  wipe(bytes);
  return value;
}
