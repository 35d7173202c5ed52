import type { AlgorithmDefinition } from '@provender/core/provider';
import { cbc } from './modes/cbc.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { ecb } from './modes/ecb.js';
import { cfb, ofb } from './modes/feedback.js';
import { gcm } from './modes/gcm.js';
import { xts } from './modes/xts.js';
import { sm4 } from './sm4.js';

/** GB/T 32907-2016: EVP_CIPHER-SM4(7). */
export const sm4Ciphers: readonly AlgorithmDefinition[] = [
  ecb(['SM4-ECB', '1.2.156.10197.1.104.1'], sm4),
  cbc(['SM4-CBC', 'SM4', '1.2.156.10197.1.104.2'], sm4),
  ofb(['SM4-OFB', 'SM4-OFB128', '1.2.156.10197.1.104.3'], sm4),
  cfb(['SM4-CFB', 'SM4-CFB128', '1.2.156.10197.1.104.4'], sm4),
  ctr(['SM4-CTR', '1.2.156.10197.1.104.7'], sm4),
  gcm(['SM4-GCM', '1.2.156.10197.1.104.8'], sm4),
  ccm(['SM4-CCM', '1.2.156.10197.1.104.9'], sm4),
  xts(['SM4-XTS', '1.2.156.10197.1.104.10'], sm4, 'GB'),
];
