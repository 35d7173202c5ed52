import { der, encodeOid, Tag } from '@provender/asn1';
import type { Random } from '../random.js';
import type { Mutation } from '../target.js';
import { join, mutateBytes, mutateValue, rearrange, stacked, word } from './bytes.js';

interface Element {
  readonly tag: number;
  readonly encoding: Uint8Array;
  readonly content: Uint8Array;
  readonly parent: Element | undefined;
  /** The elements inside a constructed element, or inside a string that holds DER, as in PKCS#8 and PKCS#12. */
  children: readonly Element[];
}

const TAGS = [0, 1, 2, 3, 4, 5, 6, 0x0c, 0x17, 0x1e, 0x1f, 0x23, 0x24, 0x30, 0x31, 0x80, 0x81, 0xa0, 0xa1, 0xa2, 0xff];

/** OIDs of key types, curves, digests, ciphers, KDFs and bags. Swapping them sends fields to the wrong parser. */
const OIDS = Object.entries({
  '1.2.840.113549.1': '1.1 1.8 1.10 3.1 5.3 5.12 5.13 5.14 7.1 7.6 9.20 9.21 9.22.1 12.1.1 12.1.3 12.1.6',
  '1.2.840.113549.1.12.10.1': '1 2 3 4 5 6',
  '1.2.840.113549': '2.5 2.7 2.9 3.2 3.4 3.7',
  '1.2.840': '10040.4.1 10045.1.1 10045.1.2 10045.2.1 10045.3.1.1 10045.3.1.7 10046.2.1',
  '1.3': '101.110 101.111 101.112 101.113 132.0.1 132.0.6 132.0.10 14.3.2.7 14.3.2.26 6.1.4.1.11591.4.11',
  '2.16.840.1.101.3.4': '1.1 1.2 1.3 1.5 1.6 1.7 1.8 1.42 2.1 2.3 2.11 3.17 3.20 4.1',
  '1.2.156.10197.1': '104.2 301',
}).flatMap(([arc, leaves]) => leaves.split(' ').map((leaf) => encodeOid(`${arc}.${leaf}`)));

/** Splits bytes into elements, if they are exactly a run of elements. It shares no code with the reader under test. */
function split(bytes: Uint8Array, parent?: Element): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < bytes.length; ) {
    const [tag, first] = [bytes[at], bytes[at + 1]];
    const start = at + 2 + (first > 0x80 ? first - 0x80 : 0);
    const end =
      start + (first > 0x80 ? bytes.subarray(at + 2, start).reduce((sum, byte) => 256 * sum + byte, 0) : first);
    if (tag === 0 || first === 0x80 || !(end <= bytes.length)) return [];
    elements.push({
      tag,
      encoding: bytes.subarray(at, end),
      content: bytes.subarray(start, end),
      parent,
      children: [],
    });
    at = end;
  }
  for (const element of elements) {
    const { tag, content } = element;
    const mayNest = tag & 0x20 || tag === Tag.OCTET_STRING || tag === Tag.BIT_STRING;
    if (mayNest) element.children = split(content.subarray(tag === Tag.BIT_STRING ? 1 : 0), element);
  }
  return elements;
}

const flatten = (elements: readonly Element[]): Element[] =>
  elements.flatMap((element) => [element, ...flatten(element.children)]);

function withChildren({ tag, content }: Element, children: readonly Uint8Array[]): Uint8Array {
  return der.element(tag, content.subarray(0, tag === Tag.BIT_STRING ? 1 : 0), ...children);
}

function indefinite(tag: number, content: Uint8Array): Uint8Array {
  return join(Uint8Array.of(tag, 0x80), content, new Uint8Array(2));
}

type Edit = (element: Element, random: Random, all: readonly Element[]) => Uint8Array;

const changeContent: Edit = (element, random) => {
  const { tag, content, children } = element;
  if (tag === Tag.OID && !random.oneIn(4)) return der.element(tag, random.pick(OIDS));
  if (children.length === 0) return der.element(tag, mutateValue(content, random));
  return withChildren(
    element,
    rearrange(children, random).map(({ encoding }) => encoding),
  );
};

const EDITS: readonly Edit[] = [
  ...Array<Edit>(8).fill(changeContent),
  () => new Uint8Array(0),
  (_, random, all) => random.pick(all).encoding,
  ({ encoding }, random) => join(encoding, der.element(random.pick(TAGS), random.bytes(random.below(4)))),
  ({ content }, random) => der.element(random.pick(TAGS), content),
  ({ encoding }, random) => mutateBytes(encoding, random),
  // The other encodings that BER allows: X.690, 8.1.2.4, 8.1.3.5, 8.1.3.6 and 8.7.3.
  ({ tag, encoding }) => join(Uint8Array.of(tag | 0x1f, tag & 0x1f), encoding.subarray(1)),
  ({ tag, content }, random) => join(Uint8Array.of(tag, 0x84), word(content.length + random.below(2)), content),
  ({ tag, content }) => indefinite(tag, content),
  ({ tag, content }, random) => {
    const cut = random.below(content.length + 1);
    return der.element(tag | 0x20, der.octetString(content.subarray(0, cut)), der.octetString(content.subarray(cut)));
  },
  ({ tag, encoding }, random) => {
    const depth = random.oneIn(8) ? random.pick([6, 63, 65, 5000]) : 1;
    return join(Buffer.alloc(2 * depth, Uint8Array.of(tag | 0x20, 0x80)), encoding, new Uint8Array(2 * depth));
  },
];

const parsed = new WeakMap<Uint8Array, Element[]>();

/** Marks bytes that will be mutated often, so that they are parsed only once. */
export function derSample(bytes: Uint8Array): Uint8Array {
  parsed.set(bytes, flatten(split(bytes)));
  return bytes;
}

/** Changes elements at any depth, and corrects the lengths of all that enclose them. */
export const mutateDer: Mutation = stacked((bytes, random) => {
  const all = parsed.get(bytes) ?? flatten(split(bytes));
  if (all.length === 0) return mutateBytes(bytes, random);
  let element = random.pick(all);
  let changed = random.pick(EDITS)(element, random, all);
  for (; element.parent; element = element.parent) {
    const siblings = element.parent.children.map((each) => (each === element ? changed : each.encoding));
    changed = withChildren(element.parent, siblings);
  }
  return changed;
});
