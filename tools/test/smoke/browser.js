import { LibCtx } from 'provender';
import { hashesWith, loadsFromSearchPath, smoke } from './suite.js';

async function bundledProviderHashes(name, module) {
  const libctx = new LibCtx().addBuiltin(name, (await module).OSSL_provider_init);
  await libctx.load(name);
  await hashesWith(libctx, name);
}

globalThis.outcome = smoke({
  'a provider by URL': () => loadsFromSearchPath(`${location.origin}/modules/`),
  wasm: () => bundledProviderHashes('wasm', import('@provender/provider-wasm')),
  webcrypto: () => bundledProviderHashes('webcrypto', import('@provender/provider-webcrypto')),
});
