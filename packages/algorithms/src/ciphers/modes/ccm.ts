import { concatBytes, wipe } from '@provender/core/provider';
import { type CipherEnd, type CipherJob, wholeMessages } from '@provender/rules/ciphers';
import { bigEndian, xorInto } from '../../bytes/strings.js';
import { type BlockCipher, type Mode, withCipher } from '../block-cipher.js';
import { chainBlocks } from './basic.js';
import { CounterStream } from './ctr.js';

/** SP 800-38C, A.2.2. */
function aadHeader(length: number): Uint8Array {
  if (length < 0xff00) return bigEndian(length, length === 0 ? 0 : 2);
  const long = length >= 2 ** 32;
  return concatBytes([Uint8Array.of(0xff, long ? 0xff : 0xfe), bigEndian(length, long ? 8 : 4)]);
}

/** The layout that B0 and the counter blocks share: SP 800-38C, A.2.1 and A.3. */
function nonceBlock(iv: Uint8Array, flags: number, value: number): Uint8Array {
  const width = 15 - iv.length;
  return concatBytes([Uint8Array.of(flags | (width - 1)), iv, bigEndian(value, width)]);
}

function crypt(cipher: BlockCipher, aad: Uint8Array, input: Uint8Array, job: CipherJob): CipherEnd {
  const { iv, encrypting, tagLength } = job;
  const stream = new CounterStream(cipher, nonceBlock(iv, 0, 0), 16);
  const mask = stream.update(new Uint8Array(16));
  const output = stream.update(input);
  const first = nonceBlock(iv, (aad.length > 0 ? 0x40 : 0) | ((tagLength - 2) << 2), input.length);
  const header = aadHeader(aad.length);
  const filling = (length: number): Uint8Array => new Uint8Array(-length & 15);
  const plaintext = encrypting ? input : output;
  const blocks = [first, header, aad, filling(header.length + aad.length), plaintext, filling(input.length)];
  const sum = new Uint8Array(16);
  wipe(chainBlocks(cipher, true, sum, concatBytes(blocks)));
  const tag = xorInto(sum, mask).slice(0, tagLength);
  wipe(sum, mask, aad);
  stream.destroy();
  return { output, tag };
}

/** SP 800-38C. The first block that is authenticated holds the message's length, so all output waits for `final`. */
export const ccm: Mode = (algorithm) => ({
  start: wholeMessages(({ key, aad, input }, job) =>
    withCipher(algorithm(key, job.settings), (cipher) => crypt(cipher, concatBytes(aad), input, job)),
  ),
});
