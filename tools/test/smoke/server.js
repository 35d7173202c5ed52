// The entry point for Node.js, Bun and Deno.
import { Digest, LibCtx } from 'provender';
import { same } from './checks.js';
import { platformChecks } from './platform.js';
import { hashesWith, loadsFromSearchPath, smoke } from './suite.js';

const platform = platformChecks();
const outcome = await smoke({
  'a provider from a directory': () => loadsFromSearchPath(import.meta.dirname),
  async 'installed providers'() {
    const libctx = await LibCtx.create();
    await libctx.tryLoad('legacy', { retainFallbacks: true });
    same(Digest.fetch(libctx, 'MD4').provider.name, 'legacy');
    for (const name of ['default', 'fips', 'wasm', 'webcrypto']) {
      await libctx.load(name);
      await hashesWith(libctx, name);
    }
  },
  ...platform,
});
console.log(JSON.stringify({ ...outcome, compared: Object.keys(platform) }));
