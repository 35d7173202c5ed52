import { sha1 } from '@noble/hashes/legacy.js';
import { randomBytes } from '@provender/core';
import {
  type AlgorithmDefinition,
  type CipherStart,
  concatBytes,
  decryptFailed,
  timingSafeEqual,
  wipe,
} from '@provender/core/provider';
import type { BlockCipher } from './block-cipher.js';
import { wrongDataLength } from './cipher-run.js';
import { Gathered } from './gathered.js';
import { chainBlocks } from './modes/cbc.js';
import { defineMode, ModeRun } from './modes/mode.js';
import { threeKeyDes } from './triple-des-ciphers.js';

const outerIv = (): Uint8Array => Uint8Array.of(0x4a, 0xdd, 0xa2, 0x2c, 0x79, 0xe8, 0x21, 0x05);
const checksum = (key: Uint8Array): Uint8Array => sha1(key).subarray(0, 8);

class TripleDesWrapRun extends ModeRun {
  private readonly message = new Gathered();
  private readonly drawIv: () => Uint8Array;

  constructor(cipher: BlockCipher, start: CipherStart, drawIv: () => Uint8Array) {
    super(cipher, start);
    this.drawIv = drawIv;
  }

  update(bytes: Uint8Array): Uint8Array {
    return this.message.add(bytes);
  }

  final(): Uint8Array {
    return this.message.consume((input) => {
      const least = this.encrypting ? 8 : 24;
      if (input.length < least || input.length % 8 !== 0) {
        throw wrongDataLength('DES3-WRAP', `at least ${least} bytes, in a multiple of 8`, input.length);
      }
      return this.encrypting ? this.wrap(input) : this.unwrap(input);
    });
  }

  private wrap(key: Uint8Array): Uint8Array {
    const data = concatBytes([this.drawIv(), key, checksum(key)]);
    chainBlocks(this.cipher, true, data.slice(0, 8), data.subarray(8));
    return chainBlocks(this.cipher, true, outerIv(), data.reverse());
  }

  private unwrap(data: Uint8Array): Uint8Array {
    chainBlocks(this.cipher, false, outerIv(), data).reverse();
    chainBlocks(this.cipher, false, data.slice(0, 8), data.subarray(8));
    const key = data.slice(8, -8);
    if (timingSafeEqual(checksum(key), data.subarray(-8))) return key;
    wipe(key);
    throw decryptFailed();
  }
}

/** RFC 3217, 3. As in OpenSSL, it wraps any whole blocks and leaves parity bits alone. */
export const tripleDesWrap: AlgorithmDefinition = defineMode(
  ['DES3-WRAP', 'id-smime-alg-CMS3DESwrap', '1.2.840.113549.1.9.16.3.6'],
  threeKeyDes,
  {
    mode: 'wrap',
    blockSize: 8,
    create: (cipher, start, provider) => new TripleDesWrapRun(cipher, start, () => randomBytes(provider.libctx, 8)),
  },
);
