import { shake128, shake256 } from '@noble/hashes/sha3.js';
import { timingSafeEqual } from '@provender/core/provider';
import { type MlDsaFacts, unpackBits } from '@provender/rules/pq';

// noble derives the public key from s1 and s2 and trusts the rest. OpenSSL refuses a private key whose tr or t0 is
// wrong, and checking t0 takes the arithmetic below. Products stay under 2^46, so they are exact as doubles.

const Q = 8_380_417;
const DEGREE = 256;
const DROPPED_BITS = 13;

/** 1753 to the power of each index with its bits reversed: FIPS 204, appendix B. */
function roots(): Int32Array {
  const zetas = new Int32Array(DEGREE);
  for (let exponent = 0, power = 1; exponent < DEGREE; exponent++, power = (power * 1753) % Q) {
    let index = 0;
    for (let bit = 0; bit < 8; bit++) index |= ((exponent >> bit) & 1) << (7 - bit);
    zetas[index] = power;
  }
  return zetas;
}

/** FIPS 204, algorithm 41, on each polynomial of a vector, in place. Results are between -q and q. */
function transform(vector: Int32Array, zetas: Int32Array): void {
  for (let half = DEGREE / 2; half >= 1; half /= 2) {
    for (let start = 0; start < vector.length; start += 2 * half) {
      const zeta = zetas[(DEGREE + (start % DEGREE)) / (2 * half)];
      for (let j = start; j < start + half; j++) {
        const product = zeta * vector[j + half];
        vector[j + half] = (vector[j] - product) % Q;
        vector[j] = (vector[j] + product) % Q;
      }
    }
  }
}

/** An entry of Â: FIPS 204, algorithms 30 and 32. */
function matrixEntry(rho: Uint8Array, row: number, column: number): number[] {
  const stream = shake128.create().update(rho).update(Uint8Array.of(column, row));
  const entry: number[] = [];
  while (entry.length < DEGREE) {
    for (const candidate of unpackBits(stream.xof(168), 24)) {
      if ((candidate & 0x7fffff) < Q) entry.push(candidate & 0x7fffff);
    }
  }
  return entry;
}

/** Whether a private key has the tr and t0 that belong with the public key that its s1 and s2 give. */
export function isConsistent({ rows, columns, eta }: MlDsaFacts, priv: Uint8Array, pub: Uint8Array): boolean {
  if (!timingSafeEqual(shake256(pub, { dkLen: 64 }), priv.subarray(64, 128))) return false;
  const t0Length = (rows * DEGREE * DROPPED_BITS) / 8;
  const secrets = unpackBits(priv.subarray(128, -t0Length), eta === 2 ? 3 : 4);
  for (let i = 0; i < secrets.length; i++) secrets[i] = eta - secrets[i];
  const [s1, s2] = [secrets.subarray(0, columns * DEGREE), secrets.subarray(columns * DEGREE)];
  const [t1, t0] = [unpackBits(pub.subarray(32), 10), unpackBits(priv.subarray(-t0Length), DROPPED_BITS)];
  // t - s2 - A·s1, which must come to zero.
  const rest = t1.map((high, i) => (high << DROPPED_BITS) + (1 << (DROPPED_BITS - 1)) - t0[i] - s2[i]);
  const zetas = roots();
  transform(rest, zetas);
  transform(s1, zetas);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const entry = matrixEntry(pub.subarray(0, 32), row, column);
      for (let i = 0; i < DEGREE; i++) {
        rest[row * DEGREE + i] = (rest[row * DEGREE + i] - entry[i] * s1[column * DEGREE + i]) % Q;
      }
    }
  }
  const difference = rest.reduce((found, coefficient) => found | coefficient, 0);
  for (const secret of [secrets, t0, rest]) secret.fill(0);
  return difference === 0;
}
