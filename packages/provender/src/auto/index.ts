import {
  AsymCipher,
  Cipher,
  Digest,
  Kdf,
  Kem,
  KeyExchange,
  KeyManager,
  type LibCtx,
  Mac,
  type Operation,
  Signature,
} from '@provender/core';
import {
  type AlgorithmDefinition,
  type DispatchTable,
  defineAlgorithm,
  defineProvider,
  type ProviderInit,
} from '@provender/core/provider';
import { version } from '../version.js';
import { ctxTable } from './ctx-table.js';
import { keyTable } from './key-table.js';
import { describeLanes, type Functions, type Lane, siblingsFor, toLanes } from './lanes.js';
import { fastProviders } from './speeds.js';

const ROUTED = [Digest, Cipher, Mac, Kdf, KeyManager, KeyExchange, Signature, AsymCipher, Kem];

function routedAlgorithm(siblings: LibCtx, operation: Operation<Functions>, name: string): AlgorithmDefinition[] {
  const everyone = siblingsFor(siblings, operation, name, '');
  if (everyone.length === 0) return [];
  const tableOf = (lanes: readonly Lane[]): DispatchTable =>
    operation.id === KeyManager.operation.id ? keyTable(lanes, siblings) : ctxTable(lanes, siblings);
  const { names, algorithm } = everyone[everyone.length - 1];
  return [
    {
      ...defineAlgorithm(operation.id, { names, description: algorithm.description }, () => tableOf(toLanes(everyone))),
      forQuery(_, query) {
        const allowed = siblingsFor(siblings, operation, name, query);
        if (allowed.length === 0) return undefined;
        let table: DispatchTable | undefined;
        return {
          get dispatch() {
            table ??= tableOf(toLanes(allowed));
            return table;
          },
          routes: describeLanes(allowed),
        };
      },
    },
  ];
}

/**
 * Sends each call to the fastest loaded implementation for its size that the property query allows, and to the
 * portable one when the platform cannot take the params. It offers what `node` or `wasm` offers.
 */
export const OSSL_provider_init: ProviderInit = defineProvider({
  name: 'auto',
  version,
  algorithms({ siblings }, operationId) {
    const operation = ROUTED.find((kind) => kind.operation.id === operationId)?.operation as
      | Operation<Functions>
      | undefined;
    if (!operation) return [];
    const fast = siblings.offers(operation).filter(({ provider }) => fastProviders.includes(provider.name));
    const distinct = fast.filter((offer, index) => fast.findIndex((other) => other.is(offer.names[0])) === index);
    return distinct.flatMap(({ names }) => routedAlgorithm(siblings, operation, names[0]));
  },
});
