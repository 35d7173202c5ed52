import { ProvenderError } from '@provender/core/provider';
import { truncated } from '../errors.js';

/** Returns the error for a keystore that breaks its format's rules. */
export function malformedKeystore(reason: string): ProvenderError {
  return new ProvenderError('ERR_FORMAT_INVALID', `the Java keystore is malformed: ${reason}.`);
}

/** Reads what Java's `DataOutputStream` writes. Byte strings are views of the input. */
export class DataInput {
  readonly #bytes: Uint8Array;
  offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  take(length: number): Uint8Array {
    if (length > this.#bytes.length - this.offset) throw truncated('Java keystore');
    this.offset += length;
    return this.#bytes.subarray(this.offset - length, this.offset);
  }

  /** Reads an unsigned big-endian number of `size` bytes. */
  uint(size: 1 | 2 | 4 | 8): number {
    return this.take(size).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** Reads bytes that follow their length, which has `size` bytes. */
  sized(size: 1 | 2 | 4 | 8): Uint8Array {
    return this.take(this.uint(size));
  }

  /** Reads a string in modified UTF-8, which encodes each UTF-16 unit on its own: `readUTF`. */
  text(): string {
    const bytes = this.sized(2);
    const units: string[] = [];
    for (let at = 0; at < bytes.length; ) {
      const lead = bytes[at++];
      let unit = lead < 0x80 ? lead : lead & (lead < 0xe0 ? 0x1f : 0x0f);
      for (let left = Number(lead >= 0x80) + Number(lead >= 0xe0); left > 0; left--)
        unit = (unit << 6) | (bytes[at++] & 0x3f);
      units.push(String.fromCharCode(unit));
    }
    return units.join('');
  }
}
