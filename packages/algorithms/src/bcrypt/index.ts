import { sha512 } from '@noble/hashes/sha2.js';
import { type AlgorithmDefinition, defineKdf, latin1ToBytes, param, required, wipe } from '@provender/core/provider';
import { wrongLength } from '@provender/rules/kdfs';
import { xorRange } from '../bytes/strings.js';
import { readWord, readWords, writeWord, writeWordLE } from '../bytes/words.js';
import { Blowfish } from '../legacy-ciphers/blowfish.js';

const MAGIC = 'OxychromaticBlowfishSwatDynamite';
const HASH_LENGTH = 32;
const MAX_LENGTH = HASH_LENGTH * HASH_LENGTH;

/** The bcrypt hash, at a cost of 64, of two SHA-512 digests. */
function bcryptHash(passDigest: Uint8Array, saltDigest: Uint8Array): Uint8Array {
  const saltWords = readWords(saltDigest, 16);
  const cipher = new Blowfish().mixIn(passDigest, saltWords);
  for (let i = 0; i < 64; i++) cipher.mixIn(saltDigest).mixIn(passDigest);
  const hash = latin1ToBytes(MAGIC);
  for (let i = 0; i < 64; i++) for (let at = 0; at < HASH_LENGTH; at += 8) cipher.encrypt(hash, at);
  for (let at = 0; at < HASH_LENGTH; at += 4) writeWordLE(hash, at, readWord(hash, at));
  cipher.destroy();
  saltWords.fill(0);
  return hash;
}

/** PBKDF2's function F, with that hash in place of HMAC. */
function deriveBlock(passDigest: Uint8Array, salt: Uint8Array, rounds: number, number: number): Uint8Array {
  let previous: Uint8Array = new Uint8Array(salt.length + 4);
  previous.set(salt);
  writeWord(previous, salt.length, number);
  const block = new Uint8Array(HASH_LENGTH);
  for (let round = 0; round < rounds; round++) {
    const saltDigest = sha512(previous);
    wipe(previous);
    previous = bcryptHash(passDigest, saltDigest);
    wipe(saltDigest);
    xorRange(block, 0, previous, 0, HASH_LENGTH);
  }
  wipe(previous);
  return block;
}

/** OpenBSD's bcrypt_pbkdf(3), which protects OpenSSH's private keys. OpenSSL has no counterpart. */
export const bcryptPbkdf: AlgorithmDefinition = defineKdf({
  names: ['BCRYPT-PBKDF'],
  params: { pass: param.bytes(), salt: param.bytes({ min: 1 }), iter: param.uint({ min: 1, max: 2 ** 32 - 1 }) },
  derive(length, params) {
    const [pass, salt, rounds] = [required(params, 'pass'), required(params, 'salt'), required(params, 'iter')];
    if (length > MAX_LENGTH) throw wrongLength('BCRYPT-PBKDF', `at most ${MAX_LENGTH}`, length);
    const passDigest = sha512(pass);
    const key = new Uint8Array(length);
    // The blocks are interleaved, so that no part of the key can be computed without computing them all.
    const stride = Math.ceil(length / HASH_LENGTH);
    for (let first = 0; first < stride; first++) {
      const block = deriveBlock(passDigest, salt, rounds, first + 1);
      for (let at = first, i = 0; at < length; at += stride, i++) key[at] = block[i];
      wipe(block);
    }
    wipe(passDigest);
    return key;
  },
});
