import { type Asn1Options, readAsn1, Tag } from '@provender/asn1';
import { encodeHex } from '@provender/core/provider';

const MOST_FIELDS = 12;

/**
 * Options for finding where elements end, which needs no recursion. The decoder that reads their contents limits the
 * depth.
 */
export const OUTLINE: Asn1Options = { ber: true, maxDepth: Infinity };

/**
 * Returns the tags of the fields of the SEQUENCE that the bytes begin with, in hexadecimal, or "oid" for a lone OID. That tells
 * every structure here from the others, at little cost and with no error for bytes of another format.
 */
export function shapeOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === Tag.OID) return bytes[1] === bytes.length - 2 ? 'oid' : undefined;
  if (bytes[0] !== Tag.SEQUENCE) return undefined;
  try {
    const fields = readAsn1(bytes, OUTLINE).sequence();
    const tags: number[] = [];
    while (!fields.done && tags.length < MOST_FIELDS) {
      const found = fields.element().tag;
      // X.690, 8.7.3: an OCTET STRING may be in pieces.
      tags.push(found === (Tag.OCTET_STRING | 0x20) ? Tag.OCTET_STRING : found);
    }
    return encodeHex(new Uint8Array(tags));
  } catch {
    return undefined;
  }
}

/** Returns the structure that a shape belongs to, if it is one that holds keys. */
export function structureOf(shape = ''): string | undefined {
  if (shape.startsWith('023004')) return 'PrivateKeyInfo';
  if (shape === '3003') return 'SubjectPublicKeyInfo';
  if (shape === '3004') return 'EncryptedPrivateKeyInfo';
  return /^(0202|0204a|0230300402|oid)/.test(shape) ? 'type-specific' : undefined;
}

/** Returns the structure that a shape belongs to, if it is one that holds other structures. */
export function containerOf(shape = ''): 'PKCS12' | 'PKCS7' | undefined {
  if (shape === '0230' || shape === '023030') return 'PKCS12';
  return shape === '06a0' ? 'PKCS7' : undefined;
}
