import { der, findCurve, isOid, Tag } from '@provender/asn1';
import type { Limits } from '@provender/core';
import { type Config, ProvenderError } from '@provender/core';
import { checkLimit, quote } from '@provender/core/provider';

/** The config sections, object names and limits that an ASN.1 description is read with. */
export interface Scope {
  readonly config: Config | undefined;
  readonly names: ReadonlyMap<string, string>;
  readonly limits: Limits;
  /**
   * The work done so far. It is limited, because sections that each name the next one twice double it at every level.
   */
  spent: number;
}

type Maker = (value: string, format: string, scope: Scope, depth: number) => Uint8Array;

const CLASSES: Record<string, number> = { U: 0x00, A: 0x40, C: 0x80, P: 0xc0 };
const CONSTRUCTED = 0x20;

const invalid = (why: string) => new ProvenderError('ERR_FORMAT_INVALID', `cannot generate ASN.1: ${why}.`);

function integer(value: string): Uint8Array {
  const match = /^(-?)(0x[\da-f]+|\d+)$/i.exec(value);
  if (!match) throw invalid('an integer must be decimal, or hex after 0x');
  return der.integer(match[1] ? -BigInt(match[2]) : BigInt(match[2]));
}

function bytesOf(value: string, format: string): Uint8Array {
  if (format !== 'HEX') return Buffer.from(value);
  if (!/^(?:[\da-f]{2}:?)*$/i.test(value)) throw invalid('FORMAT:HEX needs pairs of hex digits');
  return Buffer.from(value.replaceAll(':', ''), 'hex');
}

/** X.690, 11.2.2: a list of named bits ends at the last one that is set. */
function bitList(value: string): Uint8Array {
  const bits = value.split(',').map((bit) => (/^\s*\d{1,5}\s*$/.test(bit) ? Number(bit) : Number.NaN));
  if (bits.some(Number.isNaN)) throw invalid('FORMAT:BITLIST needs numbers with commas between them');
  const last = Math.max(...bits);
  const content = new Uint8Array(2 + (last >> 3)).fill(7 - (last & 7), 0, 1);
  for (const bit of bits) content[1 + (bit >> 3)] |= 0x80 >> (bit & 7);
  return der.element(Tag.BIT_STRING, content);
}

/** With `FORMAT:ASCII`, the default, each byte is a character. */
function text(
  tag: number,
  allowed: RegExp,
  encode = (chars: string): Uint8Array => Buffer.from(chars, 'latin1'),
): Maker {
  return (value, format) => {
    const chars = format === 'UTF8' ? value : Buffer.from(value).toString('latin1');
    if (!['ASCII', 'UTF8'].includes(format) || !allowed.test(chars))
      throw invalid('a string does not fit its type or its FORMAT');
    return der.element(tag, encode(chars));
  };
}

function collection(wrap: (members: Uint8Array[]) => Uint8Array): Maker {
  return (name, _, scope, depth) => {
    const entries = name === '' ? [] : scope.config?.section(name);
    if (!entries) throw invalid(`there is no section ${quote(name)} in a -genconf file`);
    return wrap(entries.map(({ value }) => generateAsn1(value, scope, depth + 1)));
  };
}

