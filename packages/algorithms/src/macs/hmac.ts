import { hmac as nobleHmac } from '@noble/hashes/hmac.js';
import type { Hash } from '@noble/hashes/utils.js';
import type { Digest, DigestCtx } from '@provender/core';
import {
  type AlgorithmDefinition,
  copyBytes,
  defineMac,
  invalidParam,
  type MacState,
  quote,
  wipe,
} from '@provender/core/provider';
import { hashParts } from '../derivation/hashing.js';
import { nobleHashOf } from '../digests/noble.js';
import { digestParams, fetchDigest } from '../fetching/digest.js';
import { refuseLateParams } from './fixed-params.js';
import { NobleMac } from './noble.js';

/** The key XOR ipad and the key XOR opad of RFC 2104, 2. */
function paddedKeys(digest: Digest, key: Uint8Array): [inner: Uint8Array, outer: Uint8Array] {
  const { blockSize, size } = digest;
  // A long key is cut to one block. MDC2 keeps half of its hash that way; less would be no key to speak of.
  if (2 * blockSize < size) {
    throw invalidParam('digest', `a digest with a block large enough for a key, which ${quote(digest.name)} is not`);
  }
  const hashed = key.length > blockSize ? digest.digest(key) : undefined;
  const block = new Uint8Array(blockSize);
  block.set((hashed ?? key).subarray(0, blockSize));
  const keys: [Uint8Array, Uint8Array] = [block.map((byte) => byte ^ 0x36), block.map((byte) => byte ^ 0x5c)];
  wipe(hashed, block);
  return keys;
}

/** HMAC over any provider's digest. */
class Hmac implements MacState {
  readonly size: number;
  readonly blockSize: number;
  readonly #digest: Digest;
  readonly #inner: DigestCtx;
  readonly #outerKey: Uint8Array;

  constructor(digest: Digest, inner: DigestCtx, outerKey: Uint8Array) {
    this.size = digest.size;
    this.blockSize = digest.blockSize;
    this.#digest = digest;
    this.#inner = inner;
    this.#outerKey = outerKey;
  }

  setParams(changed: object): void {
    refuseLateParams(changed);
  }

  update(bytes: Uint8Array): void {
    this.#inner.update(bytes);
  }

  final(): Uint8Array {
    return hashParts(this.#digest, [this.#outerKey, this.#inner.final()]);
  }

  clone(): Hmac {
    return new Hmac(this.#digest, this.#inner.dup(), copyBytes(this.#outerKey));
  }

  destroy(): void {
    this.#inner.dispose();
    wipe(this.#outerKey);
  }
}

/** A keyed function that a KDF calls many times. */
export interface Prf {
  compute(parts: readonly Uint8Array[]): Uint8Array;
  destroy(): void;
}

function hmacPrf(digest: Digest, key: Uint8Array): Prf {
  const hash = nobleHashOf(digest);
  if (hash) {
    const keyed = nobleHmac.create(hash, key);
    const compute = (parts: readonly Uint8Array[]): Uint8Array => {
      const running = keyed.clone();
      for (const part of parts) running.update(part);
      return running.digest();
    };
    return { compute, destroy: () => keyed.destroy() };
  }
  const [innerKey, outerKey] = paddedKeys(digest, key);
  return {
    compute: (parts) => hashParts(digest, [outerKey, hashParts(digest, [innerKey, ...parts])]),
    destroy: () => wipe(innerKey, outerKey),
  };
}

/** Lends HMAC under one key to a function, and wipes it afterwards. */
export function withHmac<T>(digest: Digest, key: Uint8Array, use: (prf: Prf) => T): T {
  const prf = hmacPrf(digest, key);
  try {
    return use(prf);
  } finally {
    prf.destroy();
  }
}

/** The HMAC of one message. */
export function hmacOnce(digest: Digest, key: Uint8Array, message: Uint8Array): Uint8Array {
  const hash = nobleHashOf(digest);
  return hash ? nobleHmac(hash, key, message) : withHmac(digest, key, (prf) => prf.compute([message]));
}

/** RFC 2104: EVP_MAC-HMAC(7). */
export const hmac: AlgorithmDefinition = defineMac({
  names: ['HMAC'],
  params: digestParams,
  compute: (key, message, params, provider) => hmacOnce(fetchDigest(params, provider), key, message),
  create(key, params, provider) {
    const digest = fetchDigest(params, provider);
    const hash = nobleHashOf(digest);
    if (hash) return new NobleMac(nobleHmac.create(hash, key) as Hash<unknown>);
    const [innerKey, outerKey] = paddedKeys(digest, key);
    const inner = digest.newCtx().update(innerKey);
    wipe(innerKey);
    return new Hmac(digest, inner, outerKey);
  },
});
