import type { AlgorithmDefinition } from '@provender/core/provider';
import { camellia } from './camellia.js';
import { cbc } from './modes/cbc.js';
import { ctr } from './modes/ctr.js';
import { cts } from './modes/cts.js';
import { ecb } from './modes/ecb.js';
import { cfb, cfb1, cfb8, ofb } from './modes/feedback.js';

/** RFC 3713: EVP_CIPHER-CAMELLIA(7). */
export const camelliaCiphers: readonly AlgorithmDefinition[] = [128, 192, 256].flatMap((bits, size) => {
  const algorithm = camellia(bits);
  const name = `CAMELLIA-${bits}`;
  const oid = (arc: number): string => `0.3.4401.5.3.1.9.${20 * size + arc}`;
  return [
    ecb([`${name}-ECB`, oid(1)], algorithm),
    cbc([`${name}-CBC`, `CAMELLIA${bits}`, `1.2.392.200011.61.1.1.1.${2 + size}`], algorithm),
    cts([`${name}-CBC-CTS`], algorithm),
    ofb([`${name}-OFB`, oid(3)], algorithm),
    cfb([`${name}-CFB`, oid(4)], algorithm),
    cfb1([`${name}-CFB1`], algorithm),
    cfb8([`${name}-CFB8`], algorithm),
    ctr([`${name}-CTR`, oid(9)], algorithm),
  ];
});
