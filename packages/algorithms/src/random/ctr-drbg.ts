import { type Cipher, makeParam } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, invalidParam, param, wipe } from '@provender/core/provider';
import { cipherParams, fetchCipher } from '@provender/rules/macs';
import { addInto, bigEndian, noBytes, xorInto } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';
import { defineDrbg } from './drbg.js';
import type { Mechanism } from './mechanism.js';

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

class CtrMechanism implements Mechanism {
  readonly strength: number;
  readonly fixedSeedLength: number | undefined;
  readonly #ctr: Cipher;
  readonly #cbc: Cipher | undefined;
  /** Key, then V. */
  readonly #state: Uint8Array;
  readonly #key: Uint8Array;
  readonly #value: Uint8Array;

  /** With `cbc`, the mechanism uses the derivation function. */
  constructor(ctr: Cipher, cbc: Cipher | undefined) {
    const { keyLength } = ctr;
    this.strength = 8 * keyLength;
    this.fixedSeedLength = cbc ? undefined : keyLength + BLOCK;
    this.#ctr = ctr;
    this.#cbc = cbc;
    this.#state = new Uint8Array(keyLength + BLOCK);
    this.#key = this.#state.subarray(0, keyLength);
    this.#value = this.#state.subarray(keyLength);
  }

  instantiate(entropy: Uint8Array, nonce: Uint8Array, personalization: Uint8Array): void {
    this.#state.fill(0);
    this.#absorb([entropy, nonce, personalization]);
  }

  reseed(entropy: Uint8Array, input: Uint8Array): void {
    this.#absorb([entropy, input]);
  }

  generate(length: number, input: Uint8Array): Uint8Array {
    if (input.length === 0) return this.#advance(length, noBytes);
    const provided = this.#seedMaterial([input]);
    this.#advance(0, provided);
    const output = this.#advance(length, provided);
    wipe(provided);
    return output;
  }

  destroy(): void {
    wipe(this.#state);
  }

  #seedMaterial(parts: readonly Uint8Array[]): Uint8Array {
    return this.#cbc ? derive(this.#cbc, parts) : parts.reduce(xorInto, new Uint8Array(this.#state.length));
  }

  #absorb(parts: readonly Uint8Array[]): void {
    const provided = this.#seedMaterial(parts);
    this.#advance(0, provided);
    wipe(provided);
  }

  /** The output and then CTR_DRBG_Update (10.2.1.2) use consecutive counters, so one call to the cipher computes both. */
  #advance(length: number, provided: Uint8Array): Uint8Array {
    const stateAt = wholeBlocks(length);
    const counter = addInto(this.#value, noBytes, 1);
    const state = this.#state;
    const stream = this.#ctr.encrypt(this.#key, counter, new Uint8Array(stateAt + state.length));
    for (let i = 0; i < state.length; i++) state[i] = stream[stateAt + i];
    xorInto(state, provided);
    const output = new Uint8Array(length);
    output.set(stream.subarray(0, length));
    stream.fill(0);
    return output;
  }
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
    if (params.use_derivation_function === false) return new CtrMechanism(ctr, undefined);
    return new CtrMechanism(ctr, fetchCipher({ ...params, cipher: ctr.name.replace(/CTR$/i, 'CBC') }, provider, 'cbc'));
  },
});
