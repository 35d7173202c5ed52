import {
  type AlgorithmDefinition,
  type Answers,
  badState,
  defineRand,
  ProvenderError,
  type ProviderContext,
  param,
  type RandRequest,
  type RandState,
  type Schema,
  type SeedSource,
  type Values,
  wipe,
} from '@provender/core/provider';
import { noBytes } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';
import { generatorFacts, type Mechanism, requireStrength, States, seedLength } from './generator.js';

/** Bytes between two updates of the state: SP 800-90A, tables 2 and 3. */
const MAX_REQUEST = 2 ** 16;
const MAX_LENGTH = 2 ** 31 - 1;

/** Either param can be 0 for "never". */
const reseedParams = { reseed_requests: param.uint(), reseed_time_interval: param.uint() };
const reseedDefaults = { reseed_requests: 256, reseed_time_interval: 3600 };

const drbgFacts = {
  ...generatorFacts,
  min_entropylen: param.uint(),
  max_entropylen: param.uint(),
  min_noncelen: param.uint(),
  max_noncelen: param.uint(),
  max_perslen: param.uint(),
  max_adinlen: param.uint(),
  reseed_counter: param.uint(),
  reseed_time: param.uint(),
};

/** A kind of DRBG. */
export interface DrbgSpec<S extends Schema> {
  readonly name: string;
  readonly params: S;
  /** The values of params that have not been set. */
  readonly defaults?: Answers<S>;
  /** The param that names the cipher or digest. The mechanism cannot be created without it. */
  readonly primitive: keyof S & string;
  mechanism(params: Values<S>, provider: ProviderContext): Mechanism;
}

function boundsOf({ strength, fixedSeedLength }: Mechanism) {
  const longest = fixedSeedLength ?? MAX_LENGTH;
  return {
    min_entropylen: fixedSeedLength ?? strength / 8,
    max_entropylen: longest,
    min_noncelen: fixedSeedLength ? 0 : strength / 16,
    max_noncelen: fixedSeedLength ? 0 : MAX_LENGTH,
    max_perslen: longest,
    max_adinlen: longest,
  };
}

function checkedInput({ fixedSeedLength = MAX_LENGTH }: Mechanism, { input = noBytes }: RandRequest): Uint8Array {
  if (input.length <= fixedSeedLength) return input;
  throw new ProvenderError('ERR_DATA_LENGTH', `this generator takes inputs of at most ${fixedSeedLength} bytes.`);
}

function checkedEntropy(entropy: Uint8Array, min: number, max: number): Uint8Array {
  if (entropy.length >= min && entropy.length <= max) return entropy;
  const needed = `${min === max ? 'exactly' : 'at least'} ${min}`;
  throw new ProvenderError(
    'ERR_DATA_LENGTH',
    `this generator needs ${needed} bytes of entropy, not ${entropy.length}.`,
  );
}

