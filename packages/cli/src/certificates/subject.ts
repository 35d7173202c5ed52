// Names from `-subj` and from the sections of a config.
import { der, Tag } from '@provender/asn1';
import { type ConfigEntry, ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { encodeAttributeValue } from '@provender/x509/structures';
import { usageError } from '../io/failure.js';
import type { Objects } from './objects.js';

/** How the text of a name becomes ASN.1. */
export interface NameEncoding {
  readonly objects: Objects;
  /** Without this, each byte of the text is one character, as in OpenSSL. */
  readonly isUtf8: boolean;
  /** The types that a DirectoryString may have. The narrowest that holds the text is used. */
  readonly tags: readonly number[];
  warn(message: string): unknown;
}

/** One attribute of a name. */
export interface NameField {
  readonly oid: string;
  readonly text: string;
  /** Whether it belongs to the same relative distinguished name as the field before. */
  readonly isJoined: boolean;
}

/** OpenSSL's `B_ASN1_*` bit of each type of DirectoryString. */
const MASK_BITS = [
  [0x2, Tag.PRINTABLE_STRING],
  [0x4, Tag.T61_STRING],
  [0x800, Tag.BMP_STRING],
  [0x2000, Tag.UTF8_STRING],
];
const MASKS: Readonly<Record<string, number>> = { default: ~0, pkix: ~0x4, nombstr: ~0x2800, utf8only: 0x2000 };

/** Returns the string types that a config's `string_mask` allows. */
export function parseStringMask(text = 'utf8only'): number[] {
  const mask = Object.hasOwn(MASKS, text) ? MASKS[text] : Number(/^MASK:(.+)$/.exec(text)?.[1]);
  if (!Number.isInteger(mask)) {
    throw new ProvenderError('ERR_CONFIG_INVALID', `string_mask is ${Object.keys(MASKS).join(', ')} or MASK:NUMBER.`);
  }
  const tags = MASK_BITS.filter(([bit]) => mask & bit).map(([, tag]) => tag);
  return tags.length > 0 ? tags : [Tag.UTF8_STRING];
}

/** Encodes the value of an attribute of a name or of a request. */
export function encodeValue({ oid, text }: NameField, { objects, isUtf8, tags, warn }: NameEncoding): Uint8Array {
  const chars = isUtf8 ? text : Buffer.from(text).toString('latin1');
  if (chars !== text)
    warn(`${objects.short(oid)} is not ASCII, and is written garbled, as OpenSSL does. Add -utf8 to req.`);
  return encodeAttributeValue(oid, chars, tags);
}

/** Returns the DER of each relative distinguished name. */
export function encodeRdns(fields: readonly NameField[], encoding: NameEncoding): Uint8Array[] {
  const rdns: Uint8Array[][] = [];
  for (const field of fields) {
    if (!field.isJoined || rdns.length === 0) rdns.push([]);
    rdns[rdns.length - 1].push(der.sequence(der.oid(field.oid), encodeValue(field, encoding)));
  }
  return rdns.map((rdn) => der.set(...rdn));
}

/** Returns the DER of a name that is written `/type=value/type=value+type=value`, with `\` to escape. */
export function parseSubject(subject: string, flag: string, encoding: NameEncoding): Uint8Array {
  const fields: NameField[] = [];
  let end = 0;
  for (const [whole, separator, type, value] of subject.matchAll(/([/+])([^=]*)=((?:\\.|[^\\/+])*)/gsy)) {
    end += whole.length;
    const oid = encoding.objects.find(type);
    if (oid === undefined) encoding.warn(`-${flag}: the attribute ${quote(type)} is unknown, and is skipped.`);
    else if (value === '') encoding.warn(`-${flag}: the attribute ${quote(type)} has no value, and is skipped.`);
    else fields.push({ oid, text: value.replace(/\\(.)/gs, '$1'), isJoined: separator === '+' });
  }
  if (subject[0] !== '/' || !/^[/+]?$/.test(subject.slice(end))) {
    throw usageError(
      `-${flag} takes /type=value/type=value, with \\ before any / or + in a value, not ${quote(subject)}.`,
    );
  }
  return der.sequenceOf(encodeRdns(fields, encoding));
}

/** Splits the name of a config line such as `1.+OU`. What comes before `.`, `:` or `,` only makes the line unique. */
export function fieldType(name: string): { type: string; isJoined: boolean } {
  const type = name.replace(/^[^.:,]*[.:,](?=.)/, '');
  return { type: type.replace(/^\+/, ''), isJoined: type.startsWith('+') };
}

/** Returns the fields of a section whose lines are `type = value`. */
export function sectionFields(entries: readonly ConfigEntry[], objects: Objects): NameField[] {
  return entries.map(({ name, value }) => {
    const { type, isJoined } = fieldType(name);
    if (/_(default|min|max|value)$/.test(type)) {
      throw new ProvenderError(
        'ERR_CONFIG_INVALID',
        `${quote(name)} describes a prompt, so it cannot go with prompt = no.`,
      );
    }
    return { oid: objects.oid(type), text: value, isJoined };
  });
}
