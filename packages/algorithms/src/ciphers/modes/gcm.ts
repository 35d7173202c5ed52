import { concatBytes } from '@provender/core/provider';
import { streamedAead } from '@provender/rules/ciphers';
import { bigEndian } from '../../bytes/strings.js';
import type { Mode } from '../block-cipher.js';
import { Ghash } from '../ghash.js';
import { CounterStream } from './ctr.js';

/** J0 of SP 800-38D, 7.1. */
function firstCounter(hash: Ghash, iv: Uint8Array): Uint8Array {
  if (iv.length === 12) return concatBytes([iv, Uint8Array.of(0, 0, 0, 1)]);
  hash.update(concatBytes([iv, new Uint8Array(-iv.length & 15), bigEndian(8 * iv.length, 16)]));
  return hash.final();
}

/** SP 800-38D. */
export const gcm: Mode = (algorithm) => ({
  start(key, { iv, settings }) {
    const cipher = algorithm(key, settings);
    const hashKey = new Uint8Array(16);
    cipher.encrypt(hashKey, 0);
    const hash = new Ghash(hashKey);
    const stream = new CounterStream(cipher, firstCounter(hash, iv), 4);
    hash.mask = stream.update(hashKey.fill(0));
    return streamedAead('gcm', stream, hash);
  },
});
