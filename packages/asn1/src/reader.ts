import { bytesToBigint } from './bigint.js';
import { malformed } from './errors.js';
import { type Asn1Header, type Bounds, checkDepth, readHeader } from './header.js';
import { decodeOid } from './oid.js';
import { warnOfUnknownOption } from './options.js';
import { CONSTRUCTED, contextTag, describeTag, Tag } from './tags.js';

/** The rules under which `readAsn1` reads. */
export interface Asn1Options {
  /** Also accept indefinite and padded lengths, and strings in pieces. The default is strict DER. */
  readonly ber?: boolean;
  /** How many elements may enclose another. The default is 64; pass `libctx.limits.asn1Depth`. */
  readonly maxDepth?: number;
  /**
   * Advanced: makes `unsigned` and `number` accept an INTEGER that is empty, is padded or lacks its sign byte, as some
   * software writes those of keys. It is called with the fault. Never use it for a signature, which it makes malleable.
   */
  readonly onLooseInteger?: ((fault: string) => void) | undefined;
}

/** One element of any type. Its byte arrays are views of the input. */
export interface Asn1Element extends Asn1Header {
  readonly content: Uint8Array;
  /** The header and the contents. */
  readonly encoding: Uint8Array;
}

/** X.690, 8.3: there is at least one byte, and the first nine bits are never all the same, in BER either. */
function integerFault(content: Uint8Array): string | undefined {
  if (content.length === 0) return 'an INTEGER is empty';
  return content.length > 1 && content[0] === (content[1] & 0x80 ? 0xff : 0) ? 'an INTEGER is padded' : undefined;
}

/**
 * A cursor over a run of elements: each method takes the next one, and throws if it is of another type. Nothing is
 * parsed until it is asked for, and byte arrays are views of the input: copy what you keep.
 */
export class Asn1Reader {
  readonly #bounds: Bounds;
  #offset: number;

  /** @internal */
  constructor(bounds: Bounds, offset: number) {
    this.#bounds = bounds;
    this.#offset = offset;
  }

  /** Where the next element starts in the whole input. */
  get offset(): number {
    return this.#offset;
  }

  /** Whether every element has been taken. */
  get done(): boolean {
    return this.#offset >= this.#bounds.end;
  }

  /** Returns the identifier octet of the next element, or `undefined` at the end. */
  peek(): number | undefined {
    return this.done ? undefined : this.#bounds.bytes[this.#offset];
  }

