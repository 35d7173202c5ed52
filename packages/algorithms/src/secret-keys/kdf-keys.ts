import { Kdf, type KdfCtx } from '@provender/core';
import {
  type AlgorithmDefinition,
  type Answers,
  defineKeyExchange,
  defineKeyManager,
  ProvenderError,
  type ProviderContext,
  type Schema,
  type Values,
  writeParams,
} from '@provender/core/provider';

/**
 * Returns the key manager and the key exchange through which `EVP_PKEY_derive` reaches a KDF. The key is empty: the secret
 * comes in the params.
 */
export function kdfKeyAlgorithms(names: readonly string[], schema: Schema): AlgorithmDefinition[] {
  function start(params: Values<Schema>, provider: ProviderContext): KdfCtx {
    const kdf = provider.fetch(Kdf, names[0], params.properties as string | undefined);
    return kdf.newCtx(writeParams(schema, params as Answers));
  }
  return [
    defineKeyManager({ names, has: () => true, generate: () => ({}), import: () => ({}), export: () => ({}) }),
    defineKeyExchange({
      names,
      params: schema,
      check: (_key, params, _purpose, provider) => start(params, provider).dispose(),
      derive({ length }, params, provider) {
        const ctx = start(params, provider);
        try {
          const wanted = length ?? ctx.getParams(['size']).size;
          if (wanted !== undefined) return ctx.derive(Number(wanted));
          throw new ProvenderError('ERR_KEY_LENGTH', `${names[0]} must be told how many bytes to derive.`);
        } finally {
          ctx.dispose();
        }
      },
    }),
  ];
}
