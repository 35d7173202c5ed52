import { copyBytes, invalidParam, type MacState, wipe } from '@provender/core/provider';
import type { HashState } from '../digests/index.js';
import type { HmacFunctions } from './hmac.js';

/** A hash whose functions never return promises. */
export interface SyncHash {
  readonly size: number;
  readonly blockSize: number;
  create(): HashState;
  digest(bytes: Uint8Array): Uint8Array;
}

const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;

/** Up to this size, copying a message behind the padded key costs less than a streaming hash does. */
const SHORT_MESSAGE = 4096;

/** A buffer of zeros and its short prefixes, reused because allocating either costs much of what a short hash does. */
let scratch: Uint8Array | undefined;
const prefixes = new Map<number, Uint8Array>();
/** A third party's digest may itself compute an HMAC, which must not overwrite the buffer. */
let isScratchInUse = false;

function zeros(length: number): Uint8Array {
  scratch ??= new Uint8Array(256 + SHORT_MESSAGE);
  if (isScratchInUse || length > scratch.length) return new Uint8Array(length);
  const prefix = prefixes.get(length) ?? scratch.subarray(0, length);
  if (length <= 256 && !prefixes.has(length)) prefixes.set(length, prefix);
  return prefix;
}

/** Calls `use` with the key XOR the pad (RFC 2104, 2) followed by the parts, and then wipes those bytes. */
function withPaddedKey<T>(
  { blockSize }: SyncHash,
  key: Uint8Array,
  pad: number,
  parts: readonly Uint8Array[],
  use: (bytes: Uint8Array) => T,
): T {
  let length = blockSize;
  for (const part of parts) length += part.length;
  const bytes = zeros(length);
  for (let i = 0; i < key.length; i++) bytes[i] = key[i] ^ pad;
  bytes.fill(pad, key.length, blockSize);
  length = blockSize;
  for (const part of parts) {
    bytes.set(part, length);
    length += part.length;
  }
  const wasInUse = isScratchInUse;
  isScratchInUse = true;
  try {
    return use(bytes);
  } finally {
    bytes.fill(0);
    isScratchInUse = wasInUse;
  }
}

/** Builds HMAC (RFC 2104) from a hash. It throws `ERR_PARAM_INVALID` if the hash's block is too small for a key. */
export function hmacOverHash(hash: SyncHash): HmacFunctions {
  const { size, blockSize } = hash;
  // A long key is hashed and cut to one block. MDC2 keeps half of its hash that way, and less would be too weak.
  if (2 * blockSize < size) throw invalidParam('digest', 'a digest with a block large enough for a key');
  const digest = (bytes: Uint8Array): Uint8Array => hash.digest(bytes);
  const shortened = (key: Uint8Array): Uint8Array =>
    key.length > blockSize ? digest(key).fill(0, blockSize).subarray(0, blockSize) : copyBytes(key);
  function outer(key: Uint8Array, inner: Uint8Array): Uint8Array {
    const tag = withPaddedKey(hash, key, OUTER_PAD, [inner], digest);
    inner.fill(0);
    return tag;
  }
  const tagOf = (key: Uint8Array, parts: readonly Uint8Array[]): Uint8Array =>
    outer(key, withPaddedKey(hash, key, INNER_PAD, parts, digest));
  const running = (key: Uint8Array, inner: HashState): MacState => ({
    size,
    blockSize,
    update: (bytes) => inner.update(bytes),
    final: () => outer(key, inner.final() as Uint8Array),
    clone: () => running(copyBytes(key), inner.clone()),
    destroy() {
      wipe(key);
      inner.destroy?.();
    },
  });
  return {
    size,
    create(longKey) {
      const [key, inner] = [shortened(longKey), hash.create()];
      withPaddedKey(hash, key, INNER_PAD, [], (block) => inner.update(block));
      return running(key, inner);
    },
    compute: (key, message) =>
      message.length <= SHORT_MESSAGE && key.length <= blockSize ? tagOf(key, [message]) : undefined,
    withKey(longKey, use) {
      const key = shortened(longKey);
      try {
        return use((parts, output) => {
          const tag = tagOf(key, parts);
          output.set(tag);
          tag.fill(0);
          return output;
        });
      } finally {
        wipe(key);
      }
    },
  };
}
