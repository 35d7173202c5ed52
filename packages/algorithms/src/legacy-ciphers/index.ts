import type { AlgorithmDefinition } from '@provender/core/provider';
import type { BlockAlgorithm } from '../ciphers/block-cipher.js';
import { createDes } from '../ciphers/des.js';
import { cbc } from '../ciphers/modes/cbc.js';
import { ecb } from '../ciphers/modes/ecb.js';
import { cfb, cfb1, cfb8, ofb } from '../ciphers/modes/feedback.js';
import { blowfish } from './blowfish.js';
import { cast5 } from './cast5.js';
import { desx } from './desx.js';
import { idea } from './idea.js';
import { rc2 } from './rc2.js';
import { rc4 } from './rc4.js';
import { rc5 } from './rc5.js';
import { seed } from './seed.js';

const des: BlockAlgorithm = { blockSize: 8, keyLength: 8, create: createDes };

/** Every cipher of OSSL_PROVIDER-legacy(7), but for the stitched TLS one. */
export const legacyCiphers: readonly AlgorithmDefinition[] = [
  ecb(['BF-ECB'], blowfish),
  cbc(['BF-CBC', 'BF', 'BLOWFISH', '1.3.6.1.4.1.3029.1.2'], blowfish),
  ofb(['BF-OFB'], blowfish),
  cfb(['BF-CFB'], blowfish),

  ecb(['CAST5-ECB'], cast5),
  cbc(['CAST5-CBC', 'CAST-CBC', 'CAST', '1.2.840.113533.7.66.10'], cast5),
  ofb(['CAST5-OFB'], cast5),
  cfb(['CAST5-CFB'], cast5),

  ecb(['DES-ECB', '1.3.14.3.2.6'], des),
  cbc(['DES-CBC', 'DES', '1.3.14.3.2.7'], des),
  ofb(['DES-OFB', '1.3.14.3.2.8'], des),
  cfb(['DES-CFB', '1.3.14.3.2.9'], des),
  cfb1(['DES-CFB1'], des),
  cfb8(['DES-CFB8'], des),
  cbc(['DESX-CBC', 'DESX'], desx),

  ecb(['IDEA-ECB'], idea),
  cbc(['IDEA-CBC', 'IDEA', '1.3.6.1.4.1.188.7.1.1.2'], idea),
  ofb(['IDEA-OFB', 'IDEA-OFB64'], idea),
  cfb(['IDEA-CFB', 'IDEA-CFB64'], idea),

  ecb(['RC2-ECB'], rc2(128)),
  cbc(['RC2-CBC', 'RC2', 'RC2-128', '1.2.840.113549.3.2'], rc2(128)),
  cbc(['RC2-40-CBC', 'RC2-40'], rc2(40)),
  cbc(['RC2-64-CBC', 'RC2-64'], rc2(64)),
  ofb(['RC2-OFB'], rc2(128)),
  cfb(['RC2-CFB'], rc2(128)),

  rc4(['RC4', '1.2.840.113549.3.4'], 16),
  rc4(['RC4-40'], 5),

  ecb(['RC5-ECB'], rc5),
  cbc(['RC5-CBC', 'RC5', '1.2.840.113549.3.8'], rc5),
  ofb(['RC5-OFB'], rc5),
  cfb(['RC5-CFB'], rc5),

  ecb(['SEED-ECB', '1.2.410.200004.1.3'], seed),
  cbc(['SEED-CBC', 'SEED', '1.2.410.200004.1.4'], seed),
  ofb(['SEED-OFB', 'SEED-OFB128', '1.2.410.200004.1.6'], seed),
  cfb(['SEED-CFB', 'SEED-CFB128', '1.2.410.200004.1.5'], seed),
];
