// The Java Object Serialization Specification, 6.4. Only the lengths of things are read: no object is made.
import { checkLimit, type DecodeSession } from '@provender/core/provider';
import { type DataInput, malformedKeystore } from './data-input.js';

const STREAM_HEADER = 0xaced0005;
const FIRST_HANDLE = 0x7e0000;
/** The `keyWork` of one object, class or field. */
const ITEM_COST = 1 / 64;
/** The limit `asn1Depth` may have been raised beyond what the stack holds. */
const MOST_NESTING = 1000;

/** The TC_ constants. */
const Code = {
  null: 0x70,
  reference: 0x71,
  classDescription: 0x72,
  object: 0x73,
  string: 0x74,
  array: 0x75,
  class: 0x76,
  blockData: 0x77,
  endBlockData: 0x78,
  longBlockData: 0x7a,
  longString: 0x7c,
  proxyDescription: 0x7d,
  enum: 0x7e,
} as const;

/** The SC_ constants. */
const Flag = { writeMethod: 1, serializable: 2, externalizable: 4, blockData: 8 } as const;

/** The bytes of a value of each type code. An array or an object has 0, since it states its own length. */
const VALUE_SIZES: Readonly<Record<string, number>> = { B: 1, Z: 1, C: 2, S: 2, I: 4, F: 4, J: 8, D: 8, L: 0, '[': 0 };

/** What a class's description says of the layout of its objects. */
interface Layout {
  readonly flags: number;
  readonly fieldSizes: readonly number[];
  /** For the class of an array, the size of its elements. */
  readonly elementSize?: number | undefined;
  readonly parent: Layout | undefined;
}

const malformed = (reason: string) => malformedKeystore(`a secret key entry ${reason}`);

class Walker {
  readonly #input: DataInput;
  readonly #session: DecodeSession;
  /** A class has its layout here only once its description has ended, so no class can be its own parent. */
  readonly #handles: (Layout | undefined)[] = [];

  constructor(input: DataInput, session: DecodeSession) {
    this.#input = input;
    this.#session = session;
  }

  /** Skips one `object` of the grammar. */
  skipObject(depth: number, code = this.#input.uint(1)): void {
    this.#enter(depth);
    if (code === Code.reference) this.#readReference();
    else if (code === Code.classDescription || code === Code.proxyDescription) this.#readClass(depth, code);
    else if (code === Code.string || code === Code.longString) {
      this.#handles.push(undefined);
      this.#input.sized(code === Code.string ? 2 : 8);
    } else if (code !== Code.null) this.#skipInstance(code, depth + 1);
  }

  /** Skips an object, an array, a class or an enum constant, each of which begins with a class. */
  #skipInstance(code: number, depth: number): void {
    if (code !== Code.object && code !== Code.array && code !== Code.class && code !== Code.enum) {
      throw malformed('is not a serialized Java object');
    }
    const layout = this.#readClass(depth);
    if (!layout) throw malformed('has an object of no class');
    this.#handles.push(undefined);
    if (code === Code.object) this.#skipFields(layout, depth);
    if (code === Code.array) this.#skipElements(layout, depth);
    if (code === Code.enum) this.skipObject(depth);
  }

  #enter(depth: number): void {
    checkLimit(this.#session.libctx.limits, 'asn1Depth', depth, 'the nesting of a serialized Java object');
    if (depth > MOST_NESTING) throw malformed('nests too deeply');
    this.#session.spend('keyWork', ITEM_COST);
  }

  #readReference(): Layout | undefined {
    const index = this.#input.uint(4) - FIRST_HANDLE;
    if (index < 0 || index >= this.#handles.length) throw malformed('refers to an object that it does not have');
    return this.#handles[index];
  }

  /** Reads a `classDesc`, which is `undefined` for no class. */
  #readClass(depth: number, code = this.#input.uint(1)): Layout | undefined {
    this.#enter(depth);
    if (code === Code.null) return undefined;
    if (code !== Code.classDescription && code !== Code.proxyDescription) {
      const known = code === Code.reference && this.#readReference();
      if (!known) throw malformed('has something else in place of a class');
      return known;
    }
    const handle = this.#handles.push(undefined) - 1;
    const own = code === Code.classDescription ? this.#readOwnLayout(depth + 1) : this.#readProxyLayout(depth + 1);
    this.#skipAnnotation(depth + 1);
    const layout = { ...own, parent: this.#readClass(depth + 1) };
    this.#handles[handle] = layout;
    return layout;
  }

  #readOwnLayout(depth: number): Omit<Layout, 'parent'> {
    const input = this.#input;
    const [first, second] = input.sized(2);
    // The serialVersionUID.
    input.take(8);
    const flags = input.uint(1);
    const fieldSizes = Array.from({ length: input.uint(2) }, () => {
      this.#enter(depth);
      const size = VALUE_SIZES[String.fromCharCode(input.uint(1))];
      if (size === undefined) throw malformed('has a field of an unknown type');
      // The field's name, and then the name of its class if it has one.
      input.sized(2);
      if (size === 0) this.skipObject(depth);
      return size;
    });
    return { flags, fieldSizes, elementSize: first === 0x5b ? VALUE_SIZES[String.fromCharCode(second)] : undefined };
  }

  #readProxyLayout(depth: number): Omit<Layout, 'parent'> {
    for (let interfaces = this.#input.uint(4); interfaces > 0; interfaces--) {
      this.#enter(depth);
      this.#input.sized(2);
    }
    return { flags: Flag.serializable, fieldSizes: [] };
  }

  /** Skips what a class's own code wrote: blocks of bytes and objects, up to an end mark. */
  #skipAnnotation(depth: number): void {
    for (let code = this.#input.uint(1); code !== Code.endBlockData; code = this.#input.uint(1)) {
      this.#enter(depth);
      if (code === Code.blockData || code === Code.longBlockData) this.#input.sized(code === Code.blockData ? 1 : 4);
      else this.skipObject(depth, code);
    }
  }

  #skipFields(layout: Layout, depth: number): void {
    if (layout.flags & Flag.externalizable) {
      if (!(layout.flags & Flag.blockData)) throw malformed('has data whose length only its Java class knows');
      this.#skipAnnotation(depth);
      return;
    }
    const classes: Layout[] = [];
    for (let each: Layout | undefined = layout; each; each = each.parent) classes.push(each);
    for (const { flags, fieldSizes } of classes.reverse()) {
      this.#session.spend('keyWork', ITEM_COST * (1 + fieldSizes.length));
      for (const size of fieldSizes) {
        if (size === 0) this.skipObject(depth);
        else this.#input.take(size);
      }
      if (flags & Flag.writeMethod) this.#skipAnnotation(depth);
    }
  }

  #skipElements({ elementSize }: Layout, depth: number): void {
    if (elementSize === undefined) throw malformed('has an array whose class is not that of an array');
    const count = this.#input.uint(4);
    if (elementSize > 0) this.#input.take(count * elementSize);
    else for (let left = count; left > 0; left--) this.skipObject(depth);
  }
}

/** Moves past a stream that holds one serialized object. It states no length, so all of its grammar is followed. */
export function skipSerializedObject(input: DataInput, session: DecodeSession): void {
  if (input.uint(4) !== STREAM_HEADER) throw malformed('is not a serialized Java object');
  new Walker(input, session).skipObject(1);
}
