import type { Awaitable } from '../async/awaitable.js';
import type { AsymCipherFunctions } from '../dispatch/asymmetric.js';
import { AsymCipherIds, OperationIds } from '../dispatch/ids.js';
import { writeTable } from '../dispatch/table.js';
import { type AlgorithmDefinition, defineAlgorithm } from './definition.js';
import { type DefinedKeyCtx, type KeyOperationSpec, keyCtxFunctions } from './key-ctx.js';
import type { ProviderContext } from './provider-context.js';
import type { Schema, Values } from './schema.js';

/** Public-key encryption, as `defineAsymCipher` takes it. */
export interface AsymCipherSpec<K, S extends Schema = Schema> extends KeyOperationSpec<K, S> {
  /** Returns the ciphertext. Without it, core encrypts with the public half in another provider. */
  encrypt?(key: K, plaintext: Uint8Array, params: Values<S>, provider: ProviderContext): Awaitable<Uint8Array>;
  /** Returns the plaintext, or throws `decryptFailed()`, which does not say why. */
  decrypt?(key: K, ciphertext: Uint8Array, params: Values<S>, provider: ProviderContext): Awaitable<Uint8Array>;
}

/** Compiles public-key encryption into its dispatch table, for `defineProvider`. `OSSL_OP_ASYM_CIPHER`. */
export function defineAsymCipher<K, S extends Schema = Record<never, never>>(
  spec: AsymCipherSpec<K, S>,
): AlgorithmDefinition {
  return defineAlgorithm(OperationIds.asymCipher, spec, () => {
    const { common, init } = keyCtxFunctions(spec);
    const { encrypt, decrypt } = spec;
    return writeTable<AsymCipherFunctions<DefinedKeyCtx<K, S>>>(AsymCipherIds, {
      ...common,
      ...(encrypt && {
        encryptInit: init('encrypt'),
        encrypt: (ctx, bytes) => encrypt(ctx.key, bytes, ctx.params, ctx.provider),
      }),
      ...(decrypt && {
        decryptInit: init('decrypt'),
        decrypt: (ctx, bytes) => decrypt(ctx.key, bytes, ctx.params, ctx.provider),
      }),
    });
  });
}
