import { type Cipher, type Key, KeyManager, type MethodClass } from '@provender/core';

/** Whether a cipher's input may come in pieces. In the other modes OpenSSL takes each update as a whole message. */
export function takesPieces(cipher: Cipher): boolean {
  const wholeOnly = ['ccm', 'xts', 'wrap', 'siv', 'gcm-siv'].includes(cipher.mode ?? '');
  return !wholeOnly && !cipher.getParams().cts;
}

/** The name of the algorithm that serves a key in an operation, such as `ECDH` for an `EC` key. */
function operationName(key: Key, operationId: number): string {
  const manager = key.libctx.offers(KeyManager, key.type).find(({ provider }) => provider === key.provider);
  return manager?.functions.queryOperationName?.(operationId) ?? key.type;
}

/** The algorithm that a key's own methods would use: that of its holder, if the query allows. */
export async function methodFor<Functions, M>(
  kind: MethodClass<Functions, M>,
  key: Key,
  query: string | undefined,
): Promise<M> {
  const name = operationName(key, kind.operation.id);
  const own = key.libctx.candidates(kind, name, query).find(({ provider }) => provider === key.provider);
  return own ? new kind(own) : key.libctx.fetchAsync(kind, name, query);
}
