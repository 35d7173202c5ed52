import { type Answers, type CipherValues, copyBytes } from '@provender/core/provider';
import { xorRange } from '../../bytes/strings.js';
import type { BlockCipher } from '../block-cipher.js';
import { defineMode, type Mode } from './mode.js';
import { PaddedRun } from './padded.js';

/** Below this many bytes, a cipher's own CBC costs more to start than it saves. */
const BULK_LENGTH = 256;

function encryptBlocks(cipher: BlockCipher, iv: Uint8Array, blocks: Uint8Array): void {
  const size = iv.length;
  for (let at = 0; at < blocks.length; at += size) {
    if (at === 0) xorRange(blocks, 0, iv, 0, size);
    else xorRange(blocks, at, blocks, at - size, size);
    cipher.encrypt(blocks, at);
  }
}

/** It goes backwards, so that the ciphertext before each block is still there. */
function decryptBlocks(cipher: BlockCipher, iv: Uint8Array, blocks: Uint8Array): void {
  const size = iv.length;
  for (let at = blocks.length - size; at >= 0; at -= size) {
    cipher.decrypt(blocks, at);
    if (at === 0) xorRange(blocks, 0, iv, 0, size);
    else xorRange(blocks, at, blocks, at - size, size);
  }
}

/** Takes whole blocks through CBC in place, and returns them. `chain` goes from the IV to the last ciphertext block. */
export function chainBlocks(
  cipher: BlockCipher,
  encrypting: boolean,
  chain: Uint8Array,
  blocks: Uint8Array,
): Uint8Array {
  if (blocks.length === 0) return blocks;
  const lastInput = encrypting ? undefined : blocks.slice(-chain.length);
  if (cipher.cbc && blocks.length >= BULK_LENGTH) cipher.cbc(encrypting, chain, blocks);
  else (encrypting ? encryptBlocks : decryptBlocks)(cipher, chain, blocks);
  chain.set(lastInput ?? blocks.slice(-chain.length));
  return blocks;
}

class CbcRun extends PaddedRun {
  private readonly chain = copyBytes(this.iv);

  protected cryptBlocks(blocks: Uint8Array): Uint8Array {
    return chainBlocks(this.cipher, this.encrypting, this.chain, blocks);
  }

  override getParams(params: CipherValues): Answers {
    return { ...super.getParams(params), 'updated-iv': this.chain };
  }
}

/** SP 800-38A, 6.2. */
export const cbc: Mode = (names, algorithm, shortcuts) =>
  defineMode(names, algorithm, {
    ...shortcuts,
    mode: 'cbc',
    blockSize: algorithm.blockSize,
    ivLength: algorithm.blockSize,
    create: (cipher, start) => new CbcRun(cipher, start, algorithm.blockSize),
  });
