import fc from 'fast-check';
import { mostly } from './choices.js';
import { type Sample, samplesOf } from './sample-keys.js';
import { concat, flip, hex, type Params, slice, without } from './values.js';

/** The params of a key to import: all of a sample key, a part of it, or a damaged copy. */
export interface KeyVariant {
  readonly sample: Sample;
  readonly name: string;
  readonly isSound: boolean;
  params(): Params;
}

/** Is called with a sample key's params, and a function that returns those of the sample's second key. */
type Change = (own: Params, other: () => Params) => Params;
type Changes = Readonly<Record<string, Change>>;

const PRIVATE = /^(priv|d|seed|rsa-.*)$/;
const CURVE_NUMBERS = ['field-type', 'p', 'a', 'b', 'generator', 'order', 'cofactor', 'seed'];

const publicPart = (own: Params): Params => without(own, ...Object.keys(own).filter((key) => PRIVATE.test(key)));
const integer = (params: Params, key: string): bigint => BigInt(params[key] as bigint);
const point = (params: Params): Uint8Array => params.pub as Uint8Array;

function compressed(full: Uint8Array, prefix = 2): Uint8Array {
  return Uint8Array.of(prefix + (full[full.length - 1] & 1), ...full.subarray(1, (full.length + 1) / 2));
}

const SOUND: Readonly<Record<string, Changes>> = {
  any: { public: publicPart, 'no pub': (own) => without(own, 'pub') },
  RSA: { 'no factors': ({ n, e, d }) => ({ n, e, d }) },
  EC: {
    'name of the curve only': (own) => without(own, ...CURVE_NUMBERS),
    'numbers of the curve only': (own) => ({ ...without(own, 'group'), encoding: 'explicit' }),
    'compressed point': (own) => ({ group: own.group, priv: own.priv, pub: compressed(point(own)) }),
    'compressed form': (own) => ({ group: own.group, pub: own.pub, 'point-format': 'compressed' }),
    'hybrid form': (own) => ({ ...own, 'point-format': 'hybrid' }),
    'public key left out of files': (own) => ({ ...own, 'include-public': 0 }),
  },
};

const UNSOUND: Readonly<Record<string, Changes>> = {
  RSA: {
    'e of 1': ({ n }) => ({ n, e: 1n }),
    'even e': ({ n }) => ({ n, e: 65536n }),
    'prime modulus': (own) => ({ n: own['rsa-factor1'], e: own.e }),
    'modulus with a small factor': (own) => ({ n: 3n * integer(own, 'n'), e: own.e }),
    'd that is right modulo q - 1 only'(own) {
      const d = integer(own, 'd') + integer(own, 'rsa-factor2') - 1n;
      return { ...own, d, 'rsa-exponent1': d % (integer(own, 'rsa-factor1') - 1n) };
    },
  },
  EC: {
    'scalar past the order': (own) => ({ group: own.group, priv: integer(own, 'order') + 1n, pub: own.generator }),
    'point at infinity': ({ group }) => ({ group, pub: hex('00') }),
    'padded y'(own) {
      const half = (point(own).length + 1) / 2;
      return { group: own.group, pub: concat([slice(point(own), 0, half), hex('00'), slice(point(own), half)]) };
    },
  },
  ED25519: {
    'neutral point': () => ({ pub: hex('01'.padEnd(64, '0')) }),
    'point off the curve': () => ({ pub: hex('02'.padEnd(64, '0')) }),
    'y past the prime': () => ({ pub: hex(`ee${'ff'.repeat(30)}7f`) }),
  },
  ED448: { 'neutral point': () => ({ pub: hex('01'.padEnd(114, '0')) }) },
  X25519: { 'point of small order': () => ({ pub: hex('01'.padEnd(64, '0')) }) },
  X448: { 'point of small order': () => ({ pub: hex('01'.padEnd(112, '0')) }) },
};

/** Ways to damage any one number or string of bytes. */
const DAMAGES: Readonly<Record<string, (value: bigint | Uint8Array, other: () => unknown) => unknown>> = {
  "another key's": (_, other) => other(),
  changed: (value) => (typeof value === 'bigint' ? value ^ 2n : flip(value)),
  zero: (value) => (typeof value === 'bigint' ? 0n : new Uint8Array(value.length)),
  short: (value) => (typeof value === 'bigint' ? value >> 8n : slice(value, 1)),
  long: (value) => (typeof value === 'bigint' ? value << 8n : concat([value, hex('00')])),
  missing: () => undefined,
};

function variant(sample: Sample, name: string, isSound: boolean, change: Change): KeyVariant {
  return { sample, name, isSound, params: () => change(sample.key(0).export(), () => sample.key(1).export()) };
}

/** The first or second key of a sample, with all its parts. */
export function wholeKey(sample: Sample, index: 0 | 1 = 0): KeyVariant {
  return { sample, name: index ? 'second' : 'whole', isSound: true, params: () => sample.key(index).export() };
}

function damaged(sample: Sample, position: number, damage: string, isPublic: boolean): KeyVariant {
  return variant(sample, `a part is ${damage}`, false, (whole, other) => {
    const own = isPublic ? publicPart(whole) : whole;
    const parts = Object.keys(own).filter((key) => /^(pub|n|e)$/.test(key) || PRIVATE.test(key));
    const key = parts[position % parts.length];
    if (key === undefined) return own;
    const value = DAMAGES[damage](own[key] instanceof Uint8Array ? own[key] : integer(own, key), () => other()[key]);
    return value === undefined ? without(own, key) : { ...own, [key]: value };
  });
}

/** Variants of one sample. Of ten, about `whole` are the sample's first key as it is. */
export function variantsOf(sample: Sample, whole: number): fc.Arbitrary<KeyVariant> {
  const named = (changes: Changes, isSound: boolean): KeyVariant[] =>
    Object.entries(changes).map(([name, change]) => variant(sample, name, isSound, change));
  const listed = [...named({ ...SOUND.any, ...SOUND[sample.type] }, true), ...named(UNSOUND[sample.type] ?? {}, false)];
  const anyDamage = fc
    .tuple(fc.nat(59), fc.constantFrom(...Object.keys(DAMAGES)), fc.boolean())
    .map((choice) => damaged(sample, ...choice));
  return mostly(fc.constant(wholeKey(sample)), fc.oneof(fc.constantFrom(...listed), anyDamage), whole);
}

/** A sample of a key type. Half of the time it is the first, which the most providers support. */
export function anySample(type: string): fc.Arbitrary<Sample> {
  return mostly(fc.constant(samplesOf(type)[0]), fc.constantFrom(...samplesOf(type)), 4);
}
