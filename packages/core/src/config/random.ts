import { assumeSync } from '../async/awaitable.js';
import { type RandFunctions, randOperation } from '../dispatch/symmetric.js';
import { makeParam, type Param } from '../params/param.js';
import type { ConfigEntry, WarnOfLine } from './config.js';
import { unknownName } from './sections.js';
import type { ConfigTarget, Fetched } from './target.js';

const GENERATOR_PARAMS = ['cipher', 'digest', 'properties'];
const SETTINGS = ['random', ...GENERATOR_PARAMS, 'seed', 'seed_properties'];

/** An instantiated generator, and its seed source if it has one. */
class Generator {
  readonly #implementation: Fetched<RandFunctions>['implementation'];
  readonly #state: unknown;
  readonly #seed: Generator | undefined;

  constructor({ implementation }: Fetched<RandFunctions>, params: readonly Param[], seed?: Generator) {
    const { functions, provctx } = implementation;
    implementation.requireSync();
    this.#implementation = implementation;
    this.#seed = seed;
    this.#state = seed
      ? functions.newctx(provctx, seed.#state, seed.#implementation.dispatch)
      : functions.newctx(provctx, undefined, undefined);
    try {
      functions.setCtxParams?.(this.#state, params);
      functions.instantiate(this.#state, 0, false, undefined, []);
    } catch (error) {
      functions.freectx(this.#state);
      throw error;
    }
  }

  generate(length: number): Uint8Array {
    return assumeSync(this.#implementation.functions.generate(this.#state, length, 0, false, undefined));
  }

  dispose(): void {
    this.#implementation.functions.freectx(this.#state);
    this.#seed?.dispose();
  }
}

/** Returns the `hooks.random` that a `random` section asks for. As in OpenSSL, the generator is fetched at first use. */
export function configuredRandom(
  libctx: ConfigTarget,
  entries: readonly ConfigEntry[],
  warn: WarnOfLine,
): (length: number) => Uint8Array {
  const settings = new Map<string, ConfigEntry>();
  for (const entry of entries) {
    if (!SETTINGS.includes(entry.name.toLowerCase())) throw unknownName(entry, SETTINGS);
    settings.set(entry.name.toLowerCase(), entry);
  }
  const setting = (name: string): string | undefined => settings.get(name)?.value;
  const params = GENERATOR_PARAMS.flatMap((key) => {
    const value = setting(key) ?? (key === 'cipher' ? 'AES-256-CTR' : undefined);
    return value === undefined ? [] : [makeParam(key, value)];
  });

  function warnOfUnusedParams(kinds: readonly Fetched<RandFunctions>[]): void {
    const taken = kinds.flatMap(
      ({ implementation: { functions, provctx } }) => functions.settableCtxParams?.(undefined, provctx) ?? [],
    );
    for (const name of ['cipher', 'digest']) {
      const entry = settings.get(name);
      if (!entry || taken.some(({ key }) => key === name)) continue;
      warn(entry, `${kinds[0].implementation.subject} takes no ${name}.`);
    }
  }

  function build(): Generator {
    const kind = libctx.fetch(randOperation, setting('random') ?? 'CTR-DRBG', setting('properties'));
    const seedKind =
      settings.has('seed') || settings.has('seed_properties')
        ? libctx.fetch(randOperation, setting('seed') ?? 'SEED-SRC', setting('seed_properties'))
        : undefined;
    warnOfUnusedParams(seedKind ? [kind, seedKind] : [kind]);
    const seed = seedKind && new Generator(seedKind, params);
    try {
      return new Generator(kind, params, seed);
    } catch (error) {
      seed?.dispose();
      throw error;
    }
  }

  return (length) => libctx.memo(build).generate(length);
}
