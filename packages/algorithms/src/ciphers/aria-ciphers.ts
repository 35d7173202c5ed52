import type { AlgorithmDefinition } from '@provender/core/provider';
import { aria } from './aria.js';
import { cbc } from './modes/cbc.js';
import { ccm } from './modes/ccm.js';
import { ctr } from './modes/ctr.js';
import { ecb } from './modes/ecb.js';
import { cfb, cfb1, cfb8, ofb } from './modes/feedback.js';
import { gcm } from './modes/gcm.js';

const oid = (arc: number): string => `1.2.410.200046.1.1.${arc}`;

/** RFC 5794, whose appendix B gives the OIDs: EVP_CIPHER-ARIA(7). */
export const ariaCiphers: readonly AlgorithmDefinition[] = [128, 192, 256].flatMap((bits, size) => {
  const algorithm = aria(bits);
  const name = `ARIA-${bits}`;
  return [
    ecb([`${name}-ECB`, oid(5 * size + 1)], algorithm),
    cbc([`${name}-CBC`, `ARIA${bits}`, oid(5 * size + 2)], algorithm),
    cfb([`${name}-CFB`, oid(5 * size + 3)], algorithm),
    cfb1([`${name}-CFB1`], algorithm),
    cfb8([`${name}-CFB8`], algorithm),
    ofb([`${name}-OFB`, oid(5 * size + 4)], algorithm),
    ctr([`${name}-CTR`, oid(5 * size + 5)], algorithm),
    gcm([`${name}-GCM`, oid(34 + size)], algorithm),
    ccm([`${name}-CCM`, oid(37 + size)], algorithm),
  ];
});
