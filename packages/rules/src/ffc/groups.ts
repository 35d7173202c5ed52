import { bitLength } from '@provender/asn1';
import { rfc5114Groups } from './rfc5114.js';

/** The numbers of a named group. */
export interface GroupNumbers {
  readonly p: bigint;
  readonly q: bigint;
  readonly g: bigint;
}

/** A well-known group, whose numbers are computed at first use. */
export interface NamedGroup {
  readonly name: string;
  readonly bits: number;
  /** For a safe prime, the bits that a private key needs: RFC 7919, appendix A. */
  readonly privateBits: number | undefined;
  numbers(): GroupNumbers;
}

/** Absorbs the rounding of each term of a series. */
const GUARD_BITS = 64n;

/** e in units of 1/`one`, as the sum of 1/k!. */
function eulerNumber(one: bigint): bigint {
  let sum = 0n;
  for (let term = one, k = 1n; term > 0n; term /= k++) sum += term;
  return sum;
}

/** π in units of 1/`one`, by Machin's formula. */
function pi(one: bigint): bigint {
  function arccot(x: bigint): bigint {
    let sum = 0n;
    for (let power = one / x, k = 1n; power !== 0n; power /= -x * x, k += 2n) sum += power / k;
    return sum;
  }
  return 16n * arccot(5n) - 4n * arccot(239n);
}

function namedGroup(
  name: string,
  bits: number,
  privateBits: number | undefined,
  compute: () => GroupNumbers,
): NamedGroup {
  let numbers: GroupNumbers | undefined;
  return { name, bits, privateBits, numbers: () => (numbers ??= compute()) };
}

/** p = 2^b - 2^(b-64) - 1 + 2^64 · (floor(2^(b-130) · constant) + offset), in both RFC 3526 and RFC 7919. */
function safePrimeGroup(
  prefix: string,
  constant: typeof pi,
  bits: number,
  offset: number,
  privateBits: number,
): NamedGroup {
  return namedGroup(`${prefix}${bits}`, bits, privateBits, () => {
    const b = BigInt(bits);
    const digits = constant(1n << (b - 130n + GUARD_BITS)) >> GUARD_BITS;
    const p = (1n << b) - (1n << (b - 64n)) - 1n + ((digits + BigInt(offset)) << 64n);
    return { p, q: p >> 1n, g: 2n };
  });
}

const fromHex = (lines: readonly string[]): bigint => BigInt(`0x${lines.join('')}`);

/** The groups that EVP_PKEY-DH(7) lists. */
export const namedGroups: readonly NamedGroup[] = [
  safePrimeGroup('ffdhe', eulerNumber, 2048, 560_316, 225),
  safePrimeGroup('ffdhe', eulerNumber, 3072, 2_625_351, 275),
  safePrimeGroup('ffdhe', eulerNumber, 4096, 5_736_041, 325),
  safePrimeGroup('ffdhe', eulerNumber, 6144, 15_705_020, 375),
  safePrimeGroup('ffdhe', eulerNumber, 8192, 10_965_728, 400),
  safePrimeGroup('modp_', pi, 1536, 741_804, 200),
  safePrimeGroup('modp_', pi, 2048, 124_476, 225),
  safePrimeGroup('modp_', pi, 3072, 1_690_314, 275),
  safePrimeGroup('modp_', pi, 4096, 240_904, 325),
  safePrimeGroup('modp_', pi, 6144, 929_484, 375),
  safePrimeGroup('modp_', pi, 8192, 4_743_158, 400),
  ...rfc5114Groups.map(({ name, bits, p, q, g }) =>
    namedGroup(name, bits, undefined, () => ({ p: fromHex(p), q: fromHex(q), g: fromHex(g) })),
  ),
];

/** Returns the group of a name, in any letter case. */
export function groupByName(name: string): NamedGroup | undefined {
  return namedGroups.find((group) => group.name === name.toLowerCase());
}

/** Returns the named group that has these numbers, if any. */
export function groupByNumbers(p: bigint, q: bigint | undefined, g: bigint): NamedGroup | undefined {
  const bits = bitLength(p);
  return namedGroups.find((group) => {
    if (group.bits !== bits) return false;
    const known = group.numbers();
    return known.p === p && known.g === g && (q === undefined || known.q === q);
  });
}
