import { type AlgorithmDefinition, defineRand, ProvenderError } from '@provender/core/provider';
import { generatorFacts, requireStrength, States } from './generator.js';

const STRENGTH = 1024;

/** The context's source of entropy, by default the platform's: EVP_RAND-SEED-SRC(7). */
export const seedSource: AlgorithmDefinition = defineRand({
  names: ['SEED-SRC'],
  gettable: generatorFacts,
  create(seeds) {
    if (seeds.strength() !== undefined) {
      throw new ProvenderError('ERR_INVALID_ARGUMENT', 'SEED-SRC draws on the platform, so it takes no parent.');
    }
    let state: number = States.uninitialised;
    return {
      instantiate({ strength }) {
        requireStrength(STRENGTH, strength);
        state = States.ready;
      },
      uninstantiate() {
        state = States.uninitialised;
      },
      generate(length, { strength }) {
        requireStrength(STRENGTH, strength);
        if (state !== States.ready) throw new ProvenderError('ERR_BAD_STATE', 'instantiate SEED-SRC before using it.');
        return seeds.getSeed(8 * length, length, length, true);
      },
      getSeed: seeds.getSeed,
      getParams: () => ({ state, strength: STRENGTH, max_request: 128 }),
    };
  },
});
