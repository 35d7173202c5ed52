import { asn1Error, malformed } from './errors.js';
import { CONSTRUCTED } from './tags.js';

/** The identifier and length of one element (`ASN1_get_object`). Offsets count from the start of the whole input. */
export interface Asn1Header {
  /** The first identifier octet: class, constructed bit, and the tag number if it is below 31. */
  readonly tag: number;
  readonly tagNumber: number;
  readonly constructed: boolean;
  readonly offset: number;
  readonly headerLength: number;
  /** The length of the contents, without the end-of-contents octets of an indefinite length. */
  readonly length: number;
  readonly indefinite: boolean;
}

/** Where reading must stop, and under which rules. */
export interface Bounds {
  readonly bytes: Uint8Array;
  readonly end: number;
  readonly ber: boolean;
  readonly maxDepth: number;
  readonly onLooseInteger: ((fault: string) => void) | undefined;
  /** How many elements enclose this place. */
  readonly depth: number;
  /** Shared by all the cursors over one input: the indefinite lengths that have been found, by the element's offset. */
  readonly scanned: { lengths?: Map<number, number> };
}

/** A shorter or deeper element of indefinite length is scanned again, so that few lengths are remembered. */
const REMEMBERED = { minLength: 1024, maxDepth: 64 };

/** Enforces the limit `asn1Depth`. */
export function checkDepth(depth: number, maxDepth: number): void {
  if (depth <= maxDepth) return;
  throw asn1Error(
    'ERR_LIMIT_EXCEEDED',
    `ASN.1 is nested deeper than the limit asn1Depth, which is ${maxDepth}. Raise it if you trust this input.`,
  );
}

/** Running off the input is truncation; running off an enclosing element, whose bytes are all there, is not. */
function overrun(bounds: Bounds, offset: number): Error {
  if (bounds.depth > 0) return malformed('an element is missing, or longer than the one that holds it', offset);
  return asn1Error(
    'ERR_FORMAT_TRUNCATED',
    `the data is truncated: it ends after ${bounds.end} bytes, inside an ASN.1 element. Check that all of it was copied.`,
  );
}

/** X.690, 8.1.2 and 8.1.3. An indefinite length is left at 0. */
function readIdentifierAndLength(bounds: Bounds, offset: number): Asn1Header {
  const { bytes, end, ber } = bounds;
  if (offset + 2 > end) throw overrun(bounds, offset);
  let at = offset;
  const tag = bytes[at++];
  const constructed = (tag & CONSTRUCTED) !== 0;
  let tagNumber = tag & 0x1f;
  if (tagNumber === 0x1f) {
    tagNumber = 0;
    do {
      if (at + 2 > end) throw overrun(bounds, offset);
      tagNumber = tagNumber * 128 + (bytes[at] & 0x7f);
      if (tagNumber === 0 || tagNumber > 0x7fffffff) throw malformed('the tag number is padded or too large', offset);
    } while (bytes[at++] & 0x80);
    if (tagNumber < 0x1f) throw malformed('a low tag number is in the long form', offset);
  }
  let length = bytes[at++];
  const indefinite = length === 0x80;
  if (indefinite) {
    if (!ber) throw malformed('DER has no indefinite lengths', offset);
    if (!constructed) throw malformed('a primitive element has an indefinite length', offset);
    length = 0;
  } else if (length > 0x80) {
    if (length === 0xff) throw malformed('the length octet 0xff is reserved', offset);
    const stop = at + (length & 0x7f);
    if (stop > end) throw overrun(bounds, offset);
    const padded = bytes[at] === 0;
    for (length = 0; at < stop; at++) length = length * 256 + bytes[at];
    if (length > 0xffffffff) throw malformed('the length is impossibly large', offset);
    if (!ber && (padded || length < 0x80)) throw malformed('DER needs the shortest form of a length', offset);
  }
  if (at + length > end) throw overrun(bounds, offset);
  return { tag, tagNumber, constructed, offset, headerLength: at - offset, length, indefinite };
}

/**
 * Reads a header, and finds the end of an indefinite length (8.1.3.6) without recursion. It remembers the ends that it
 * passes on the way. Otherwise each level of nesting would scan all that it holds again.
 */
export function readHeader(bounds: Bounds, offset: number): Asn1Header {
  const header = readIdentifierAndLength(bounds, offset);
  if (!header.indefinite) return header;
  const { scanned } = bounds;
  const known = scanned.lengths?.get(offset);
  if (known !== undefined) return { ...header, length: known };
  const start = offset + header.headerLength;
  const enclosing: Asn1Header[] = [];
  let at = start;
  for (let open = 1; open > 0; ) {
    checkDepth(bounds.depth + open, bounds.maxDepth);
    const inner = readIdentifierAndLength(bounds, at);
    if (inner.tag === 0) {
      if (inner.headerLength + inner.length !== 2) throw malformed('an end-of-contents marker has contents', at);
      const closed = open-- <= REMEMBERED.maxDepth ? enclosing.pop() : undefined;
      if (closed && at - closed.offset >= REMEMBERED.minLength) {
        scanned.lengths ??= new Map();
        scanned.lengths.set(closed.offset, at - closed.offset - closed.headerLength);
      }
    } else if (inner.indefinite && ++open <= REMEMBERED.maxDepth) enclosing.push(inner);
    at += inner.headerLength + inner.length;
  }
  return { ...header, length: at - 2 - start };
}
