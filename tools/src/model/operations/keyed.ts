import { KeyManager, type Method } from '@provender/core';
import fc from 'fast-check';
import { mostly, usually } from '../choices.js';
import { anySample, type KeyVariant, variantsOf } from '../key-variants.js';
import type { Sample } from '../sample-keys.js';

/** The key type of an algorithm: the longest that begins its name, as `EC` begins `ECDSA-SHA1`. */
export function keyTypeOf(algorithm: Method): string {
  const types = algorithm.libctx.list(KeyManager).map(({ name }) => name);
  const [type] = types.filter((name) => algorithm.name.startsWith(name)).sort((a, b) => b.length - a.length);
  if (!type) throw new Error(`The model test knows no key type for ${algorithm.name}.`);
  return type;
}

export function samplesFor(algorithm: Method, otherType?: string): fc.Arbitrary<Sample> {
  const own = anySample(keyTypeOf(algorithm));
  return otherType ? mostly(own, anySample(otherType)) : own;
}

export interface KeyChoice {
  readonly variant: KeyVariant;
  /** Whether `default` holds the key, so that core moves it to the provider under test. */
  readonly isMoved: boolean;
}

/** A key for an operation, which is mostly sound and whole. */
export function keyChoices(samples: fc.Arbitrary<Sample>): fc.Arbitrary<KeyChoice> {
  return fc.record({ variant: samples.chain((sample) => variantsOf(sample, 7.5)), isMoved: usually(false, [true], 8) });
}
