import {
  type AlgorithmDefinition,
  type Answers,
  copyBytes,
  defineRand,
  ProvenderError,
  param,
  type RandRequest,
  type RandState,
  required,
  type Values,
} from '@provender/core/provider';
import { generatorFacts, requireStrength, States } from './generator.js';

const testParams = {
  test_entropy: param.bytes(),
  test_nonce: param.bytes(),
  strength: param.uint(),
  max_request: param.uint({ min: 1 }),
  generate: param.flag(),
};
type TestValues = Values<typeof testParams>;

/** OpenSSL's seed, so that both produce the same stream. */
const XORSHIFT_SEED = 221_953_166;

class TestRand implements RandState<typeof testParams> {
  readonly #params: TestValues = {};
  #state: number = States.uninitialised;
  #position = 0;
  #xorshift = XORSHIFT_SEED;

  setParams(changed: TestValues): void {
    Object.assign(this.#params, changed);
    if (changed.test_entropy) this.#position = 0;
  }

  getParams({ strength = 0, max_request = 2 ** 31 - 1, generate = false }: TestValues): Answers {
    return { state: this.#state, strength, max_request, generate };
  }

  instantiate({ strength }: RandRequest): void {
    requireStrength(this.#params.strength ?? 0, strength);
    this.#state = States.ready;
    this.#position = 0;
    this.#xorshift = XORSHIFT_SEED;
  }

  uninstantiate(): void {
    this.#state = States.uninitialised;
    this.#position = 0;
  }

  generate(length: number, { strength }: RandRequest): Uint8Array {
    requireStrength(this.#params.strength ?? 0, strength);
    if (this.#params.generate) return this.#pseudorandom(length);
    const left = required(this.#params, 'test_entropy').subarray(this.#position);
    if (length > left.length) {
      throw new ProvenderError('ERR_DATA_LENGTH', `TEST-RAND has ${left.length} bytes left: set "test_entropy" anew.`);
    }
    this.#position += length;
    return copyBytes(left.subarray(0, length));
  }

  /** A child gets all of "test_entropy" that it can take, every time that it asks. */
  getSeed(_entropy: number, min: number, max: number): Uint8Array {
    if (this.#params.generate) return this.#pseudorandom(min);
    return copyBytes(required(this.#params, 'test_entropy').subarray(0, max));
  }

  getNonce(_strength: number, min: number, max: number): Uint8Array | undefined {
    const { generate, test_nonce: nonce } = this.#params;
    return generate ? this.#pseudorandom(min) : nonce && copyBytes(nonce.subarray(0, max));
  }

  #pseudorandom(length: number): Uint8Array {
    return new Uint8Array(length).map(() => {
      this.#xorshift ^= this.#xorshift << 13;
      this.#xorshift ^= this.#xorshift >>> 17;
      this.#xorshift ^= this.#xorshift << 5;
      return this.#xorshift;
    });
  }
}

/** Returns the bytes that it was given, for tests. It is not random: EVP_RAND-TEST-RAND(7). */
export const testRand: AlgorithmDefinition = defineRand({
  names: ['TEST-RAND'],
  params: testParams,
  gettable: generatorFacts,
  create: () => new TestRand(),
});
