import { expect } from 'vitest';
import { fromHex, toHex } from '../../../tools/src/testing/data.js';

const join = (pieces) => new Uint8Array(Buffer.concat(pieces));

/** A view at an odd offset, as a slice of a network packet would be. */
export const unaligned = (bytes) => join([Uint8Array.of(0), bytes]).subarray(1);

/**
 * What `Cipher#encrypt` or `decrypt` gives, made by a context from random pieces. After each piece the context is
 * duplicated, and the original is fed something else and disposed, which must not touch the copy.
 */
export function streamed(random, cipher, purpose, key, iv, input, { aad, ...params } = {}) {
  let ctx = cipher.newCtx(purpose, key, iv, params);
  const checksTag = cipher.isAead && purpose === 'decrypt';
  const end = input.length - (checksTag ? (params.taglen ?? cipher.tagLength) : 0);
  for (const piece of Array.isArray(aad) ? aad : aad ? random.chunks(aad) : []) ctx.updateAad(piece);
  const output = [];
  for (const piece of random.chunks(input.subarray(0, end))) {
    output.push(ctx.update(piece));
    const original = ctx;
    ctx = original.dup();
    original.update(new Uint8Array(19));
    original[Symbol.dispose]();
  }
  if (checksTag) ctx.setTag(input.subarray(end));
  output.push(ctx.final());
  if (cipher.isAead && !checksTag) output.push(ctx.getTag());
  return join(output);
}

/** Checks both directions, whole and streamed, and that no input is changed. */
export function expectBothWays(random, cipher, { key, iv, plaintext, ciphertext, options }) {
  const inputs = [key, iv ?? new Uint8Array(), plaintext, ciphertext].map(unaligned);
  const [givenKey, givenIv, givenPlaintext, givenCiphertext] = inputs;
  const before = inputs.map(toHex);
  for (const [purpose, input, expected] of [
    ['encrypt', givenPlaintext, ciphertext],
    ['decrypt', givenCiphertext, plaintext],
  ]) {
    expect(toHex(cipher[purpose](givenKey, givenIv, input, options))).toBe(toHex(expected));
    expect(toHex(streamed(random, cipher, purpose, givenKey, givenIv, input, options))).toBe(toHex(expected));
  }
  expect(inputs.map(toHex)).toEqual(before);
}

/** A known answer in hexadecimal, without padding. */
export function knownAnswer(key, iv, plaintext, ciphertext, options = {}) {
  return {
    key: fromHex(key),
    iv: fromHex(iv),
    plaintext: fromHex(plaintext),
    ciphertext: fromHex(ciphertext),
    options: { padding: false, ...options },
  };
}
