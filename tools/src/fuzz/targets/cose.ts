import { keyTarget, SampleKeys } from '../keys.js';
import { join, mutateBytes, stacked } from '../mutations/bytes.js';
import type { Prepare } from '../target.js';

const mutate = stacked(mutateBytes);
/** Labels with values of every major type, some of them unfinished. */
const PARAMETERS =
  '04820102 049f01ff 05bf0101ff 06c240 07f93c00 08f6 6161f5 22f5 2840 2340 049f9f9f 041bffffffffffffffff 045f'
    .split(' ')
    .map((hex) => Buffer.from(hex, 'hex'));

/** COSE keys and sets of them. */
export const prepare: Prepare = (seed) => {
  const samples = new SampleKeys(seed).encoded(
    { output: 'COSE' },
    { output: 'COSE', selection: 'public', params: { kid: 'fuzz' } },
  );
  return keyTarget((random) => {
    let key = random.pick(samples);
    while (random.oneIn(3)) key = join(Uint8Array.of(key[0] + 1), key.subarray(1), random.pick(PARAMETERS));
    if (random.oneIn(8)) key = join(Uint8Array.of(0x82), key, random.pick(samples));
    return random.oneIn(8) ? key : mutate(key, random);
  });
};
