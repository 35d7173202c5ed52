import type { DigestCtx } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, latin1ToBytes, wipe } from '@provender/core/provider';
import { defineKmac, type KmacState } from '@provender/rules/macs';

/** Returns the fewest big-endian bytes that hold a number, and at least one (SP 800-185, 2.3.1). */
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

function running(sponge: DigestCtx): KmacState {
  return {
    update: (bytes) => void sponge.update(bytes),
    final: (size, isXof) => sponge.update(rightEncode(isXof ? 0 : 8 * size)).final(size),
    clone: () => running(sponge.dup()),
    destroy: () => sponge.dispose(),
  };
}

/** KMAC-128 and KMAC-256 (SP 800-185, 4). They fetch `keccakKmacDigests`: EVP_MAC-KMAC(7). */
export const kmacs: readonly AlgorithmDefinition[] = ([128, 256] as const).map((strength) =>
  defineKmac(strength, (key, custom, digest) => {
    const sponge = digest.newCtx();
    absorbPadded(sponge, digest.blockSize, [latin1ToBytes('KMAC'), custom]);
    absorbPadded(sponge, digest.blockSize, [key]);
    return running(sponge);
  }),
);