  /** Throws unless every element has been taken. */
  end(): void {
    if (!this.done) throw malformed('unexpected data follows the last field', this.#offset);
  }

  /** Takes an element whole, of any type unless a tag is given. */
  element(tag?: number): Asn1Element {
    const header = this.#take(tag);
    const encoding = this.#bounds.bytes.subarray(header.offset, this.#offset);
    const { tagNumber, constructed, offset, headerLength, length, indefinite } = header;
    const content = this.#content(header);
    return { tag: header.tag, tagNumber, constructed, offset, headerLength, length, indefinite, content, encoding };
  }

  /** Returns a cursor over the contents of an element that this cursor took. */
  inside(element: Asn1Header): Asn1Reader {
    const { bytes, ber, maxDepth, onLooseInteger, depth, scanned } = this.#bounds;
    checkDepth(depth + 1, maxDepth);
    const start = element.offset + element.headerLength;
    const end = start + element.length;
    return new Asn1Reader({ bytes, end, ber, maxDepth, onLooseInteger, depth: depth + 1, scanned }, start);
  }

  /** Takes a SEQUENCE, and returns a cursor over its fields. */
  sequence(): Asn1Reader {
    return this.inside(this.#take(Tag.SEQUENCE));
  }

  /** Takes a SET, and returns a cursor over its members. Their order is not checked. */
  set(): Asn1Reader {
    return this.inside(this.#take(Tag.SET));
  }

  /** Takes a constructed `[number]`, and returns a cursor over what it holds. */
  explicit(number: number): Asn1Reader {
    return this.inside(this.#take(contextTag(number)));
  }

  /** As `explicit`, but returns `undefined` and takes nothing if something else is next. */
  optionalExplicit(number: number): Asn1Reader | undefined {
    return this.peek() === contextTag(number) ? this.explicit(number) : undefined;
  }

  /** Takes an INTEGER of either sign (`d2i_ASN1_INTEGER`). */
  integer(tag: number = Tag.INTEGER): bigint {
    const header = this.#take(tag);
    const content = this.#content(header);
    const fault = integerFault(content);
    if (fault) throw malformed(fault, header.offset);
    const value = bytesToBigint(content);
    return content[0] & 0x80 ? BigInt.asIntN(8 * content.length, value) : value;
  }

  /** Takes an INTEGER that may not be negative. */
  unsigned(): bigint {
    const header = this.#take(Tag.INTEGER);
    const content = this.#content(header);
    const fault = integerFault(content) ?? (content[0] & 0x80 ? 'an INTEGER is negative' : undefined);
    if (fault && !this.#bounds.onLooseInteger) throw malformed(fault, header.offset);
    if (fault) this.#bounds.onLooseInteger?.(fault);
    return content.length > 0 ? bytesToBigint(content) : 0n;
  }

  /** Takes a version, count or size: an INTEGER from 0 to 2^53 - 1. */
  number(): number {
    const offset = this.#offset;
    const value = Number(this.unsigned());
    if (!Number.isSafeInteger(value)) throw malformed('an INTEGER is too large for its field', offset);
    return value;
  }

  /** Takes a BOOLEAN. */
  boolean(): boolean {
    const { content, offset } = this.element(Tag.BOOLEAN);
    const allowed = content.length === 1 && (this.#bounds.ber || content[0] === 0 || content[0] === 0xff);
    if (!allowed) throw malformed('a BOOLEAN is neither true nor false', offset);
    return content[0] !== 0;
  }

  /** Takes a NULL. */
  null(): void {
    const { length, offset } = this.#take(Tag.NULL);
    if (length !== 0) throw malformed('a NULL has contents', offset);
  }

  /** Takes an OBJECT IDENTIFIER, in dotted form. */
  oid(): string {
    return decodeOid(this.#content(this.#take(Tag.OID)));
  }

  /** Takes an OCTET STRING, or another string type by its primitive tag. BER pieces are joined into a copy. */
  octetString(tag: number = Tag.OCTET_STRING): Uint8Array {
    if (!this.#bounds.ber || this.peek() !== (tag | CONSTRUCTED)) return this.#content(this.#take(tag));
    const header = this.#take();
    const joined = new Uint8Array(header.length);
    return joined.subarray(0, this.inside(header).#joinPieces(joined, 0));
  }

  /** Takes a primitive BIT STRING of whole bytes, as keys and signatures are. */
  bitString(tag: number = Tag.BIT_STRING): Uint8Array {
    const header = this.#take(tag);
    const content = this.#content(header);
    if (content[0] !== 0) throw malformed('a BIT STRING is not a whole number of bytes', header.offset);
    return content.subarray(1);
  }

  #joinPieces(joined: Uint8Array, start: number): number {
    let at = start;
    while (!this.done) {
      if (this.peek() === (Tag.OCTET_STRING | CONSTRUCTED)) at = this.inside(this.#take()).#joinPieces(joined, at);
      else {
        const piece = this.#content(this.#take(Tag.OCTET_STRING));
        joined.set(piece, at);
        at += piece.length;
      }
    }
    return at;
  }

  #take(tag?: number): Asn1Header {
    const found = this.peek();
    if (tag !== undefined && found !== undefined && found !== tag) {
      throw malformed(`expected ${describeTag(tag)}`, this.#offset);
    }
    const header = readHeader(this.#bounds, this.#offset);
    this.#offset += header.headerLength + header.length + (header.indefinite ? 2 : 0);
    return header;
  }

  #content(header: Asn1Header): Uint8Array {
    const start = header.offset + header.headerLength;
    return this.#bounds.bytes.subarray(start, start + header.length);
  }
}

/** Returns a cursor at the start of some DER, or with the option `ber` of some BER. */
export function readAsn1(input: Uint8Array, options: Asn1Options = {}): Asn1Reader {
  // A plain view, so that `slice` on a result copies even where the input was a Buffer.
  const bytes = input.constructor === Uint8Array ? input : new Uint8Array(input.buffer, input.byteOffset, input.length);
  const { ber = false, maxDepth = 64, onLooseInteger } = options;
  for (const name in options) {
    if (name === 'ber' || name === 'maxDepth' || name === 'onLooseInteger') continue;
    // Callers extend the options with objects of their own, which cannot be a misspelt flag or number.
    const type = typeof options[name as keyof Asn1Options];
    if (type === 'boolean' || type === 'number') warnOfUnknownOption('readAsn1', name, ['ber', 'maxDepth']);
  }
  return new Asn1Reader({ bytes, end: bytes.length, ber, maxDepth, onLooseInteger, depth: 0, scanned: {} }, 0);
}

/** Returns a cursor over the fields of input that is one SEQUENCE, with nothing after it. */
export function readSequence(input: Uint8Array, options?: Asn1Options): Asn1Reader {
  const outer = readAsn1(input, options);
  const fields = outer.sequence();
  outer.end();
  return fields;
}
