import type { AlgorithmDefinition } from '@provender/core/provider';
import { withBinaryCurves } from '@provender/rules/binary-ec';
import { defineEcdh, defineEcdsa, defineEcKeys, ecdsaArithmetic } from '@provender/rules/ec';
import { ecPrimitives } from '../ec/primitives.js';
import { binaryPrimitives } from './ladder.js';

const primitives = /* @__PURE__ */ withBinaryCurves(ecPrimitives, binaryPrimitives);

/**
 * EC keys, ECDSA and ECDH on binary curves as well as prime ones. Use them in place of `ecKeys`, `ecdsaSignatures` and
 * `ecdh`, not beside them. Binary curves are for existing keys: SP 800-186 deprecates them. EVP_KEYMGMT-EC(7).
 *
 * @example
 * ```js
 * import { primeAndBinaryEcAlgorithms } from '@provender/algorithms/binary-ec';
 * import { Key, LibCtx } from '@provender/core';
 * import { defineProvider } from '@provender/core/provider';
 *
 * const libctx = new LibCtx();
 * libctx.addBuiltin('curves', defineProvider({ name: 'curves', algorithms: primeAndBinaryEcAlgorithms }));
 * libctx.loadSync('curves');
 * Key.generateParameters(libctx, 'EC', { group: 'B-233' }).bits; // => 233
 * ```
 */
export const primeAndBinaryEcAlgorithms: readonly AlgorithmDefinition[] = /* @__PURE__ */ (() => [
  defineEcKeys(primitives),
  ...defineEcdsa({ backend: 'noble', ...ecdsaArithmetic(primitives) }),
  defineEcdh(primitives),
])();
