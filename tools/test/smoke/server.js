// The entry point for Node.js, Bun and Deno.
import { Digest, LibCtx } from 'provender';
import { same } from './checks.js';
import { platformChecks } from './platform.js';
import { loadsFromSearchPath, smoke } from './suite.js';

const platform = platformChecks();
const outcome = await smoke({
  'a provider from a directory': () => loadsFromSearchPath(import.meta.dirname),
  async 'installed providers'() {
    const libctx = await LibCtx.create();
    await libctx.tryLoad('legacy', { retainFallbacks: true });
    await libctx.load('fips');
    same(Digest.fetch(libctx, 'MD4').provider.name, 'legacy');
    same(Digest.fetch(libctx, 'SHA256', 'fips=yes').digest(Uint8Array.of(1)).length, 32);
  },
  ...platform,
});
console.log(JSON.stringify({ ...outcome, compared: Object.keys(platform) }));