const makers = (): [names: string, make: Maker][] => [
  [
    'BOOLEAN BOOL',
    (value) => {
      if (!/^(true|false|yes|no|y|n)$/i.test(value)) throw invalid('a boolean is TRUE or FALSE');
      return der.boolean(/^[ty]/i.test(value));
    },
  ],
  ['NULL', () => der.nullValue()],
  ['INTEGER INT', integer],
  ['ENUMERATED ENUM', (value) => integer(value).fill(Tag.ENUMERATED, 0, 1)],
  [
    'OBJECT OID',
    (value, _, { names }) => {
      const oid = isOid(value) ? value : ([...names].find(([, name]) => name === value)?.[0] ?? findCurve(value)?.oid);
      if (!oid) throw invalid(`the object ${quote(value)} is unknown. Give its long name or its numbers`);
      return der.oid(oid);
    },
  ],
  ['UTCTIME UTC', text(Tag.UTC_TIME, /^\d{10}(\d\d)?(Z|[-+]\d{4})$/)],
  ['GENERALIZEDTIME GENTIME', text(Tag.GENERALIZED_TIME, /^\d{12}(\d\d(\.\d+)?)?(Z|[-+]\d{4})$/)],
  ['OCTETSTRING OCT', (value, format) => der.octetString(bytesOf(value, format))],
  [
    'BITSTRING BITSTR',
    (value, format) => (format === 'BITLIST' ? bitList(value) : der.bitString(bytesOf(value, format))),
  ],
  ['UTF8STRING UTF8', text(Tag.UTF8_STRING, /^/, (chars) => Buffer.from(chars))],
  ['BMPSTRING BMP', text(Tag.BMP_STRING, /^[^\ud800-\udfff]*$/, (chars) => Buffer.from(chars, 'utf16le').swap16())],
  [
    'UNIVERSALSTRING UNIV',
    text(Tag.UNIVERSAL_STRING, /^/, (chars) =>
      Buffer.from([...chars].map((char) => char.codePointAt(0)?.toString(16).padStart(8, '0')).join(''), 'hex'),
    ),
  ],
  ['IA5STRING IA5', text(Tag.IA5_STRING, /^\p{ASCII}*$/u)],
  ['PRINTABLESTRING PRINTABLE', text(Tag.PRINTABLE_STRING, /^[a-z\d '()+,\-./:=?]*$/i)],
  ['T61STRING T61 TELETEXSTRING', text(Tag.T61_STRING, /^[^\u0100-\uffff]*$/)],
  ['NUMERICSTRING NUMERIC', text(0x12, /^[\d ]*$/)],
  ['VISIBLESTRING VISIBLE', text(0x1a, /^[ -~]*$/)],
  ['GENERALSTRING GENSTR', text(0x1b, /^[^\u0100-\uffff]*$/)],
  ['SEQUENCE SEQ', collection(der.sequenceOf)],
  ['SET', collection((members) => der.set(...members))],
];

/** Replaces an element's universal tag with another, such as `0` or `5A`: X.690, 8.1.2. */
function retagged(element: Uint8Array, tag: string): Uint8Array {
  const [, digits, letter = 'C'] = /^(\d{1,4})([UACP])?$/.exec(tag) ?? [];
  if (digits === undefined) throw invalid('a tag is a number below 10000, with U, A, P or C after it for its class');
  const [number, first] = [Number(digits), CLASSES[letter] | (element[0] & CONSTRUCTED)];
  const identifier =
    number < 31 ? [first | number] : [first | 31, ...(number > 127 ? [0x80 | (number >> 7)] : []), number & 0x7f];
  const oldLength = (element[0] & 31) < 31 ? 1 : element.subarray(1).findIndex((byte) => byte < 0x80) + 2;
  return Buffer.concat([Uint8Array.from(identifier), element.subarray(oldLength)]);
}

const WRAPPERS: Record<string, (inner: Uint8Array, value: string) => Uint8Array> = {
  EXPLICIT: (inner, tag) => retagged(der.sequence(inner), tag),
  IMPLICIT: retagged,
  OCTWRAP: der.octetString,
  BITWRAP: der.bitString,
  SEQWRAP: (inner) => der.sequence(inner),
  SETWRAP: (inner) => der.set(inner),
};

/** Returns the DER that `[MODIFIER,]TYPE[:VALUE]` describes: ASN1_generate_nconf(3). */
export function generateAsn1(description: string, scope: Scope, depth = 0, format = 'ASCII'): Uint8Array {
  scope.spent += description.length + 64;
  checkLimit(scope.limits, 'asn1Depth', depth, "the description's depth");
  checkLimit(scope.limits, 'fileSize', scope.spent, "the description's size");
  const [, word = '', rest = ''] = /^\s*(\w+)\s*(.*)$/s.exec(description) ?? [];
  const name = word.toUpperCase().replace(/^(EXP|IMP)$/, '$1LICIT');
  const make = makers().find(([names]) => names.split(' ').includes(name))?.[1];
  if (make && /^(:|$)/.test(rest)) return make(rest.slice(1), format, scope, depth);
  const [, value = '', inner] = /^(?::([^,]*))?,(.*)$/s.exec(rest) ?? [];
  if (inner !== undefined && /^FORM(AT)?$/.test(name) && /^(ASCII|UTF8|HEX|BITLIST)$/.test(value.trim())) {
    return generateAsn1(inner, scope, depth + 1, value.trim());
  }
  if (inner === undefined || !Object.hasOwn(WRAPPERS, name))
    throw invalid(`${quote(word)} is no type, nor a modifier with a type after it`);
  return WRAPPERS[name](generateAsn1(inner, scope, depth + 1, format), value.trim());
}
