import type { AlgorithmDefinition } from '@provender/core/provider';
import type { BlockAlgorithm } from './block-cipher.js';
import { createDes } from './des.js';
import { cbc } from './modes/cbc.js';
import { ecb } from './modes/ecb.js';
import { cfb, cfb1, cfb8, ofb } from './modes/feedback.js';

/** TDEA with three keys. */
export const threeKeyDes: BlockAlgorithm = { blockSize: 8, keyLength: 24, create: createDes };
const twoKeyDes: BlockAlgorithm = { blockSize: 8, keyLength: 16, create: createDes };

/** SP 800-67: EVP_CIPHER-DES(7). */
export const tripleDesCiphers: readonly AlgorithmDefinition[] = [
  ecb(['DES-EDE3-ECB', 'DES-EDE3'], threeKeyDes),
  cbc(['DES-EDE3-CBC', 'DES3', '1.2.840.113549.3.7'], threeKeyDes),
  ofb(['DES-EDE3-OFB'], threeKeyDes),
  cfb(['DES-EDE3-CFB'], threeKeyDes),
  cfb8(['DES-EDE3-CFB8'], threeKeyDes),
  cfb1(['DES-EDE3-CFB1'], threeKeyDes),
  ecb(['DES-EDE-ECB', 'DES-EDE', '1.3.14.3.2.17'], twoKeyDes),
  cbc(['DES-EDE-CBC'], twoKeyDes),
  ofb(['DES-EDE-OFB'], twoKeyDes),
  cfb(['DES-EDE-CFB'], twoKeyDes),
];
