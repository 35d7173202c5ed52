import { type AlgorithmDefinition, badState, defineRand, ProvenderError } from '@provender/core/provider';
import { generatorFacts, requireStrength, States } from './generator.js';

const STRENGTH = 1024;

/** The context's source of entropy, by default the platform's: EVP_RAND-SEED-SRC(7). */
export const seedSource: AlgorithmDefinition = defineRand({
  names: ['SEED-SRC'],
  gettable: generatorFacts,
  create(seeds, provider) {
    if (seeds.strength() !== undefined) {
      throw new ProvenderError('ERR_INVALID_ARGUMENT', 'SEED-SRC draws on the platform, so it takes no parent.');
    }
    let state: number = States.uninitialised;
    function warnOfInput(...inputs: (Uint8Array | undefined)[]): void {
      if (!inputs.some((input) => input?.length)) return;
      provider.libctx.warn('WARN_PARAM_IGNORED', 'SEED-SRC has no state to mix input or entropy into: use a DRBG.');
    }
    return {
      reseed: (entropy, { input }) => warnOfInput(entropy, input),
      instantiate({ strength, input }) {
        requireStrength(STRENGTH, strength);
        warnOfInput(input);
        state = States.ready;
      },
      uninstantiate() {
        state = States.uninitialised;
      },
      generate(length, { strength, input }) {
        requireStrength(STRENGTH, strength);
        if (state !== States.ready) throw badState('instantiate SEED-SRC before using it.');
        warnOfInput(input);
        return seeds.getSeed(8 * length, length, length, true);
      },
      getSeed: seeds.getSeed,
      getParams: () => ({ state, strength: STRENGTH, max_request: 128 }),
    };
  },
});
