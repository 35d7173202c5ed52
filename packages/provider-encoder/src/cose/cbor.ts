// The part of CBOR (RFC 8949) that COSE keys use.
import { checkLimit, concatBytes, type DecodeSession, type ProvenderError, wipe } from '@provender/core/provider';
import { malformedKey, truncated } from '../errors.js';
import { fromUtf8 } from '../strings.js';

/** A CBOR item. A float, null or other simple value is `undefined`, and a tag is dropped. */
export type Cbor = number | boolean | string | Uint8Array | undefined | Cbor[] | CborMap;
/** A map whose keys are COSE's labels. */
export type CborMap = Map<number | string, Cbor>;

const Major = { unsigned: 0, negative: 1, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 } as const;
const INDEFINITE = 31;
const BREAK = 0xff;
/** The `keyWork` of one item. */
const ITEM_COST = 1 / 16;
/** The limit `asn1Depth` may have been raised beyond what the stack holds. */
const MOST_NESTING = 1000;

/** Returns the error for a COSE key that breaks its format's rules. */
export const malformedCose = (reason: string): ProvenderError => malformedKey('COSE', reason);

/** Reads CBOR items. Byte strings are views of the input. */
export class CborReader {
  readonly #bytes: Uint8Array;
  readonly #session: DecodeSession;
  offset = 0;

  constructor(bytes: Uint8Array, session: DecodeSession) {
    this.#bytes = bytes;
    this.#session = session;
  }

  /** Reads one item, with all that it holds. */
  item(depth = 1): Cbor {
    checkLimit(this.#session.libctx.limits, 'asn1Depth', depth, 'the nesting of CBOR');
    if (depth > MOST_NESTING) throw malformedCose('it nests too deeply');
    this.#session.spend('keyWork', ITEM_COST);
    const [first] = this.#take(1);
    const [major, info] = [first >> 5, first & 31];
    const count =
      info === INDEFINITE && (major === Major.array || major === Major.map) ? Infinity : this.#argument(info);
    if (major === Major.unsigned) return count;
    if (major === Major.negative) return -1 - count;
    if (major === Major.bytes) return this.#take(count);
    if (major === Major.text) return fromUtf8(this.#take(count));
    if (major === Major.tag) return this.item(depth + 1);
    if (major === Major.simple) return info === 20 || info === 21 ? info === 21 : undefined;
    return major === Major.array ? this.#array(count, depth + 1) : this.#map(count, depth + 1);
  }

  #take(length: number): Uint8Array {
    if (length > this.#bytes.length - this.offset) throw truncated('COSE key');
    this.offset += length;
    return this.#bytes.subarray(this.offset - length, this.offset);
  }

  #argument(info: number): number {
    if (info < 24) return info;
    if (info > 27) throw malformedCose('it has a string in pieces, or a reserved CBOR header');
    return this.#take(1 << (info - 24)).reduce((value, byte) => value * 256 + byte, 0);
  }

  #hasMore(read: number, count: number): boolean {
    if (count !== Infinity || this.#bytes[this.offset] !== BREAK) return read < count;
    this.offset++;
    return false;
  }

  #array(count: number, depth: number): Cbor[] {
    const items: Cbor[] = [];
    while (this.#hasMore(items.length, count)) items.push(this.item(depth));
    return items;
  }

  #map(count: number, depth: number): CborMap {
    const map: CborMap = new Map();
    while (this.#hasMore(map.size, count)) {
      const label = this.item(depth);
      // RFC 9052, 9: a map with a label twice must not be processed.
      if ((typeof label !== 'number' && typeof label !== 'string') || map.has(label)) {
        throw malformedCose('a label is repeated, or is neither a number nor text');
      }
      map.set(label, this.item(depth));
    }
    return map;
  }
}

function header(major: number, count: number): Uint8Array {
  if (count < 24) return Uint8Array.of((major << 5) | count);
  const log = count < 0x100 ? 0 : count < 0x10000 ? 1 : 2;
  const bytes = [count >>> 24, count >>> 16, count >>> 8, count].slice(-(1 << log));
  return Uint8Array.of((major << 5) | (24 + log), ...bytes);
}

function partsOf(value: number | Uint8Array): Uint8Array[] {
  if (typeof value !== 'number') return [header(Major.bytes, value.length), value];
  return [value < 0 ? header(Major.negative, -1 - value) : header(Major.unsigned, value)];
}

/** Writes a map in the given order, with the shortest headers, and wipes its byte strings. It skips `undefined` values. */
export function writeCborMap(entries: readonly (readonly [number, number | Uint8Array | undefined])[]): Uint8Array {
  const pairs = entries.flatMap(([label, value]) =>
    value === undefined ? [] : [[...partsOf(label), ...partsOf(value)]],
  );
  const parts = [header(Major.map, pairs.length), ...pairs.flat()];
  const written = concatBytes(parts);
  for (const part of parts) wipe(part);
  return written;
}
