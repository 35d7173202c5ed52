import { bigintToBytes, bitLength, bytesToBigint, decodeBase64, encodeBase64Lines, findCurve } from '@provender/asn1';
import type { ParamValues } from '@provender/core';
import { concatBytes, ProvenderError, quote, wipe } from '@provender/core/provider';
import { field } from '../key-types/key-type.js';
import { malformedXml, type XmlElement } from './elements.js';

/** A number of a key: its element, its param, and the width in bytes that .NET demands, given the key. */
type NumberElement = readonly [element: string, param: string, width?: (key: ParamValues) => number];

const widthOf =
  (name: string, share = 1) =>
  (key: ParamValues) =>
    Math.ceil(bitLength(BigInt(field(key, name))) / 8 / share);

/** The elements that `ToXmlString` writes, in its order. The last of the private ones is the private exponent. */
const LAYOUTS: Readonly<Record<'RSA' | 'DSA', Record<'public' | 'private', readonly NumberElement[]>>> = {
  RSA: {
    public: [
      ['Modulus', 'n'],
      ['Exponent', 'e'],
    ],
    private: [
      ['P', 'rsa-factor1', widthOf('n', 2)],
      ['Q', 'rsa-factor2', widthOf('n', 2)],
      ['DP', 'rsa-exponent1', widthOf('n', 2)],
      ['DQ', 'rsa-exponent2', widthOf('n', 2)],
      ['InverseQ', 'rsa-coefficient1', widthOf('n', 2)],
      ['D', 'd', widthOf('n')],
    ],
  },
  DSA: {
    public: [
      ['P', 'p'],
      ['Q', 'q'],
      ['G', 'g', widthOf('p')],
      ['Y', 'pub', widthOf('p')],
    ],
    private: [['X', 'priv', widthOf('q')]],
  },
};

/** The bytes of a coordinate, on the curves that .NET writes in the form of RFC 4050. */
const COORDINATE_SIZES: Readonly<Record<string, number>> = {
  '1.2.840.10045.3.1.7': 32,
  '1.3.132.0.34': 48,
  '1.3.132.0.35': 66,
};

/** Returns the key type that a root element holds. `RSAParameters` is what .NET's XmlSerializer writes. */
export function typeOfRoot(name: string | undefined): 'RSA' | 'DSA' | 'EC' | undefined {
  if (name === 'RSAKeyValue' || name === 'RSAParameters') return 'RSA';
  if (name === 'DSAKeyValue') return 'DSA';
  return /^EC(DSA|DH)?KeyValue$/.test(name ?? '') ? 'EC' : undefined;
}

function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  const found = parent?.children.filter((child) => child.name === name) ?? [];
  if (found.length > 1) throw malformedXml(`it has the element ${name} twice`);
  return found[0];
}

/** Returns `undefined` for an element that is missing or empty. */
function bytesOf(parent: XmlElement, name: string): Uint8Array | undefined {
  const child = childOf(parent, name);
  const bytes = child?.children.length ? undefined : decodeBase64(child?.text ?? '');
  if (!bytes) throw malformedXml(`its element ${name} is not base64`);
  return bytes.length > 0 ? bytes : undefined;
}

function readNumbers(root: XmlElement, type: 'RSA' | 'DSA'): ParamValues {
  const layout = LAYOUTS[type];
  const key: ParamValues = {};
  for (const [name, param] of [...layout.public, ...layout.private]) {
    const bytes = bytesOf(root, name);
    if (bytes) key[param] = bytesToBigint(bytes);
    wipe(bytes);
  }
  const isPrivate = layout.private.some(([, param]) => param in key);
  const missing = [...layout.public, ...(isPrivate ? layout.private.slice(-1) : [])].find(
    ([, param]) => !(param in key),
  );
  if (missing) throw malformedXml(`its element ${missing[0]} is missing or empty`);
  if ('rsa-factor1' in key !== 'rsa-factor2' in key) throw malformedXml('it has only one of P and Q');
  return key;
}

/** Reads the public keys of RFC 4050, whose coordinates are decimal, and of XML Signature 1.1, 4.5.2.3. */
function readPoint(root: XmlElement): ParamValues {
  const named = childOf(childOf(root, 'DomainParameters') ?? root, 'NamedCurve')?.attributes;
  const oid = /^urn:oid:(\d[\d.]{1,100})$/.exec(named?.get('URN') ?? named?.get('URI') ?? '')?.[1];
  if (!oid) throw malformedXml('it does not name its curve by an OID');
  const size = COORDINATE_SIZES[oid];
  const group = findCurve(oid)?.name;
  if (!group || (!size && root.name !== 'ECKeyValue')) {
    throw new ProvenderError('ERR_KEY_TYPE_UNKNOWN', `an XML key on the curve ${quote(oid)} cannot be read.`);
  }
  if (root.name === 'ECKeyValue') {
    const pub = bytesOf(root, 'PublicKey');
    if (!pub) throw malformedXml('its element PublicKey is missing or empty');
    return { group, pub };
  }
  const coordinates = ['X', 'Y'].map((name) => {
    const digits = childOf(childOf(root, 'PublicKey'), name)?.attributes.get('Value') ?? '';
    if (!/^\d{1,200}$/.test(digits) || BigInt(digits) >> BigInt(8 * size))
      throw malformedXml(`its ${name} is not a coordinate`);
    return bigintToBytes(BigInt(digits), size);
  });
  return { group, pub: concatBytes([Uint8Array.of(4), ...coordinates]) };
}

/** Returns the type and the params of the key in a root element. */
export function readXmlKey(root: XmlElement): { type: string; key: ParamValues } {
  const type = typeOfRoot(root.name);
  if (!type) throw malformedXml('another element follows it');
  return { type, key: type === 'EC' ? readPoint(root) : readNumbers(root, type) };
}

/** Writes a key as `ToXmlString` does. */
export function writeXmlKey(type: 'RSA' | 'DSA', key: ParamValues, isPrivate: boolean): string {
  const refuse = (what: string) => new ProvenderError('ERR_UNSUPPORTED', `.NET's XML cannot hold ${what}. Write PEM.`);
  if (isPrivate && key['rsa-factor3'] !== undefined) throw refuse('an RSA key of more than two primes');
  const layout = LAYOUTS[type];
  const elements = [...layout.public, ...(isPrivate ? layout.private : [])].map(([name, param, width]) => {
    const size = (width ?? widthOf(param))(key);
    if (widthOf(param)(key) > size) throw refuse(`a key whose ${name} has more than ${size} bytes`);
    const bytes = bigintToBytes(BigInt(field(key, param)), size);
    const base64 = encodeBase64Lines(bytes, Infinity).trimEnd();
    wipe(bytes);
    return `<${name}>${base64}</${name}>`;
  });
  return `<${type}KeyValue>${elements.join('')}</${type}KeyValue>`;
}
