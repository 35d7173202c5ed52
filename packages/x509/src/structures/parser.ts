import { type Asn1Reader, readAsn1 } from '@provender/asn1';
import type { LibCtx, Limits } from '@provender/core';
import { checkLimit } from '@provender/core/provider';
import { requireContext } from './errors.js';

/** How many members of lists make one unit of the limit `keyWork`. */
const MEMBERS_PER_UNIT = 16;

/** Advanced: reads the DER of one file under a context's limits. Use one for the whole file, so that its work adds up. */
export class Parser {
  readonly limits: Limits;
  #members = 0;

  constructor(libctx: LibCtx) {
    this.limits = requireContext(libctx).limits;
  }

  /** Calls `read` with a cursor over the bytes, and throws if it leaves any. BER is accepted, as in OpenSSL. */
  whole<T>(bytes: Uint8Array, read: (reader: Asn1Reader) => T): T {
    checkLimit(this.limits, 'fileSize', bytes.length, "the input's size");
    return only(readAsn1(bytes, { ber: true, maxDepth: this.limits.asn1Depth }), read);
  }

  /** Charges as much to the limit `keyWork` as this many members of a list cost. */
  charge(members: number): void {
    this.#members += members;
    checkLimit(this.limits, 'keyWork', Math.ceil(this.#members / MEMBERS_PER_UNIT), 'the work on names and extensions');
  }

  /** Calls `read` for each remaining element, and charges each to the limit `keyWork`. */
  list<T>(reader: Asn1Reader, read: (reader: Asn1Reader) => T): T[] {
    const members: T[] = [];
    while (!reader.done) {
      this.charge(1);
      members.push(read(reader));
    }
    return members;
  }
}

/** Advanced: calls `read` with a cursor, and throws if it leaves any element. */
export function only<T>(reader: Asn1Reader, read: (reader: Asn1Reader) => T): T {
  const value = read(reader);
  reader.end();
  return value;
}