/** The functions of SP 800-90A, 9, around any mechanism. */
function createDrbg<S extends Schema>(spec: DrbgSpec<S>, seeds: SeedSource, provider: ProviderContext): RandState {
  let settings: Values<S> = {};
  let intervals = reseedDefaults;
  let chosen: Mechanism | undefined;
  let isReady = false;
  let requests = 0;
  let seedings = 0;
  let seededAt = 0;
  let parentSeedings: number | undefined;

  function seed(mechanism: Mechanism, bits: number, request: RandRequest, use: (entropy: Uint8Array) => void): void {
    const { strength } = mechanism;
    const parentStrength = seeds.strength() ?? strength;
    if (parentStrength < strength) {
      const problem = `a parent of strength ${parentStrength} cannot seed a generator of strength ${strength}.`;
      throw new ProvenderError('ERR_INVALID_ARGUMENT', problem);
    }
    const { min_entropylen: min, max_entropylen: max } = boundsOf(mechanism);
    const least = Math.max(min, bits / 8);
    const entropy = seeds.getSeed(bits, least, max, request.predictionResistance);
    try {
      use(checkedEntropy(entropy, least, max));
    } finally {
      wipe(entropy);
    }
    requests = 0;
    seedings++;
    seededAt = Date.now();
    parentSeedings = seeds.reseedCounter?.();
  }

  function isStale(): boolean {
    const { reseed_requests: most, reseed_time_interval: seconds } = intervals;
    const age = Date.now() - seededAt;
    return (
      (most > 0 && requests >= most) ||
      (seconds > 0 && (age < 0 || age >= 1000 * seconds)) ||
      seeds.reseedCounter?.() !== parentSeedings
    );
  }

  function instantiate(request: RandRequest): void {
    if (isReady) throw badState('this generator is already instantiated.');
    chosen ??= spec.mechanism(settings, provider);
    const mechanism = chosen;
    const { strength } = mechanism;
    requireStrength(strength, request.strength);
    const personalization = checkedInput(mechanism, request);
    const { min_noncelen: min, max_noncelen: max } = boundsOf(mechanism);
    const nonce = min > 0 ? seeds.getNonce(strength, min, max) : noBytes;
    if (nonce && nonce.length < min) {
      throw new ProvenderError('ERR_DATA_LENGTH', `this generator needs a nonce of at least ${min} bytes.`);
    }
    // 8.6.7: half as much entropy again can stand in for the nonce.
    seed(mechanism, nonce ? strength : 1.5 * strength, request, (entropy) =>
      mechanism.instantiate(entropy, nonce ?? noBytes, personalization),
    );
    isReady = true;
  }

  /** As in OpenSSL, a generator that is used before it is instantiated instantiates itself. */
  function ready(): Mechanism {
    if (!isReady) instantiate({ strength: 0, predictionResistance: false, input: undefined });
    return chosen as Mechanism;
  }

  /** As in OpenSSL, the caller's entropy is mixed in as well as the source's, never instead of it. */
  function reseed(entropy: Uint8Array | undefined, request: RandRequest): void {
    const mechanism = ready();
    const input = checkedInput(mechanism, request);
    const { min_entropylen: min, max_entropylen: max } = boundsOf(mechanism);
    if (entropy) mechanism.reseed(checkedEntropy(entropy, min, max), input);
    seed(mechanism, mechanism.strength, request, (fresh) => mechanism.reseed(fresh, entropy ? noBytes : input));
  }

  function generate(length: number, request: RandRequest): Uint8Array {
    const mechanism = ready();
    requireStrength(mechanism.strength, request.strength);
    const input = checkedInput(mechanism, request);
    if (length > MAX_REQUEST) {
      return fillWithBlocks(length, (part) =>
        generate(Math.min(MAX_REQUEST, length - (part - 1) * MAX_REQUEST), {
          ...request,
          predictionResistance: request.predictionResistance && part === 1,
        }),
      );
    }
    const isReseeding = request.predictionResistance || isStale();
    if (isReseeding) reseed(undefined, request);
    requests++;
    return mechanism.generate(length, isReseeding ? noBytes : input);
  }

  function uninstantiate(): void {
    chosen?.destroy();
    isReady = false;
  }

  return {
    instantiate,
    reseed,
    generate,
    uninstantiate,
    destroy: uninstantiate,
    getSeed: (entropy, min, max, predictionResistance) =>
      generate(seedLength(entropy, min, max), { strength: 0, predictionResistance, input: undefined }),
    setParams(changed) {
      const key = Object.keys(changed).find((name) => Object.hasOwn(spec.params, name));
      if (key !== undefined) {
        if (isReady) throw badState(`uninstantiate the generator before setting "${key}".`);
        const next = { ...settings, ...changed };
        if (spec.primitive in next) chosen = spec.mechanism(next, provider);
        settings = next;
      }
      intervals = { ...intervals, ...changed };
    },
    getParams: (params) => ({
      ...spec.defaults,
      ...intervals,
      ...(params as Answers),
      ...(chosen && boundsOf(chosen)),
      state: isReady ? States.ready : States.uninitialised,
      strength: chosen?.strength ?? 0,
      max_request: MAX_REQUEST,
      reseed_counter: seedings,
      reseed_time: Math.floor(seededAt / 1000),
    }),
  };
}

/** Defines a random generator around a DRBG mechanism: EVP_RAND(3). */
export function defineDrbg<S extends Schema>(spec: DrbgSpec<S>): AlgorithmDefinition {
  return defineRand<Schema>({
    names: [spec.name],
    params: { ...spec.params, ...reseedParams },
    gettable: drbgFacts,
    create: (seeds, provider) => createDrbg(spec, seeds, provider),
  });
}
