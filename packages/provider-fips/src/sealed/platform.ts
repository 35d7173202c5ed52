// seal.ts puts these exports in place of those through which core and noble would reach outside the module.
import { ProvenderError } from '@provender/core/provider';

function outside(): never {
  throw new ProvenderError('ERR_UNSUPPORTED', 'the FIPS module reaches the platform only through upcalls.');
}

export const host = { environment: outside, loadModule: outside, readFile: outside, readDirectory: outside };

export const platformEntropy: (length: number) => Uint8Array = outside;

/** Noble's curves are shared by every context, so this names the generator of the one whose call is running. */
let lent = platformEntropy;

/** What noble blinds its scalars with. */
export function randomBytes(length: number): Uint8Array {
  return lent(length);
}

/** Lends noble a generator for the length of one synchronous call. */
export function withGenerator<T>(generator: (length: number) => Uint8Array, call: () => T): T {
  const earlier = lent;
  lent = generator;
  try {
    return call();
  } finally {
    lent = earlier;
  }
}
