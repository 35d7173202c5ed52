import { type AlgorithmDefinition, type CipherSpec, defineCipher, param, type Schema } from '@provender/core/provider';
import { type CipherRules, MAX_GCM_IV_LENGTH } from './modes.js';
import type { CipherPrimitives } from './primitives.js';
import { CipherRun } from './run.js';

/** Skips a shortcut for input that the rules refuse, so that the error comes from a context in every provider. */
function guarded(rules: CipherRules, shortcut: CipherSpec['encrypt'], encrypting: boolean): CipherSpec['encrypt'] {
  const { kind, tagLength = 0, blockSize = 1 } = rules;
  const isPadded = kind === 'ecb' || kind === 'cbc';
  // Only a context checks the keys of XTS, the IVs of key wraps, and the short limits of these modes on length.
  if (!shortcut || rules.mode === 'wrap' || kind === 'xts' || kind === 'cts' || kind === 'ccm') return undefined;
  return (key, iv, input, aad, provider) => {
    if (kind === 'gcm' && (iv.length === 0 || iv.length > MAX_GCM_IV_LENGTH)) return undefined;
    const { length } = input;
    if (!encrypting && (isPadded ? length === 0 || length % blockSize !== 0 : length < tagLength)) return undefined;
    return shortcut(key, iv, input, aad, provider);
  };
}

/**
 * Defines symmetric ciphers from their rules and a provider's primitives. The rules check every param, length and
 * call, pad, and compare tags. Ciphers for which `primitivesFor` returns `undefined` are skipped.
 */
export function defineCiphers(
  family: readonly CipherRules[],
  primitivesFor: (rules: CipherRules) => CipherPrimitives | undefined,
): AlgorithmDefinition[] {
  return family.flatMap((rules) => {
    const primitives = primitivesFor(rules);
    if (!primitives) return [];
    return defineCipher<Schema>({
      ...rules,
      async: primitives.async,
      gettable: { iv: param.bytes(), 'updated-iv': param.bytes(), ...rules.gettable },
      create: (start, provider) => CipherRun.start(rules, primitives, start, provider),
      encrypt: guarded(rules, primitives.encrypt, true),
      decrypt: guarded(rules, primitives.decrypt, false),
    });
  });
}
