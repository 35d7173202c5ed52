import { type DecodeInput, type DecodeOptions, Digest, type DigestName, Key, type ParamsInput } from '@provender/core';
import { defaultLibCtx } from './contexts.js';

/** Hashes bytes in the default context: `EVP_Q_digest`. */
export function digest(
  name: DigestName,
  bytes: Uint8Array,
  params?: ParamsInput<{ xoflen?: number }>,
  query?: string,
): Uint8Array {
  return Digest.fetch(defaultLibCtx(), name, query).digest(bytes, params);
}

/** Reads a key in any format, from a string, bytes or a parsed JWK, in the default context: `OSSL_DECODER_from_data`. */
export function readKey(input: DecodeInput, options?: DecodeOptions): Key {
  return Key.decode(defaultLibCtx(), input, options);
}
