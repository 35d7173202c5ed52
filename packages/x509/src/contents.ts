// Turns the options that describe a subject into its name and its extensions.
import { type Asn1Reader, der, isOid } from '@provender/asn1';
import { copyBytes, isBytes, plainObject, quote, requireBytes, requireOptions } from '@provender/core/provider';
import { invalid, requireArray } from './structures/errors.js';
import {
  type ExtendedKeyUsage,
  type Extension,
  ExtensionOid,
  encodeBasicConstraints,
  encodeNamedBits,
  type KeyUsage,
  keyUsages,
  PurposeOid,
} from './structures/extension.js';
import { encodeGeneralName, type GeneralName, parseIpAddress, readGeneralName } from './structures/general-name.js';
import { encodeNameAttribute, type Name, readName } from './structures/name.js';
import type { Parser } from './structures/parser.js';

/**
 * A name to write: one that was read, which keeps its bytes and cannot be changed, or its parts from the widest to the narrowest, such as
 * `{ C: 'NL', O: 'Example', OU: ['Sales', 'Web'], CN: 'example.com' }`. A part is named as in OpenSSL, or by its OID.
 */
export type NameInput = Name | Readonly<Record<string, string | readonly string[] | undefined>>;

/**
 * An alternative name to write. A string is an IP address if it reads as one, a URI if it has a scheme, an email address
 * if it has an `@`, and otherwise a DNS name.
 */
export type AltNameInput =
  string | GeneralName | { readonly type: 'dns' | 'email' | 'uri' | 'ip' | 'registeredId'; readonly value: string };

/** What a certificate or request says of its subject. */
export interface SubjectOptions {
  /** It may be left out if there are `altNames`, except for a CA or a self-signed certificate. */
  readonly subject?: NameInput | undefined;
  /** The names that TLS clients check. Browsers ignore the common name. */
  readonly altNames?: readonly AltNameInput[] | undefined;
  /** Whether the subject may sign certificates. The default is `false`. */
  readonly ca?: boolean | undefined;
  /** For a CA, how many other CAs may follow it in a chain. By default any number. */
  readonly pathLength?: number | undefined;
  /** By default `keyCertSign` and `cRLSign` for a CA, and otherwise no restriction. */
  readonly keyUsage?: readonly KeyUsage[] | undefined;
  /** Such as `serverAuth` or `clientAuth`. By default no restriction. */
  readonly extendedKeyUsage?: readonly ExtendedKeyUsage[] | undefined;
  /**
   * Other extensions, with DER values. One of them replaces a default that has the same OID. Do not pass those of
   * someone else's request unchecked, since they can make its sender a CA.
   */
  readonly extensions?: readonly (Omit<Extension, 'critical'> & { readonly critical?: boolean })[] | undefined;
}

export const SUBJECT_OPTIONS = [
  'subject',
  'altNames',
  'ca',
  'pathLength',
  'keyUsage',
  'extendedKeyUsage',
  'extensions',
] as const;

export const isEmptyName = (name: Uint8Array): boolean => name.length === 2;

/** Returns the bytes of a name that was read. Throws if a field was changed or added, since only the bytes are written. */
function unchangedDer(
  name: { readonly der: Uint8Array },
  parser: Parser,
  read: (reader: Asn1Reader, parser: Parser) => object,
  what: string,
): Uint8Array {
  const bytes = copyBytes(requireBytes(name.der, "a name's DER"));
  const fields = new Map(Object.entries(parser.whole(bytes, (reader) => read(reader, parser))));
  const asText = (value: unknown) => JSON.stringify(value, (field, each) => (field === 'der' ? undefined : each));
  const changed = Object.entries(name).find(
    ([field, value]) => field !== 'der' && asText(value) !== asText(fields.get(field)),
  );
  if (changed) throw invalid(what, `as it was read, or written anew with no "der". Its ${quote(changed[0])} differs`);
  return bytes;
}

export function encodeName(parser: Parser, name: NameInput = {}): Uint8Array {
  if (typeof name !== 'object' || name === null)
    throw invalid('the subject', "an object such as { CN: 'example.com' }");
  if (isBytes(name.der)) return unchangedDer(name as Name, parser, readName, 'the subject');
  const parts = Object.entries(plainObject(name, 'the subject')).flatMap(([type, values]) =>
    (values === undefined ? [] : [values].flat()).map((value) => der.set(encodeNameAttribute(type, value))),
  );
  return der.sequenceOf(parts);
}

/** Labels of letters, digits, hyphens and underscores, perhaps after a wildcard. The last is not a number. */
const DNS_NAME = /^(?=.{1,253}$)(\*\.)?([\w-]{1,63}\.)*(?!\d+$)[\w-]{1,63}$/;

/** The forms of RFC 5280, 4.2.1.6, loosely. None has a space or a control character. */
const FORMS = {
  dns: [/^[\w*.-]+$/, 'a bare DNS name in ASCII'],
  email: [/^[!-9;-?A-~]+@[!-?A-~]+$/, 'an email address in ASCII'],
  uri: [/^[a-z][a-z\d+.-]*:[!-~]+$/i, 'a URI in ASCII, with its scheme'],
} as const;

