/** An affine map of bytes: the images of the eight bits, lowest first, and a constant to add. */
export interface AffineMap {
  readonly columns: readonly number[];
  readonly constant: number;
}

/** Takes a byte through an affine map. */
export function applyAffine({ columns, constant }: AffineMap, byte: number): number {
  return columns.reduce((sum, column, bit) => ((byte >> bit) & 1 ? sum ^ column : sum), constant);
}

/** Multiplies in GF(2^8), modulo a polynomial. */
export function multiply(a: number, b: number, polynomial: number): number {
  let product = 0;
  for (let bit = 7; bit >= 0; bit--)
    product = (product << 1) ^ (product >> 7 ? polynomial : 0) ^ ((b >> bit) & 1 ? a : 0);
  return product;
}

/** The S-box that raises a byte to a power in GF(2^8), and then applies an affine map. */
export function powerBox(polynomial: number, exponent: number, map: AffineMap): Uint8Array {
  return new Uint8Array(256).map((_, byte) => {
    let power = 1;
    for (let bit = 7; bit >= 0; bit--) {
      power = multiply(power, power, polynomial);
      if ((exponent >> bit) & 1) power = multiply(power, byte, polynomial);
    }
    return applyAffine(map, power);
  });
}

/** The numbers of a table that is printed in hexadecimal, with spaces between them. */
export function parseTable(text: string): Int32Array {
  return Int32Array.from(text.trim().split(/\s+/), (digits) => Number.parseInt(digits, 16));
}

/** The XOR of a word's four bytes, each looked up in its own 256 entries, from the top byte at `from`. */
export function lookUpWord(table: Int32Array, from: number, word: number): number {
  return (
    table[from + (word >>> 24)] ^
    table[from + 256 + ((word >>> 16) & 255)] ^
    table[from + 512 + ((word >>> 8) & 255)] ^
    table[from + 768 + (word & 255)]
  );
}
