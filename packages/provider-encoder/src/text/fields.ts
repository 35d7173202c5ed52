import { bigintToBytes, bitLength } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { encodeHex } from '@provender/core/provider';

const BYTES_PER_LINE = 15;

/** The part of a key that a dump is headed by, and which parameters follow it. */
export interface Shown {
  readonly part: 'private' | 'public' | 'parameters';
  readonly domainParameters: boolean;
  readonly otherParameters: boolean;
}

/** Returns the lines of a dump. `undefined` stands for a field that the key does not have. */
export type Printer = (values: ParamValues, shown: Shown) => (string | undefined)[];

/** Prints a label, then indented rows of hexadecimal bytes. */
export function bytesField(label: string, value: ParamValues[string] | undefined): string | undefined {
  if (value === undefined) return undefined;
  const pairs = encodeHex(value as Uint8Array).match(/../g) ?? [];
  const rows: string[] = [];
  for (let at = 0; at < pairs.length; at += BYTES_PER_LINE) {
    rows.push(`    ${pairs.slice(at, at + BYTES_PER_LINE).join(':')}`);
  }
  return `${label}\n${rows.join(':\n')}`;
}

/** Prints one line for a number that fits in 64 bits, and otherwise the bytes of an ASN.1 INTEGER. */
export function integerField(label: string, value: ParamValues[string] | undefined): string | undefined {
  if (value === undefined) return undefined;
  const integer = BigInt(value as bigint);
  if (integer === 0n) return `${label} 0`;
  const bits = bitLength(integer);
  if (bits <= 64) return `${label} ${integer} (0x${integer.toString(16)})`;
  return bytesField(label, bigintToBytes(integer, (bits >> 3) + 1));
}
