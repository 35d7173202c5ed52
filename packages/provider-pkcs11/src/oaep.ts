import type { Digest } from '@provender/core';
import { decryptFailed, wipe } from '@provender/core/provider';
import type { PaddingDigests } from './digests.js';

/** RFC 8017, B.2.1, applied in place. */
function unmask(target: Uint8Array, seed: Uint8Array, digest: Digest): void {
  const counter = Buffer.alloc(4);
  for (let at = 0; at < target.length; at += digest.size) {
    counter.writeUInt32BE(at / digest.size);
    const ctx = digest.newCtx();
    const mask = ctx.update(seed).update(counter).final();
    for (let i = 0; i < mask.length && at + i < target.length; i++) target[at + i] ^= mask[i];
    wipe(mask);
    ctx.dispose();
  }
}

/** 1 for a byte that is zero, else 0. */
const isZero = (byte: number): number => (byte - 1) >>> 31;

/** RFC 8017, 7.1.2, step 3. It branches once, on all the checks together (Manger's attack), and spoils the block. */
export function unpadOaep(block: Uint8Array, label: Uint8Array, { digest, mgf1 }: PaddingDigests): Uint8Array {
  const seed = block.subarray(1, 1 + digest.size);
  const body = block.subarray(1 + digest.size);
  unmask(seed, body, mgf1);
  unmask(body, seed, mgf1);
  const labelHash = digest.digest(label);
  let faults = block[0];
  for (let i = 0; i < labelHash.length; i++) faults |= labelHash[i] ^ body[i];
  let isInPadding = 1;
  let start = 0;
  for (let i = labelHash.length; i < body.length; i++) {
    const ends = isInPadding & (1 ^ isZero(body[i]));
    faults |= ends & (1 ^ isZero(body[i] ^ 1));
    start |= -ends & (i + 1);
    isInPadding ^= ends;
  }
  if (faults | isInPadding) throw decryptFailed();
  return body.slice(start);
}
