import { type DecodeInput, type DecodeOptions, Digest, type DigestName, Key, type ParamsInput } from '@provender/core';
import { defaultLibCtx } from './contexts.js';

/**
 * Hashes bytes in the default context, and returns the digest. Encode a string first. `EVP_Q_digest`.
 *
 * @example
 * ```js
 * import { digest } from 'provender';
 *
 * digest('SHA256', new TextEncoder().encode('abc')).slice(0, 2); // => Uint8Array.of(0xba, 0x78)
 * ```
 */
export function digest(
  name: DigestName,
  bytes: Uint8Array,
  params?: ParamsInput<{ xoflen?: number }>,
  query?: string,
): Uint8Array {
  return Digest.fetch(defaultLibCtx(), name, query).digest(bytes, params);
}

/**
 * Reads a key in any format, from a string, bytes or a parsed JWK, in the default context. An encrypted key needs the
 * option `passphrase`. Dispose of the key to wipe it. `OSSL_DECODER_from_data`.
 *
 * @example
 * ```js
 * import { defaultLibCtx, Key, readKey } from 'provender';
 *
 * const pem = Key.generate(defaultLibCtx(), 'ED25519').encode({ passphrase: 'correct horse' });
 * readKey(pem, { passphrase: 'correct horse' }).type; // => 'ED25519'
 * ```
 */
export function readKey(input: DecodeInput, options?: DecodeOptions): Key {
  return Key.decode(defaultLibCtx(), input, options);
}
