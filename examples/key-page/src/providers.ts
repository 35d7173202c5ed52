import { LibCtx } from '@provender/core';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { OSSL_provider_init as legacyProvider } from '@provender/provider-legacy';

/** The providers that are bundled with the page. */
export const providers = [
  { name: 'default', init: defaultProvider, isOn: true, job: 'key types and current algorithms' },
  { name: 'encoder', init: encoderProvider, isOn: true, job: 'file formats' },
  { name: 'legacy', init: legacyProvider, isOn: false, job: 'DES, RC2, RC4 and the like, for old files' },
];

/** A context with only the named providers. */
export function contextWith(names: readonly string[]): LibCtx {
  const libctx = new LibCtx();
  for (const { name, init } of providers) if (names.includes(name)) libctx.addBuiltin(name, init).loadSync(name);
  return libctx;
}
