import * as noble from '@noble/ciphers/aes.js';
import type { AlgorithmDefinition } from '@provender/core/provider';
import { aes } from './aes.js';
import { authentic } from './authentic.js';
import { cbc } from './modes/cbc.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { cts } from './modes/cts.js';
import { ecb } from './modes/ecb.js';
import { cfb, cfb1, cfb8, ofb } from './modes/feedback.js';
import { gcm, MAX_GCM_IV_LENGTH } from './modes/gcm.js';
import type { Shortcuts } from './modes/mode.js';
import { wrap } from './modes/wrap.js';
import { xts } from './modes/xts.js';

const nobleCbc: Shortcuts = {
  encrypt: (key, iv, input) => noble.cbc(key, iv).encrypt(input),
  decrypt: (key, iv, input) =>
    input.length > 0 && input.length % 16 === 0 ? authentic(() => noble.cbc(key, iv).decrypt(input)) : undefined,
};

const nobleCtr: Shortcuts = {
  encrypt: (key, iv, input) => noble.ctr(key, iv).encrypt(input),
  decrypt: (key, iv, input) => noble.ctr(key, iv).decrypt(input),
};

/** Noble refuses IVs under 8 bytes, which OpenSSL takes, and takes long ones that OpenSSL refuses. */
const suitsNoble = (iv: Uint8Array): boolean => iv.length >= 8 && iv.length <= MAX_GCM_IV_LENGTH;

const nobleGcm: Shortcuts = {
  encrypt: (key, iv, input, aad) => (suitsNoble(iv) ? noble.gcm(key, iv, aad).encrypt(input) : undefined),
  decrypt: (key, iv, input, aad) =>
    suitsNoble(iv) ? authentic(() => noble.gcm(key, iv, aad).decrypt(input)) : undefined,
};

/** NIST numbers the modes alike for each key size, from `firstArc`. */
function aesModes(bits: number, firstArc: number): AlgorithmDefinition[] {
  const algorithm = aes(bits);
  const name = `AES-${bits}`;
  const alias = `AES${bits}`;
  const id = `id-aes${bits}`;
  const oid = (arc: number): string => `2.16.840.1.101.3.4.1.${firstArc + arc}`;
  return [
    ecb([`${name}-ECB`, oid(0)], algorithm),
    cbc([`${name}-CBC`, alias, oid(1)], algorithm, nobleCbc),
    cts([`${name}-CBC-CTS`], algorithm),
    ofb([`${name}-OFB`, oid(2)], algorithm),
    cfb([`${name}-CFB`, oid(3)], algorithm),
    cfb1([`${name}-CFB1`], algorithm),
    cfb8([`${name}-CFB8`], algorithm),
    ctr([`${name}-CTR`], algorithm, nobleCtr),
    gcm([`${name}-GCM`, `${id}-GCM`, oid(5)], algorithm, nobleGcm),
    ccm([`${name}-CCM`, `${id}-CCM`, oid(6)], algorithm),
    wrap({ padded: false, inverse: false })([`${name}-WRAP`, `${id}-wrap`, `${alias}-WRAP`, oid(4)], algorithm),
    wrap({ padded: true, inverse: false })(
      [`${name}-WRAP-PAD`, `${id}-wrap-pad`, `${alias}-WRAP-PAD`, oid(7)],
      algorithm,
    ),
    wrap({ padded: false, inverse: true })([`${name}-WRAP-INV`, `${alias}-WRAP-INV`], algorithm),
    wrap({ padded: true, inverse: true })([`${name}-WRAP-PAD-INV`, `${alias}-WRAP-PAD-INV`], algorithm),
  ];
}

/** AES in the modes of SP 800-38A to 38F, which are those of OpenSSL's FIPS provider: EVP_CIPHER-AES(7). */
export const aesCiphers: readonly AlgorithmDefinition[] = [
  ...aesModes(128, 1),
  ...aesModes(192, 21),
  ...aesModes(256, 41),
  xts(['AES-128-XTS', '1.3.111.2.1619.0.1.1'], aes(128), 'IEEE'),
  xts(['AES-256-XTS', '1.3.111.2.1619.0.1.2'], aes(256), 'IEEE'),
];
