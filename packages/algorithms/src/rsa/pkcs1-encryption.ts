import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { bigintToBytes } from '@provender/asn1';
import { randomBytes } from '@provender/core';
import { concatBytes, decryptFailed, wipe } from '@provender/core/provider';
import { equalMask, lessMask, select } from './branch-free.js';
import { type RsaKey, requireRoom } from './key.js';

/** 00 02, eight bytes of filler, and 00. */
const OVERHEAD = 11;
const PREMASTER_LENGTH = 48;

/** EME-PKCS1-v1_5 encoding: RFC 8017, 7.2.1, step 2. */
export function padPkcs1(key: RsaKey, message: Uint8Array): Uint8Array {
  requireRoom(key, 'the plaintext', message.length, key.size - OVERHEAD);
  const length = key.size - message.length - 3;
  const random = randomBytes(key.libctx, 4 * length);
  const words = new DataView(random.buffer, random.byteOffset);
  const filler = Uint8Array.from({ length }, (_, index) => (words.getUint32(4 * index) % 255) + 1);
  const block = concatBytes([Uint8Array.of(0, 2), filler, Uint8Array.of(0), message]);
  wipe(random, filler);
  return block;
}

/** Whether the padding is sound, as a mask, and where the message starts: RFC 8017, 7.2.2, step 3. */
function scan(block: Uint8Array): { good: number; start: number } {
  if (block.length < OVERHEAD) throw decryptFailed();
  let found = 0;
  let start = 0;
  for (let i = 2; i < block.length; i++) {
    const isZero = equalMask(block[i], 0);
    start = select(~found & isZero, i + 1, start);
    found |= isZero;
  }
  return { good: equalMask(block[0], 0) & equalMask(block[1], 2) & ~lessMask(start, OVERHEAD), start };
}

/** Decoding that reports bad padding, and so is an oracle for whoever can see the failure (Bleichenbacher's attack). */
export function unpadPkcs1(block: Uint8Array): Uint8Array {
  const { good, start } = scan(block);
  if (good === 0) throw decryptFailed();
  return block.slice(start);
}

/** IRPRF of draft-irtf-cfrg-rsa-guidance. Its hash is fixed, so that all implementations give the same bytes. */
function pseudorandom(derivationKey: Uint8Array, label: string, length: number): Uint8Array {
  const output = new Uint8Array(length);
  const input = concatBytes([new Uint8Array(2), utf8ToBytes(label), Uint8Array.of(length >> 5, length << 3)]);
  for (let counter = 0, at = 0; at < length; counter++, at += sha256.outputLen) {
    input.set([counter >> 8, counter]);
    const tag = hmac(sha256, derivationKey, input);
    output.set(tag.subarray(0, length - at), at);
    wipe(tag);
  }
  return output;
}

/** Decoding with implicit rejection: bad padding gives a message that only the key and the ciphertext determine. */
export function unpadPkcs1Implicitly(key: RsaKey, block: Uint8Array, ciphertext: bigint): Uint8Array {
  const { good, start } = scan(block);
  const { d = 0n, size } = key;
  const exponent = bigintToBytes(BigInt.asUintN(8 * size, d), size);
  const exponentHash = sha256(exponent);
  const derivationKey = hmac(sha256, exponentHash, bigintToBytes(ciphertext, size));
  const message = pseudorandom(derivationKey, 'message', size);
  const candidates = pseudorandom(derivationKey, 'length', 256);

  const bound = size - OVERHEAD + 1;
  const lengthBits = 0xffffffff >>> Math.clz32(bound);
  let length = 0;
  for (let i = 0; i < candidates.length; i += 2) {
    const candidate = ((candidates[i] << 8) | candidates[i + 1]) & lengthBits;
    length = select(lessMask(candidate, bound), candidate, length);
  }
  for (let i = 0; i < size; i++) message[i] = select(good, block[i], message[i]);
  const result = message.slice(select(good, start, size - length));
  wipe(exponent, exponentHash, derivationKey, message, candidates);
  return result;
}

/** A TLS premaster secret that begins with one of the versions, or else random bytes: RFC 5246, 7.4.7.1. */
export function unpadPremaster(key: RsaKey, block: Uint8Array, versions: readonly number[]): Uint8Array {
  const at = block.length - PREMASTER_LENGTH;
  if (at < OVERHEAD) throw decryptFailed();
  const substitute = randomBytes(key.libctx, PREMASTER_LENGTH);
  const { good, start } = scan(block);
  const version = (block[at] << 8) | block[at + 1];
  const isKept = good & equalMask(start, at) & versions.reduce((mask, known) => mask | equalMask(version, known), 0);
  return Uint8Array.from(substitute, (byte, index) => select(isKept, block[at + index], byte));
}
