/** Advanced: reads numbers of `bits` bits each, least significant bit first: FIPS 203, algorithm 6. */
export function unpackBits(bytes: Uint8Array, bits: number): Int32Array {
  const values = new Int32Array((8 * bytes.length) / bits);
  let [pending, held, at] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    for (; held < bits; held += 8) pending |= bytes[at++] << held;
    values[i] = pending & ((1 << bits) - 1);
    pending >>>= bits;
    held -= bits;
  }
  return values;
}
