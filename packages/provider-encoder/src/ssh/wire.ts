import { bigintToBytes, bitLength, bytesToBigint } from '@provender/asn1';
import { concatBytes, type DecodeSession, type ProvenderError, wipe } from '@provender/core/provider';
import { malformedKey, truncated } from '../errors.js';
import { fromUtf8, toUtf8 } from '../strings.js';

/** Returns the error for an SSH key that breaks its format's rules. */
export const malformedSsh = (reason: string): ProvenderError => malformedKey('SSH', reason);

/** Reads the data types of RFC 4251, 5. Byte strings are views of the input. */
export class WireReader {
  readonly #bytes: Uint8Array;
  /** Where repairs are reported. Without it, none is made. */
  readonly session: Pick<DecodeSession, 'repair'> | undefined;
  offset = 0;

  constructor(bytes: Uint8Array, session?: Pick<DecodeSession, 'repair'>) {
    this.#bytes = bytes;
    this.session = session;
  }

  get done(): boolean {
    return this.offset === this.#bytes.length;
  }

  take(length: number): Uint8Array {
    if (length > this.#bytes.length - this.offset) throw truncated('SSH key');
    this.offset += length;
    return this.#bytes.subarray(this.offset - length, this.offset);
  }

  rest(): Uint8Array {
    return this.take(this.#bytes.length - this.offset);
  }

  uint32(): number {
    return this.take(4).reduce((value, byte) => value * 256 + byte, 0);
  }

  string(): Uint8Array {
    return this.take(this.uint32());
  }

  text(): string {
    return fromUtf8(this.string());
  }

  mpint(): bigint {
    const bytes = this.string();
    if (bytes[0] >= 0x80) {
      if (!this.session) throw malformedSsh('one of its numbers is negative');
      this.session.repair('integer-encoding', 'a number of an SSH key has no sign byte');
    }
    return bytesToBigint(bytes);
  }

  end(): void {
    if (this.rest().length > 0) throw malformedSsh('there are bytes after its end');
  }
}

/** A number is a uint32, a bigint an mpint, and text or bytes a string. */
export type WireValue = number | bigint | string | Uint8Array;

const uint32 = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

function mpintBytes(value: bigint): Uint8Array {
  return value === 0n ? new Uint8Array(0) : bigintToBytes(value, (bitLength(value) >> 3) + 1);
}

/** Writes the data types of RFC 4251, 5. */
export function writeWire(...values: readonly WireValue[]): Uint8Array {
  const parts = values.flatMap((value) => {
    if (typeof value === 'number') return [uint32(value)];
    const bytes = typeof value === 'bigint' ? mpintBytes(value) : typeof value === 'string' ? toUtf8(value) : value;
    return [uint32(bytes.length), bytes];
  });
  const written = concatBytes(parts);
  wipe(...parts.filter((part) => !values.includes(part)));
  return written;
}
