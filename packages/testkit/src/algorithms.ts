import { type Cipher, type Key, KeyManager, type MethodClass } from '@provender/core';

/**
 * Whether a cipher's input may be split over several updates. In the other modes OpenSSL treats each update as a whole
 * message.
 */
export function takesPieces(cipher: Cipher): boolean {
  const wholeOnly = ['ccm', 'xts', 'wrap', 'siv', 'gcm-siv'].includes(cipher.mode ?? '');
  return !wholeOnly && !cipher.getParams().cts;
}

/** Returns the name of the algorithm that a key uses for an operation, such as `ECDH` for an `EC` key. */
function operationName(key: Key, operationId: number): string {
  const manager = key.libctx.offers(KeyManager, key.type).find(({ provider }) => provider === key.provider);
  return manager?.functions.queryOperationName?.(operationId) ?? key.type;
}

/** Fetches the algorithm that a key's own methods would use: that of the key's provider, if the query allows it. */
export async function methodFor<Functions, M>(
  kind: MethodClass<Functions, M>,
  key: Key,
  query: string | undefined,
): Promise<M> {
  const name = operationName(key, kind.operation.id);
  const own = key.libctx.candidates(kind, name, query).find(({ provider }) => provider === key.provider);
  return own ? new kind(own) : key.libctx.fetchAsync(kind, name, query);
}
