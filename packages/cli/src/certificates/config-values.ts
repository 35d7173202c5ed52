// The pieces of x509v3_config(5) that several extensions share: lists, sections, numbers and alternative names.
import { contextTag, der, Tag } from '@provender/asn1';
import { type Config, type ConfigEntry, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { encodeGeneralName, encodeNamedBits, type Parser, parseIpAddress } from '@provender/x509/structures';
import { generateAsn1 } from '../asn1/generate.js';
import type { BitNames } from './extension-words.js';
import { encodeRdns, type NameEncoding, sectionFields } from './subject.js';

/** What the value of an extension can refer to. */
export interface ValueScope {
  readonly config: Config | undefined;
  readonly parser: Parser;
  readonly encoding: NameEncoding;
}

/** A member of a list: `name` or `name:value`, or a line of a section. */
export interface Item {
  readonly name: string;
  readonly value?: string | undefined;
}

export const badValue = (problem: string): ProvenderError => new ProvenderError('ERR_CONFIG_INVALID', `${problem}.`);

export function sectionOf(config: Config | undefined, name: string): ConfigEntry[] {
  const entries = config?.section(name);
  if (!entries) throw badValue(`the config has no section ${quote(name)}`);
  return entries;
}

/** Splits `name:value, name`: `X509V3_parse_list`. */
export function parseList(text: string): Item[] {
  return text.split(',').map((member) => {
    const [name, value] = member.split(/:(.*)/s, 2).map((part) => part.trim());
    if (name === '' || value === '') throw badValue('its list has an empty name or value');
    return { name, value };
  });
}

/** Returns the members of a list, or the lines of the section that `@name` refers to. */
export function itemsOf(text: string, { config }: ValueScope): readonly Item[] {
  const items = text.startsWith('@') ? sectionOf(config, text.slice(1)) : parseList(text);
  if (items.length === 0) throw badValue(`the section ${quote(text.slice(1))} is empty`);
  return items;
}

/** Returns a name without the suffix that makes it unique in a section, as in `DNS.1`. */
export const baseName = ({ name }: Item): string => name.split('.')[0];

export function requireValue({ name, value }: Item): string {
  if (value === undefined) throw badValue(`${quote(name)} needs a value`);
  return value;
}

/** Parses an integer in decimal, or in hexadecimal after `0x`: `s2i_ASN1_INTEGER`. */
export function parseInteger(text: string): bigint {
  const [, sign, digits] = /^(-?)(0x[\da-f]+|\d+)$/i.exec(text) ?? [];
  if (digits === undefined) throw badValue(`${quote(text)} is not a number in decimal, or in hexadecimal after 0x`);
  return sign ? -BigInt(digits) : BigInt(digits);
}

export function parseCount(text: string): number {
  const count = Number(parseInteger(text));
  if (count < 0 || !Number.isSafeInteger(count)) throw badValue(`${quote(text)} is not a count`);
  return count;
}

export function parseHex(text: string): Uint8Array {
  if (!/^:*([\da-f]{2}:*)+$/i.test(text)) throw badValue(`${quote(text)} is not pairs of hexadecimal digits`);
  return Buffer.from(text.replaceAll(':', ''), 'hex');
}

export function encodeBits(
  items: readonly Item[],
  { short, long }: BitNames,
  tag: number = Tag.BIT_STRING,
): Uint8Array {
  const bits = items.map(({ name }) => {
    const bit = Math.max(short.indexOf(name), long.indexOf(name));
    if (bit < 0) throw badValue(`${quote(name)} is not one of ${short.join(', ')}`);
    return bit;
  });
  return encodeNamedBits(bits, tag);
}

/** Returns the DER that a description of ASN1_generate_nconf(3) stands for. */
export function generate(description: string, { config, parser, encoding }: ValueScope): Uint8Array {
  return generateAsn1(description, { config, names: encoding.objects.longNames, limits: parser.limits, spent: 0 });
}

export function sectionRdns(name: string, { config, encoding }: ValueScope): Uint8Array[] {
  return encodeRdns(sectionFields(sectionOf(config, name), encoding.objects), encoding);
}

function encodeAddressRange(text: string): Uint8Array {
  const [address, mask, extra] = text.split('/').map((part) => parseIpAddress(part) ?? new Uint8Array());
  if (extra || address.length === 0 || address.length !== mask?.length)
    throw badValue(`${quote(text)} is not ADDRESS/MASK`);
  return der.element(contextTag(7, false), address, mask);
}

/** Encodes an alternative name such as `DNS:example.com`. In a name constraint, an IP address has a mask. */
export function generalName(item: Item, scope: ValueScope, isConstraint = false): Uint8Array {
  const { objects } = scope.encoding;
  switch (baseName(item)) {
    case 'DNS':
      return encodeGeneralName('dns', requireValue(item));
    case 'email':
      return encodeGeneralName('email', requireValue(item));
    case 'URI':
      return encodeGeneralName('uri', requireValue(item));
    case 'IP':
      return isConstraint ? encodeAddressRange(requireValue(item)) : encodeGeneralName('ip', requireValue(item));
    case 'RID':
      return encodeGeneralName('registeredId', objects.oid(requireValue(item)));
    case 'dirName':
      return der.explicit(4, der.sequenceOf(sectionRdns(requireValue(item), scope)));
    case 'otherName': {
      const [type, description = ''] = requireValue(item).split(/;(.*)/s);
      return der.explicit(0, der.oid(objects.oid(type)), der.explicit(0, generate(description, scope)));
    }
    default:
      throw badValue(`${quote(item.name)} is not one of DNS, IP, email, URI, RID, dirName and otherName`);
  }
}
