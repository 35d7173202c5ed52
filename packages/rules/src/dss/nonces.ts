import { bigintToBytes, bitLength, bytesToBigint } from '@provender/asn1';
import { type Digest, Mac, randomBytes } from '@provender/core';
import { concatBytes, type ProviderContext, wipe } from '@provender/core/provider';
import { type DigestValues, fetchDigest } from '../digests/index.js';
import { byteLength } from '../integers/index.js';
import { leftmostBits } from '../integers/sizes.js';

/** Returns the digest that a signature's params name, by default SHA-256. */
export function signatureDigest(params: DigestValues, provider: ProviderContext): Digest {
  return fetchDigest(params, provider, 'SHA2-256');
}

/** The values that a signature's nonce depends on. */
export interface NonceRequest {
  readonly order: bigint;
  /** The private key. */
  readonly secret: bigint;
  readonly hash: Uint8Array;
}

/**
 * Random nonces from 1 to `order` - 1: `BN_generate_dsa_nonce`. The key and the hash are mixed in, so that a generator
 * that repeats itself does not give two messages one nonce, which would reveal the key.
 */
export function* randomNonces(
  { order, secret, hash }: NonceRequest,
  sha512: (bytes: Uint8Array) => Uint8Array,
  provider: ProviderContext,
): Generator<bigint> {
  const length = byteLength(order);
  for (let attempt = 0; ; attempt++) {
    const parts = [bigintToBytes(secret, length), randomBytes(provider.libctx, Math.max(length, 32))];
    const input = concatBytes([Uint8Array.of(attempt, 0), ...parts, hash]);
    const blocks = Array.from({ length: Math.ceil((length + 16) / 64) }, (_, block) => sha512(input.fill(block, 1, 2)));
    const wide = concatBytes(blocks);
    const nonce = (bytesToBigint(wide) % (order - 1n)) + 1n;
    wipe(wide, input, ...parts, ...blocks);
    yield nonce;
  }
}

/** Returns the nonces of RFC 6979, 3.2. */
export function* deterministicNonces(
  { order, secret, hash }: NonceRequest,
  choice: DigestValues,
  provider: ProviderContext,
): Generator<bigint> {
  const digest = signatureDigest(choice, provider);
  const hmac = provider.fetch(Mac, 'HMAC', choice.properties);
  const params = { digest: digest.name, ...(choice.properties && { properties: choice.properties }) };
  const [bits, length] = [bitLength(order), byteLength(order)];
  const seed = [bigintToBytes(secret, length), bigintToBytes(leftmostBits(hash, bits) % order, length)];
  const key = new Uint8Array(digest.size);
  const value = new Uint8Array(digest.size).fill(1);
  const output = new Uint8Array(Math.ceil(length / digest.size) * digest.size);

  function replace(target: Uint8Array, ...extra: Uint8Array[]): void {
    const input = concatBytes([value, ...extra]);
    const tag = hmac.compute(key, input, params);
    target.set(tag);
    wipe(input, tag);
  }
  function rekey(separator: number, ...material: Uint8Array[]): void {
    replace(key, Uint8Array.of(separator), ...material);
    replace(value);
  }

  try {
    rekey(0, ...seed);
    rekey(1, ...seed);
    for (;;) {
      for (let offset = 0; offset < length; offset += digest.size) {
        replace(value);
        output.set(value, offset);
      }
      const nonce = leftmostBits(output, bits);
      if (nonce > 0n && nonce < order) yield nonce;
      rekey(0);
    }
  } finally {
    wipe(key, value, output, ...seed);
  }
}
