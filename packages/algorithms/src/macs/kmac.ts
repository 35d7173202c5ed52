import { Digest, type DigestCtx } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, defineMac, type MacState, param, wipe } from '@provender/core/provider';
import { refuseLateParams } from './fixed-params.js';
import { requireKeyLength } from './key-length.js';

// The bounds on the output, the customization string and the key are OpenSSL's.
const kmacParams = {
  size: param.uint({ min: 1, max: 2 ** 21 - 1 }),
  xof: param.flag(),
  custom: param.bytes({ max: 512 }),
  properties: param.text(),
};

/** The fewest big-endian bytes that hold a number, and at least one (SP 800-185, 2.3.1). */
function digits(value: number): number[] {
  return value < 256 ? [value] : [...digits(value >>> 8), value & 0xff];
}

function leftEncode(value: number): Uint8Array {
  const bytes = digits(value);
  return Uint8Array.of(bytes.length, ...bytes);
}

function rightEncode(value: number): Uint8Array {
  const bytes = digits(value);
  return Uint8Array.of(...bytes, bytes.length);
}

/** Absorbs bytepad(encode_string(s1) || encode_string(s2) ..., rate): SP 800-185, 2.3.2 and 2.3.3. */
function absorbPadded(sponge: DigestCtx, rate: number, strings: readonly Uint8Array[]): void {
  const encoded = concatBytes([leftEncode(rate), ...strings.flatMap((bytes) => [leftEncode(8 * bytes.length), bytes])]);
  sponge.update(encoded).update(new Uint8Array((rate - (encoded.length % rate)) % rate));
  wipe(encoded);
}

function running(sponge: DigestCtx, defaultSize: number, blockSize: number): MacState<typeof kmacParams> {
  return {
    size: defaultSize,
    blockSize,
    setParams: (changed) => refuseLateParams(changed, ['size', 'xof']),
    update: (bytes) => void sponge.update(bytes),
    final: ({ size = defaultSize, xof }) => sponge.update(rightEncode(xof ? 0 : 8 * size)).final(size),
    clone: () => running(sponge.dup(), defaultSize, blockSize),
    destroy: () => sponge.dispose(),
  };
}

function kmac(strength: number, oid: string): AlgorithmDefinition {
  const name = `KMAC-${strength}`;
  return defineMac({
    names: [name, `KMAC${strength}`, oid],
    params: kmacParams,
    create(key, { custom = new Uint8Array(0), properties }, provider) {
      requireKeyLength(name, key, 4, 512);
      const digest = provider.fetch(Digest, `KECCAK-${name}`, properties);
      const sponge = digest.newCtx();
      absorbPadded(sponge, digest.blockSize, [new TextEncoder().encode('KMAC'), custom]);
      absorbPadded(sponge, digest.blockSize, [key]);
      return running(sponge, strength / 4, digest.blockSize);
    },
  });
}

/** SP 800-185, 4: EVP_MAC-KMAC(7). They fetch `keccakKmacDigests`. */
export const kmacs: readonly AlgorithmDefinition[] = [
  kmac(128, '2.16.840.1.101.3.4.2.19'),
  kmac(256, '2.16.840.1.101.3.4.2.20'),
];
