import { bigintToBytes, bytesToBigint } from '@provender/asn1';

/** A polynomial over GF(2) in 32-bit words, the lowest first. */
export type FieldElement = Int32Array;

/** Advanced: returns the exponents of a polynomial's terms, the highest first: `BN_GF2m_poly2arr`. */
export function exponentsOf(polynomial: bigint): number[] {
  const digits = polynomial.toString(2);
  return Array.from(digits.matchAll(/1/g), ({ index }) => digits.length - 1 - index);
}

/** Every third bit of 16. In the integer product of two such numbers, no carry reaches the next third bit. */
const THIRDS = 0x9249;
const PRODUCT_THIRDS = 0x49249249;

/** Puts a zero before each of 16 bits, which squares them as a polynomial. */
function spread(half: number): number {
  let bits = (half | (half << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** Splits each 16 bits of an element into three numbers, of which each has every third bit. */
function split(element: FieldElement, parts: Int32Array): void {
  for (let half = 0, at = 0; at < parts.length; half++, at += 3) {
    const bits = (element[half >> 1] >>> ((half & 1) << 4)) & 0xffff;
    parts[at] = bits & THIRDS;
    parts[at + 1] = (bits >> 1) & THIRDS;
    parts[at + 2] = (bits >> 2) & THIRDS;
  }
}

/**
 * Advanced: GF(2^m) in a polynomial basis. Adding, multiplying, squaring and inverting neither branch on an element
 * nor index by one. Converting from and to `bigint` does. A result goes to `out`, which may be one of the operands.
 */
export class BinaryField {
  /** The m of GF(2^m). */
  readonly degree: number;
  readonly #exponents: readonly number[];
  readonly #words: number;
  /** How far each lower term of the modulus is below its highest. */
  readonly #gaps: Int32Array;
  readonly #product: Int32Array;
  readonly #left: Int32Array;
  readonly #right: Int32Array;

  /** `modulus` is the reduction polynomial, with a bit for each term. It must have at least two terms. */
  constructor(modulus: bigint) {
    this.#exponents = exponentsOf(modulus);
    const [degree, ...lower] = this.#exponents;
    this.degree = degree;
    this.#words = (degree >> 5) + 1;
    this.#gaps = Int32Array.from(lower, (exponent) => degree - exponent);
    this.#product = new Int32Array(2 * this.#words);
    this.#left = new Int32Array(3 * Math.ceil(degree / 16));
    this.#right = new Int32Array(this.#left.length);
  }

  /** Returns a new element that is 0. */
  zero(): FieldElement {
    return new Int32Array(this.#words);
  }

  /** Whether an integer is from 0 to 2^m - 1. */
  contains(value: bigint): boolean {
    return value >> BigInt(this.degree) === 0n;
  }

  /** Returns the element whose coefficients are the bits of an integer that the field contains. */
  from(value: bigint): FieldElement {
    const element = this.zero();
    const bytes = bigintToBytes(value, 4 * this.#words).reverse();
    for (let at = 0; at < bytes.length; at++) element[at >> 2] |= bytes[at] << (8 * (at & 3));
    return element;
  }

  /** Returns an element as big-endian bytes, as many as m bits need: SEC 1, 2.3.5. */
  toBytes(element: FieldElement): Uint8Array {
    const bytes = new Uint8Array(Math.ceil(this.degree / 8));
    for (let at = 0; at < bytes.length; at++) bytes[at] = element[at >> 2] >>> (8 * (at & 3));
    return bytes.reverse();
  }

  /** Returns the integer whose bits are an element's coefficients. */
  toBigint(element: FieldElement): bigint {
    return bytesToBigint(this.toBytes(element));
  }

  /** Whether an element is 0. */
  isZero(element: FieldElement): boolean {
    return element.reduce((bits, word) => bits | word, 0) === 0;
  }

  /** Returns a + b. */
  add(a: FieldElement, b: FieldElement, out: FieldElement = this.zero()): FieldElement {
    for (let at = 0; at < out.length; at++) out[at] = a[at] ^ b[at];
    return out;
  }

  /** Returns a · b, from integer products of 16 bits by 16, with Karatsuba's six products for three parts. */
  multiply(a: FieldElement, b: FieldElement, out: FieldElement = this.zero()): FieldElement {
    const left = this.#left;
    const right = this.#right;
    const product = this.#product;
    split(a, left);
    split(b, right);
    for (let at = 0; at < product.length; at++) product[at] = 0;
    const last = left.length - 3;
    for (let column = 0, sum = 0; sum <= 2 * last; column++, sum += 3) {
      let p0 = 0;
      let p1 = 0;
      let p2 = 0;
      let p01 = 0;
      let p02 = 0;
      let p12 = 0;
      const first = sum > last ? sum - last : 0;
      for (let i = first, j = sum - first; j >= first; i += 3, j -= 3) {
        const a0 = left[i];
        const a1 = left[i + 1];
        const a2 = left[i + 2];
        const b0 = right[j];
        const b1 = right[j + 1];
        const b2 = right[j + 2];
        p0 ^= Math.imul(a0, b0);
        p1 ^= Math.imul(a1, b1);
        p2 ^= Math.imul(a2, b2);
        p01 ^= Math.imul(a0 ^ a1, b0 ^ b1);
        p02 ^= Math.imul(a0 ^ a2, b0 ^ b2);
        p12 ^= Math.imul(a1 ^ a2, b1 ^ b2);
      }
      const bits =
        (p0 & PRODUCT_THIRDS) ^
        (((p01 ^ p0 ^ p1) & PRODUCT_THIRDS) << 1) ^
        (((p02 ^ p0 ^ p1 ^ p2) & PRODUCT_THIRDS) << 2) ^
        (((p12 ^ p1 ^ p2) & PRODUCT_THIRDS) << 3) ^
        ((p2 & PRODUCT_THIRDS) << 4);
      product[column >> 1] ^= bits << ((column & 1) << 4);
      if (column & 1) product[(column >> 1) + 1] ^= bits >>> 16;
    }
    return this.#reduce(out);
  }

  /** Returns a². */
  square(a: FieldElement, out: FieldElement = this.zero()): FieldElement {
    const product = this.#product;
    for (let at = 0; at < a.length; at++) {
      product[2 * at] = spread(a[at] & 0xffff);
      product[2 * at + 1] = spread(a[at] >>> 16);
    }
    return this.#reduce(out);
  }

  /** Returns 1 / a, or 0 for 0, as a to the power 2^m - 2: Itoh and Tsujii, 1988. */
  invert(a: FieldElement): FieldElement {
    // `power` is a to the power 2^ones - 1.
    const power = a.slice();
    const shifted = this.zero();
    let ones = 1;
    for (const bit of (this.degree - 1).toString(2).slice(1)) {
      this.multiply(power, this.#squareRepeatedly(power, ones, shifted), power);
      ones *= 2;
      if (bit === '0') continue;
      this.multiply(this.square(power, power), a, power);
      ones++;
    }
    shifted.fill(0);
    return this.square(power, power);
  }

  /** Returns the square root of a, which every element has. */
  squareRoot(a: FieldElement): FieldElement {
    return this.#squareRepeatedly(a, this.degree - 1, this.zero());
  }

  /** Whether z² + z = a has solutions, which is so if the trace of a is 0. */
  isSolvable(a: FieldElement): boolean {
    const trace = a.slice();
    for (let round = 1; round < this.degree; round++) this.add(this.square(trace, trace), a, trace);
    return this.isZero(trace);
  }

  /** Returns a z with z² + z = a, where `isSolvable(a)`. The other solution is z + 1: IEEE 1363, A.4.7. */
  solve(a: FieldElement): FieldElement {
    // By Newton's identities t^(m - k) has the trace 1, where k is the highest odd exponent of the modulus.
    const odd = this.#exponents.find((exponent) => exponent % 2 === 1) as number;
    const traceOne = this.from(1n << BigInt(this.degree - odd));
    const [z, w, term] = [this.zero(), traceOne.slice(), this.zero()];
    for (let round = 1; round < this.degree; round++) {
      this.multiply(this.square(w, w), a, term);
      this.add(this.square(z, z), term, z);
      this.add(w, traceOne, w);
    }
    return z;
  }

  /** Whether the modulus is irreducible, without which this is no field: Rabin, 1980. */
  isIrreducible(): boolean {
    const [t, power, factors] = [this.from(2n), this.from(2n), this.from(1n)];
    for (let round = 1; round < this.degree; round++) {
      this.square(power, power);
      if (this.degree % round === 0) this.multiply(factors, this.add(power, t), factors);
    }
    // If t^(2^m) = t, `invert` inverts exactly the elements that share no factor with the modulus.
    const isFixed = this.isZero(this.add(this.square(power), t));
    return isFixed && this.toBigint(this.multiply(factors, this.invert(factors))) === 1n;
  }

  /** Wipes what the last operations left in the field's working memory. */
  wipe(): void {
    for (const words of [this.#product, this.#left, this.#right]) words.fill(0);
  }

  #squareRepeatedly(a: FieldElement, times: number, out: FieldElement): FieldElement {
    out.set(a);
    for (let round = 0; round < times; round++) this.square(out, out);
    return out;
  }

  /** Reduces the product a word at a time, by replacing t^m with the lower terms of the modulus. */
  #reduce(out: FieldElement): FieldElement {
    const product = this.#product;
    const gaps = this.#gaps;
    const lowest = this.degree >> 5;
    for (let at = product.length - 1; at >= lowest; at--) {
      const mask = at === lowest ? -1 << (this.degree & 31) : -1;
      let word = product[at] & mask;
      // Gaps of under 32 bits move some bits into the same word. With u as the sum of those shifts, the multiple of the
      // modulus that clears the word is word / (1 + u), which is word · (1 + u)(1 + u²)(1 + u⁴)… in at most five rounds.
      for (let power = 1; gaps[0] * power < 32; power *= 2) {
        const before = word;
        for (let term = 0; term < gaps.length && gaps[term] * power < 32; term++) {
          word ^= (before >>> (gaps[term] * power)) & mask;
        }
      }
      product[at] ^= word;
      for (let term = 0; term < gaps.length; term++) {
        const to = at - (gaps[term] >> 5);
        const shift = gaps[term] & 31;
        product[to] ^= word >>> shift;
        if (shift !== 0 && to > 0) product[to - 1] ^= word << (32 - shift);
      }
    }
    for (let at = 0; at < out.length; at++) out[at] = product[at];
    return out;
  }
}
