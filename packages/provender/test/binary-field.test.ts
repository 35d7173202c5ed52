import { BinaryField, exponentsOf } from '@provender/rules/binary-ec';
import { expect, test } from 'vitest';
import { seeded, toHex } from '../../../tools/src/testing/data.js';

const random = seeded('binary field');
const polynomial = (exponents) => exponents.reduce((sum, exponent) => sum | (1n << BigInt(exponent)), 0n);
const degreeOf = (value) => value.toString(2).length - 1;

function remainder(value, modulus) {
  const degree = degreeOf(modulus);
  let rest = value;
  for (let at = degreeOf(value); at >= degree; at--) if (rest >> BigInt(at)) rest ^= modulus << BigInt(at - degree);
  return rest;
}

const product = (a, b, modulus) =>
  remainder(
    exponentsOf(b).reduce((sum, exponent) => sum ^ (a << BigInt(exponent)), 0n),
    modulus,
  );

// Among them are degrees at the edges of a word, even degrees, and terms just below the highest.
test.each([
  [8, 4, 3, 1, 0],
  [31, 3, 0],
  [32, 7, 3, 2, 0],
  [127, 126, 0],
  [128, 7, 2, 1, 0],
  [163, 160, 157, 156, 0],
  [176, 43, 2, 1, 0],
  [571, 10, 5, 2, 0],
  [661, 660, 439, 437, 0],
])('GF(2^%i) agrees with long multiplication', (...exponents) => {
  const modulus = polynomial(exponents);
  const field = new BinaryField(modulus);
  const ones = (1n << BigInt(field.degree)) - 1n;
  const values = [1n, ones, ...Array.from({ length: 5 }, () => (BigInt(`0x${toHex(random.bytes(72))}`) & ones) | 2n)];
  expect(field.isIrreducible()).toBe(true);
  for (const value of values) {
    const a = field.from(value);
    for (const b of values) expect(field.toBigint(field.multiply(a, field.from(b)))).toBe(product(value, b, modulus));
    expect(field.toBigint(field.square(a))).toBe(product(value, value, modulus));
    expect(product(value, field.toBigint(field.invert(a)), modulus)).toBe(1n);
    expect(field.squareRoot(field.square(a))).toEqual(a);
    const sum = field.add(field.square(a), a);
    expect(field.isSolvable(sum)).toBe(true);
    expect(field.toBigint(field.solve(sum)) | 1n).toBe(value | 1n);
  }
});

test.each([8n, 9n, 12n])('irreducibility agrees with trial division in degree %s', (degree) => {
  const divisors = Array.from({ length: 126 }, (_, at) => BigInt(at + 2));
  for (let modulus = (1n << degree) + 1n; modulus < 2n << degree; modulus += 2n) {
    if (![3, 5].includes(exponentsOf(modulus).length)) continue;
    const isIrreducible = divisors.every((divisor) => remainder(modulus, divisor) !== 0n);
    expect(new BinaryField(modulus).isIrreducible()).toBe(isIrreducible);
  }
});
