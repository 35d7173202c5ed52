import fc from 'fast-check';
import { bytes } from './values.js';

/** Draws from `usual` about `times` in ten, and shrinks towards it. */
export function mostly<A, B>(usual: fc.Arbitrary<A>, unusual: fc.Arbitrary<B>, times = 9): fc.Arbitrary<A | B> {
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: usual, weight: Math.round(10 * times) },
    { arbitrary: unusual, weight: Math.round(10 * (10 - times)) },
  );
}

/** `usual` about `times` in ten, and otherwise one of the others. */
export function usually<const A, const B>(usual: A, others: readonly B[], times = 9): fc.Arbitrary<A | B> {
  return mostly(fc.constant(usual), fc.constantFrom(...others), times);
}

/** The sizes on both sides of each threshold. */
export function around(...thresholds: number[]): fc.Arbitrary<number> {
  const sizes = thresholds.flatMap((size) => [size - 1, size, size + 1]).filter((size) => size >= 0);
  return fc.constantFrom(...sizes.sort((a, b) => a - b));
}

/** Blocks and tags; where `auto` turns to wasm (128) and to node (256); where CBC works in bulk (256). */
const SMALL = [0, 8, 16, 32, 64, 128, 256];
/** node's HMAC and output buffers (4,096); CMAC's slices and hash-wasm's buffer (16 KiB). */
const MEDIUM = [4096, 16_384];
/** libsodium's pieces, a DRBG's largest request, and how much of a platform AEAD `dup()` can copy. */
const LARGE = [65_536, 70_000];

/** These process a bit or a byte at a time, and have no threshold past a few blocks. */
const SLOW = /CFB[18]$|^MDC?2$/;

/** The sizes of an algorithm's messages, unless `size` fixes one. */
export function messageSizes(algorithm: string, size: number | undefined, blockSize = 16): fc.Arbitrary<number> {
  const small = fc.oneof(fc.constantFrom(16, 32, 48), around(...SMALL, blockSize, 2 * blockSize), fc.nat(300));
  if (size !== undefined) return fc.constant(size);
  return SLOW.test(algorithm) ? small : mostly(small, mostly(around(...LARGE), around(...MEDIUM), 7), 8.5);
}

export function bytesOf(sizes: fc.Arbitrary<number>): fc.Arbitrary<Uint8Array> {
  return fc.tuple(sizes, fc.nat(3)).map(([size, first]) => bytes(size, first));
}
