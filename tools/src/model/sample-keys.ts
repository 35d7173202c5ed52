import { createCipheriv, createHash } from 'node:crypto';
import { Key, LibCtx, type ParamsInput } from '@provender/core';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { bytes, type Params, sourceOf } from './values.js';

/** Two sound keys of one type and size, which are the same in every run. */
export interface Sample {
  readonly type: string;
  readonly generation: Params;
  key(index: 0 | 1): Key;
}

const macKey = { priv: bytes(32) };

/** The params that generate each type's samples, the commonest first. Any other type has one sample, with no params. */
const GENERATIONS: Readonly<Record<string, readonly Params[]>> = {
  // With 1,025 bits, the encoded message of PSS is a byte shorter than the modulus.
  RSA: [{ bits: 2048 }, { bits: 1024 }, { bits: 1025, e: 3 }, { bits: 1024, primes: 3 }],
  'RSA-PSS': [{ bits: 1024 }, { bits: 1024, digest: 'SHA256', saltlen: 20 }],
  EC: ['P-256', 'P-384', 'P-521', 'secp256k1', 'P-224', 'brainpoolP256r1'].map((group) => ({ group })),
  DSA: [{ pbits: 1024, qbits: 160 }],
  DH: [{ group: 'ffdhe2048' }],
  DHX: [{ group: 'dh_2048_224' }],
  HMAC: [macKey],
  CMAC: [{ ...macKey, cipher: 'AES-256-CBC' }],
  POLY1305: [macKey],
  SIPHASH: [{ priv: bytes(16) }],
};

function generate(type: string, generation: Params, index: number): Key {
  const seed = createHash('sha256')
    .update(`${type} ${sourceOf(generation)} ${index}`)
    .digest();
  const stream = createCipheriv('aes-256-ctr', seed, new Uint8Array(16));
  const libctx = new LibCtx({ hooks: { random: (length) => new Uint8Array(stream.update(new Uint8Array(length))) } });
  libctx.addBuiltin('default', defaultProvider).loadSync('default');
  libctx.addBuiltin('encoder', encoderProvider).loadSync('encoder');
  const params = generation as ParamsInput;
  return type === 'DSA' ? Key.generateParameters(libctx, type, params).generate() : Key.generate(libctx, type, params);
}

const samples = new Map<string, readonly Sample[]>();

/** The samples of a key type. Each key is generated at first use. */
export function samplesOf(type: string): readonly Sample[] {
  const found =
    samples.get(type) ??
    (GENERATIONS[type] ?? [{}]).map((generation): Sample => {
      const keys: Key[] = [];
      return { type, generation, key: (index) => (keys[index] ??= generate(type, generation, index)) };
    });
  samples.set(type, found);
  return found;
}
