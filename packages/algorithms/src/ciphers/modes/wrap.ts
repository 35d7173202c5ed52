import { decryptFailed, timingSafeEqual, wipe } from '@provender/core/provider';
import { wholeMessages } from '@provender/rules/ciphers';
import { readWord, writeWord } from '../../bytes/words.js';
import { type BlockCipher, type Mode, withCipher } from '../block-cipher.js';

/** W or its inverse, in place: SP 800-38F, 6.1. A lone block, which only KWP has, is simply enciphered. */
function permute(cipher: BlockCipher, wrapping: boolean, isInverse: boolean, data: Uint8Array): Uint8Array {
  const direction = wrapping === isInverse ? 'decrypt' : 'encrypt';
  if (data.length === 16) {
    cipher[direction](data, 0);
    return data;
  }
  const count = data.length / 8 - 1;
  const block = data.slice(0, 16);
  for (let done = 0; done < 6 * count; done++) {
    const t = wrapping ? done + 1 : 6 * count - done;
    const at = 8 + 8 * ((t - 1) % count);
    for (let i = 0; i < 8; i++) block[8 + i] = data[at + i];
    if (!wrapping) writeWord(block, 4, readWord(block, 4) ^ t);
    cipher[direction](block, 0);
    if (wrapping) writeWord(block, 4, readWord(block, 4) ^ t);
    for (let i = 0; i < 8; i++) data[at + i] = block[8 + i];
  }
  data.set(block.subarray(0, 8));
  wipe(block);
  return data;
}

/** Puts the integrity check value before a key. In KWP it has 4 bytes, and the key's length follows it. */
function frame(iv: Uint8Array, key: Uint8Array): Uint8Array {
  const data = new Uint8Array(8 + key.length + (-key.length & 7));
  data.set(iv);
  if (iv.length === 4) writeWord(data, 4, key.length);
  data.set(key, 8);
  return data;
}

function unframe(iv: Uint8Array, data: Uint8Array): Uint8Array {
  const room = data.length - 8;
  const length = iv.length === 4 ? readWord(data, 4) : room;
  const filling = (room - length) | 0;
  let wrong = Number(!timingSafeEqual(data.subarray(0, iv.length), iv)) | (filling & ~7);
  for (let i = 0; i < 8; i++) wrong |= ((i - filling) >> 31) & data[data.length - 1 - i];
  if (wrong !== 0) throw decryptFailed();
  return data.slice(8, 8 + length);
}

/** KW (RFC 3394) and KWP (RFC 5649). The inverse kinds wrap with the cipher's decryption, as SP 800-38F, 5.1 allows. */
export const wrap: Mode = (algorithm, { kind }) => ({
  start: wholeMessages(({ key, input }, { iv, encrypting, settings }) => {
    const data = withCipher(algorithm(key, settings), (cipher) =>
      permute(cipher, encrypting, kind.endsWith('-inv'), encrypting ? frame(iv, input) : input),
    );
    return { output: encrypting ? data : unframe(iv, data) };
  }),
});
