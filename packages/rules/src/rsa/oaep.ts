import { type LibCtx, randomBytes } from '@provender/core';
import { decryptFailed } from '@provender/core/provider';
import { equalMask, select } from './branch-free.js';
import { applyMgf1, type PaddingDigests } from './mgf1.js';

/** The digests and the label of OAEP. */
export interface OaepSettings extends PaddingDigests {
  readonly label: Uint8Array;
}

/** EME-OAEP encoding of a message that fits: RFC 8017, 7.1.1, step 2. */
export function padOaep(
  libctx: LibCtx,
  size: number,
  message: Uint8Array,
  { digest, mgf1, label }: OaepSettings,
): Uint8Array {
  const block = new Uint8Array(size);
  const [seed, data] = [block.subarray(1, 1 + digest.size), block.subarray(1 + digest.size)];
  seed.set(randomBytes(libctx, digest.size));
  data.set(digest.digest(label));
  data[data.length - message.length - 1] = 1;
  data.set(message, data.length - message.length);
  applyMgf1(mgf1, seed, data);
  applyMgf1(mgf1, data, seed);
  return block;
}

/**
 * Advanced: removes OAEP padding from a block as long as the modulus, which it overwrites, or throws
 * `ERR_DECRYPT_FAILED`. No branch tells which check failed (Manger's attack). RFC 8017, 7.1.2, step 3.
 */
export function unpadOaep(block: Uint8Array, { digest, mgf1, label }: OaepSettings): Uint8Array {
  if (block.length < 2 * digest.size + 2) throw decryptFailed();
  const [seed, data] = [block.subarray(1, 1 + digest.size), block.subarray(1 + digest.size)];
  applyMgf1(mgf1, data, seed);
  applyMgf1(mgf1, seed, data);
  const labelHash = digest.digest(label);
  let good = equalMask(block[0], 0);
  for (let i = 0; i < labelHash.length; i++) good &= equalMask(data[i], labelHash[i]);
  let found = 0;
  let start = 0;
  for (let i = labelHash.length; i < data.length; i++) {
    const isOne = equalMask(data[i], 1);
    start = select(~found & isOne, i + 1, start);
    found |= isOne;
    good &= found | equalMask(data[i], 0);
  }
  if ((good & found) === 0) throw decryptFailed();
  return data.slice(start);
}
