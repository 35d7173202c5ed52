import type { LibCtx } from '../context/libctx.js';
import { initOrDispose } from '../operations/operation-ctx.js';
import { Rand, type RandCtx } from '../operations/rand.js';
import { makeParam } from '../params/param.js';
import type { ConfigEntry } from './config.js';
import { unknownName } from './sections.js';

const SETTINGS = ['random', 'cipher', 'digest', 'properties', 'seed', 'seed_properties'];

/** The `hooks.random` that a `random` section asks for. As in OpenSSL, the generator is fetched at its first use. */
export function configuredRandom(libctx: LibCtx, entries: readonly ConfigEntry[]): (length: number) => Uint8Array {
  const settings = new Map([['cipher', 'AES-256-CTR']]);
  for (const entry of entries) {
    if (!SETTINGS.includes(entry.name.toLowerCase())) throw unknownName(entry, SETTINGS);
    settings.set(entry.name.toLowerCase(), entry.value);
  }
  const params = [...settings]
    .filter(([key]) => ['cipher', 'digest', 'properties'].includes(key))
    .map(([key, value]) => makeParam(key, value));

  function instantiate(name: string, query: string | undefined, parent?: RandCtx): RandCtx {
    return initOrDispose(Rand.fetch(libctx, name, query).newCtx(params, parent), (ctx) => ctx.instantiate());
  }

  function build(): { generator: RandCtx; dispose(): void } {
    const seedName = settings.get('seed');
    const seed = seedName === undefined ? undefined : instantiate(seedName, settings.get('seed_properties'));
    const generator = instantiate(settings.get('random') ?? 'CTR-DRBG', settings.get('properties'), seed);
    return {
      generator,
      dispose() {
        generator.dispose();
        seed?.dispose();
      },
    };
  }

  return (length) => libctx.memo(build).generator.generate(length);
}