/** OpenSSL's `DNS:name`, a host with a port and a faulty IPv6 address, which would otherwise pass for URIs. */
const NOT_A_URI = /^((dns|ip|email|uri):|[^:]*:\d+($|\/)|[\da-f]{1,4}:[\da-f]{0,4}:)/i;

function encodeAltName(name: AltNameInput, parser: Parser): Uint8Array {
  if (typeof name === 'string') return encodeGeneralName(typeOfAltName(name), name);
  if (typeof name !== 'object' || name === null) throw invalid('an alternative name', 'a string or { type, value }');
  if ('der' in name) return unchangedDer(name, parser, readGeneralName, 'an alternative name');
  const { type, value } = requireOptions(name, ['type', 'value']);
  const encoded = encodeGeneralName(type, value);
  if (type === 'ip' || type === 'registeredId' || FORMS[type][0].test(value)) return encoded;
  throw invalid(`the alternative name ${quote(value)}`, FORMS[type][1]);
}

function typeOfAltName(name: string): 'ip' | 'uri' | 'email' | 'dns' {
  if (parseIpAddress(name)) return 'ip';
  if (FORMS.uri[0].test(name) && !NOT_A_URI.test(name)) return 'uri';
  if (FORMS.email[0].test(name)) return 'email';
  if (DNS_NAME.test(name)) return 'dns';
  throw invalid(
    `the alternative name ${quote(name)}`,
    'a bare DNS name in ASCII, an IP address, an email address or a URI',
  );
}

function usageBit(usage: KeyUsage): number {
  if (keyUsages.includes(usage)) return keyUsages.indexOf(usage);
  throw invalid('each key usage', `one of ${keyUsages.join(', ')}`);
}

function encodePurpose(purpose: ExtendedKeyUsage): Uint8Array {
  if (Object.hasOwn(PurposeOid, purpose)) return der.oid(PurposeOid[purpose as keyof typeof PurposeOid]);
  if (typeof purpose === 'string' && isOid(purpose)) return der.oid(purpose);
  throw invalid('each extended key usage', `an OID or one of ${Object.keys(PurposeOid).join(', ')}`);
}

function checkedExtension(extension: NonNullable<SubjectOptions['extensions']>[number]): Extension {
  const { oid, critical = false, value } = requireOptions(extension, ['oid', 'critical', 'value']);
  if (typeof oid !== 'string' || !isOid(oid)) throw invalid("an extension's oid", 'an OID such as "1.2.3.4"');
  if (typeof critical !== 'boolean') throw invalid('"critical"', 'true or false');
  return { oid, critical, value: copyBytes(requireBytes(value, "an extension's value")) };
}

/** An empty list would be left out, and so would allow everything. */
function nonEmpty<T>(list: readonly T[], option: string): readonly T[] {
  if (requireArray(list, `"${option}"`).length > 0) return [...list];
  throw invalid(`"${option}"`, 'left out, or have at least one member');
}

/** Returns the extensions that the options ask for, with the criticality that RFC 5280, 4.2.1 recommends. */
export function extensionsFrom(options: SubjectOptions, subject: Uint8Array, parser: Parser): Extension[] {
  const { ca, pathLength, keyUsage, extendedKeyUsage, altNames = [], extensions = [] } = options;
  if (ca !== undefined && typeof ca !== 'boolean') throw invalid('"ca"', 'true or false');
  if (pathLength !== undefined && !(ca && Number.isSafeInteger(pathLength) && pathLength >= 0)) {
    throw invalid('"pathLength"', 'a whole number from 0 up, and goes only with ca: true');
  }
  const made: Extension[] = [];
  const add = (oid: string, critical: boolean, value: Uint8Array) => made.push({ oid, critical, value });
  if (ca !== undefined) add(ExtensionOid.basicConstraints, true, encodeBasicConstraints({ ca, pathLength }));
  if (keyUsage !== undefined)
    add(ExtensionOid.keyUsage, true, encodeNamedBits(nonEmpty(keyUsage, 'keyUsage').map(usageBit)));
  // RFC 5280, 4.2.1.9.
  if (pathLength !== undefined && keyUsage?.includes('keyCertSign') === false)
    throw invalid('"pathLength"', 'left out unless "keyUsage" has keyCertSign');
  if (extendedKeyUsage !== undefined) {
    const purposes = nonEmpty(extendedKeyUsage, 'extendedKeyUsage').map(encodePurpose);
    // RFC 3161, 2.3.
    add(ExtensionOid.extendedKeyUsage, extendedKeyUsage.join() === 'timeStamping', der.sequenceOf(purposes));
  }
  if (requireArray(altNames, '"altNames"').length > 0) {
    add(
      ExtensionOid.subjectAltName,
      isEmptyName(subject),
      der.sequenceOf(Array.from(altNames, (name) => encodeAltName(name, parser))),
    );
  }
  const all = [...made, ...Array.from(requireArray(extensions, '"extensions"'), checkedExtension)];
  if (isEmptyName(subject) && !all.some(({ oid }) => oid === ExtensionOid.subjectAltName)) {
    throw invalid('"subject" or "altNames"', 'given');
  }
  return all;
}
