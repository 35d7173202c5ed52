import { type Cipher, makeParam } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, invalidParam, param, wipe } from '@provender/core/provider';
import { cipherParams, fetchCipher } from '@provender/rules/macs';
import { addInto, bigEndian, noBytes, xorInto } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';
import { defineDrbg } from './drbg.js';
import type { Mechanism } from './generator.js';

const BLOCK = 16;

function wholeBlocks(length: number): number {
  return Math.ceil(length / BLOCK) * BLOCK;
}

/** Block_Cipher_df (SP 800-90A, 10.3.2). Both BCC and the chain of encryptions at the end are CBC. */
function derive(cbc: Cipher, parts: readonly Uint8Array[]): Uint8Array {
  const { keyLength } = cbc;
  const seedLength = keyLength + BLOCK;
  const unpadded = [makeParam('padding', 0)];
  const inputLength = parts.reduce((sum, part) => sum + part.length, 0);
  const ending = new Uint8Array(wholeBlocks(inputLength + 9) - inputLength - 8);
  ending[0] = 0x80;
  const zeros = new Uint8Array(BLOCK);
  const message = concatBytes([zeros, bigEndian(inputLength, 4), bigEndian(seedLength, 4), ...parts, ending]);
  const fixedKey = Uint8Array.from({ length: keyLength }, (_, index) => index);
  const condensed = fillWithBlocks(seedLength, (counter) => {
    message[3] = counter - 1;
    const chain = cbc.encrypt(fixedKey, zeros, message, unpadded);
    return chain.fill(0, 0, -BLOCK).subarray(-BLOCK);
  });
  const blank = new Uint8Array(wholeBlocks(seedLength));
  const seed = cbc.encrypt(condensed.subarray(0, keyLength), condensed.subarray(keyLength), blank, unpadded);
  wipe(message, condensed);
  return seed.fill(0, seedLength).subarray(0, seedLength);
}

/** With `cbc`, the mechanism uses the derivation function. */
function ctrMechanism(ctr: Cipher, cbc: Cipher | undefined): Mechanism {
  const { keyLength } = ctr;
  const state = new Uint8Array(keyLength + BLOCK);
  const key = state.subarray(0, keyLength);
  const value = state.subarray(keyLength);

  const seedMaterial = (parts: readonly Uint8Array[]): Uint8Array =>
    cbc ? derive(cbc, parts) : parts.reduce(xorInto, new Uint8Array(state.length));

  /** The output and then CTR_DRBG_Update (10.2.1.2) use consecutive counters, so one call to the cipher computes both. */
  function advance(length: number, provided: Uint8Array): Uint8Array {
    const stateAt = wholeBlocks(length);
    const counter = addInto(value, noBytes, 1);
    const stream = ctr.encrypt(key, counter, new Uint8Array(stateAt + state.length));
    for (let i = 0; i < state.length; i++) state[i] = stream[stateAt + i];
    xorInto(state, provided);
    const output = new Uint8Array(length);
    output.set(stream.subarray(0, length));
    stream.fill(0);
    return output;
  }

  function absorb(...parts: Uint8Array[]): void {
    const provided = seedMaterial(parts);
    advance(0, provided);
    wipe(provided);
  }

  return {
    strength: 8 * keyLength,
    fixedSeedLength: cbc ? undefined : state.length,
    instantiate(entropy, nonce, personalization) {
      state.fill(0);
      absorb(entropy, nonce, personalization);
    },
    reseed: absorb,
    generate(length, input) {
      if (input.length === 0) return advance(length, noBytes);
      const provided = seedMaterial([input]);
      advance(0, provided);
      const output = advance(length, provided);
      wipe(provided);
      return output;
    },
    destroy: () => wipe(state),
  };
}

/**
 * CTR_DRBG (SP 800-90A, 10.2.1) over the cipher that the param "cipher" names. Its derivation function, which is on
 * by default, fetches the same cipher in CBC mode: EVP_RAND-CTR-DRBG(7).
 */
export const ctrDrbg: AlgorithmDefinition = defineDrbg({
  name: 'CTR-DRBG',
  params: { ...cipherParams, use_derivation_function: param.flag() },
  defaults: { use_derivation_function: true },
  primitive: 'cipher',
  mechanism(params, provider) {
    const ctr = fetchCipher(params, provider, 'ctr');
    if (ctr.ivLength !== BLOCK) throw invalidParam('cipher', 'a cipher with a block of 128 bits');
    if (params.use_derivation_function === false) return ctrMechanism(ctr, undefined);
    return ctrMechanism(ctr, fetchCipher({ ...params, cipher: ctr.name.replace(/CTR$/i, 'CBC') }, provider, 'cbc'));
  },
});
