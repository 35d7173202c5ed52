import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { type AlgorithmDefinition, defineMac, param } from '@provender/core/provider';
import { requireKeyLength } from './key-length.js';
import { NobleMac } from './noble.js';

function blake2Mac(names: readonly string[], hash: typeof blake2b | typeof blake2s): AlgorithmDefinition {
  const fieldSize = hash.outputLen / 4;
  const field = param.bytes({ max: fieldSize });
  function padded(bytes: Uint8Array | undefined): Uint8Array {
    const whole = new Uint8Array(fieldSize);
    if (bytes) whole.set(bytes);
    return whole;
  }
  return defineMac({
    names,
    params: { size: param.uint({ min: 1, max: hash.outputLen }), custom: field, salt: field },
    create(key, { size = hash.outputLen, custom, salt }) {
      requireKeyLength(names[0], key, 1, hash.outputLen);
      return new NobleMac(hash.create({ key, dkLen: size, salt: padded(salt), personalization: padded(custom) }));
    },
  });
}

/** Keyed BLAKE2 (RFC 7693): EVP_MAC-BLAKE2(7). */
export const blake2Macs: readonly AlgorithmDefinition[] = [
  blake2Mac(['BLAKE2BMAC', '1.3.6.1.4.1.1722.12.2.1'], blake2b),
  blake2Mac(['BLAKE2SMAC', '1.3.6.1.4.1.1722.12.2.2'], blake2s),
];
