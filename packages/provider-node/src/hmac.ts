import { createHash, type Hash } from 'node:crypto';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineMac,
  latin1ToBytes,
  type MacState,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { chosenHash, hashWhole, type PlatformHash } from './hashes.js';
import { feed } from './platform.js';

// RFC 2104, on the platform's hashes. Its own Hmac cannot be copied, and costs more than two one-shot hashes do.

const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;

/** Up to this size, copying a message behind the padded key costs less than a streaming hash does. */
const SHORT_MESSAGE = 4096;

let scratch: Uint8Array | undefined;

function padKey(into: Uint8Array, hash: PlatformHash, key: Uint8Array, pad: number): void {
  into.fill(pad, 0, hash.blockSize);
  for (let i = 0; i < key.length; i++) into[i] = key[i] ^ pad;
}

function shortKey(hash: PlatformHash, key: Uint8Array): Uint8Array {
  return key.length > hash.blockSize ? latin1ToBytes(hashWhole(hash.id, key)) : new Uint8Array(key);
}

function workspace(): Uint8Array {
  scratch ??= new Uint8Array(256 + SHORT_MESSAGE);
  return scratch;
}

function outerHash(hash: PlatformHash, key: Uint8Array, inner: string): Uint8Array {
  const block = workspace().subarray(0, hash.blockSize + inner.length);
  padKey(block, hash, key, OUTER_PAD);
  for (let i = 0; i < inner.length; i++) block[hash.blockSize + i] = inner.charCodeAt(i);
  const tag = latin1ToBytes(hashWhole(hash.id, block));
  block.fill(0);
  return tag;
}

function innerHash(hash: PlatformHash, key: Uint8Array): Hash {
  const block = workspace().subarray(0, hash.blockSize);
  padKey(block, hash, key, INNER_PAD);
  const inner = createHash(hash.id).update(block);
  block.fill(0);
  return inner;
}

function hmacState(hash: PlatformHash, key: Uint8Array, inner: Hash): MacState {
  return {
    size: hash.size,
    blockSize: hash.blockSize,
    update: (bytes) => feed(inner, bytes),
    final: () => outerHash(hash, key, inner.digest('binary')),
    clone: () => hmacState(hash, key.slice(), inner.copy()),
    destroy: () => wipe(key),
  };
}

function shortHmac(hash: PlatformHash, key: Uint8Array, message: Uint8Array): Uint8Array {
  const block = workspace().subarray(0, hash.blockSize + message.length);
  padKey(block, hash, key, INNER_PAD);
  block.set(message, hash.blockSize);
  const inner = hashWhole(hash.id, block);
  block.fill(0);
  return outerHash(hash, key, inner);
}

/** The tag of a message in parts. */
export function hmacOf(hash: PlatformHash, longKey: Uint8Array, parts: readonly Uint8Array[]): Uint8Array {
  const key = shortKey(hash, longKey);
  const message = concatBytes(parts);
  const tag =
    message.length <= SHORT_MESSAGE
      ? shortHmac(hash, key, message)
      : outerHash(hash, key, innerHash(hash, key).update(message).digest('binary'));
  wipe(key, message);
  return tag;
}

export const hmac: AlgorithmDefinition = defineMac({
  names: ['HMAC'],
  params: { digest: param.text(), properties: param.text() },
  create(longKey, params, provider) {
    const hash = chosenHash(provider, required(params, 'digest'), params.properties);
    const key = shortKey(hash, longKey);
    return hmacState(hash, key, innerHash(hash, key));
  },
  compute(key, message, params, provider) {
    const hash = chosenHash(provider, required(params, 'digest'), params.properties);
    return message.length <= SHORT_MESSAGE && key.length <= hash.blockSize ? shortHmac(hash, key, message) : undefined;
  },
});
