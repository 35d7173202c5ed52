import { sha1 } from '@noble/hashes/legacy.js';
import { randomBytes } from '@provender/core';
import { type AlgorithmDefinition, concatBytes, decryptFailed, timingSafeEqual, wipe } from '@provender/core/provider';
import { tripleDesRules, wholeMessages } from '@provender/rules/ciphers';
import { type BlockCipher, inModes, withCipher } from './block-cipher.js';
import { createDes } from './des.js';
import { chainBlocks } from './modes/basic.js';

const outerIv = (): Uint8Array => Uint8Array.of(0x4a, 0xdd, 0xa2, 0x2c, 0x79, 0xe8, 0x21, 0x05);
const checksum = (key: Uint8Array): Uint8Array => sha1(key).subarray(0, 8);

function wrap(cipher: BlockCipher, iv: Uint8Array, key: Uint8Array): Uint8Array {
  const data = concatBytes([iv, key, checksum(key)]);
  chainBlocks(cipher, true, iv, data.subarray(8));
  return chainBlocks(cipher, true, outerIv(), data.reverse());
}

function unwrap(cipher: BlockCipher, data: Uint8Array): Uint8Array {
  chainBlocks(cipher, false, outerIv(), data).reverse();
  chainBlocks(cipher, false, data.slice(0, 8), data.subarray(8));
  const key = data.slice(8, -8);
  if (timingSafeEqual(checksum(key), data.subarray(-8))) return key;
  wipe(key);
  throw decryptFailed();
}

/** RFC 3217, 3. As in OpenSSL, it wraps any whole blocks and leaves parity bits alone. */
export const tripleDesWrap: readonly AlgorithmDefinition[] = inModes(tripleDesRules(), createDes, {
  'des3-wrap': () => ({
    start: wholeMessages(({ key, input }, { encrypting, provider }) => ({
      output: withCipher(createDes(key), (cipher) =>
        encrypting ? wrap(cipher, randomBytes(provider.libctx, 8), input) : unwrap(cipher, input),
      ),
    })),
  }),
});
