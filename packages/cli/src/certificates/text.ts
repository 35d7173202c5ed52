import { bigintToBytes, bytesToBigint, der, readAsn1, signatureFromDer } from '@provender/asn1';
import { isProvenderError, type Key } from '@provender/core';
import { quote } from '@provender/core/provider';
import {
  type AlgorithmIdentifier,
  type CertificateFields,
  publicKeyOfAsync,
  type RequestAttribute,
  type RequestFields,
  type Signed,
} from '@provender/x509';
import { decodeString, Parser, RSA_PSS_OID, readPssParameters } from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { hex, printable } from '../io/text.js';
import { extensionsText, type Printing } from './extension-text.js';
import { type NameOptions, nameText, parseNameOptions } from './name-text.js';
import { Objects } from './objects.js';
import { hexRows, integerHex, timeText } from './values.js';

/** How `-text` prints. */
export interface TextStyle {
  readonly objects: Objects;
  readonly names: NameOptions;
  /** The words of `-certopt` or `-reqopt`, such as `no_pubkey`. */
  readonly options: ReadonlySet<string>;
}

const PARTS = 'header version serial signame issuer validity subject pubkey extensions sigdump aux attributes';

/** Returns the style that `-nameopt`, `-certopt` and `-reqopt` ask for. */
export function textStyle({ args }: Invocation, objects: Objects = new Objects()): TextStyle {
  const options = new Set<string>();
  for (const given of [...args.all('certopt'), ...args.all('reqopt')].flatMap((value) => value.split(','))) {
    const word = given.trim().toLowerCase().replace(/^[-+]/, '');
    if (word === 'compatible' || word === 'ca_default') options.clear();
    else if (/^ext_(default|error|dump)$/.test(word))
      for (const each of ['ext_error', 'ext_dump']) options.delete(each);
    else if (word === 'ext_parse')
      throw usageError('ext_parse is not supported: use ext_dump, or asn1parse -strparse.');
    else if (!PARTS.split(' ').some((part) => word === `no_${part}`))
      throw usageError(`there is no text option ${quote(given)}.`);
    for (const each of word === 'ca_default' ? ['no_issuer', 'no_pubkey', 'no_header', 'no_version'] : [word]) {
      if (given.trim().startsWith('-')) options.delete(each);
      else options.add(each);
    }
  }
  return { objects, names: parseNameOptions(args.all('nameopt')), options };
}

/** Returns the public key of a certificate or request, which the invocation disposes of. */
export async function keyOf(invocation: Invocation, signed: Signed): Promise<Key> {
  return invocation.own(await publicKeyOfAsync(await invocation.context(), signed, invocation.query));
}

/** Rethrows unless the error only says that a part of the certificate cannot be read. */
export function requireUnreadable(error: unknown): void {
  if (!isProvenderError(error) || error.code === 'ERR_LIMIT_EXCEEDED') throw error;
}

async function publicKeyText(invocation: Invocation, signed: Signed, objects: Objects): Promise<string> {
  const title = `        Subject Public Key Info:\n            Public Key Algorithm: ${objects.long(signed.publicKeyInfo.algorithm.oid)}\n`;
  try {
    const key = await keyOf(invocation, signed);
    const text = await key.encodeAsync({ selection: 'public', output: 'TEXT', query: invocation.query });
    return (
      title +
      Buffer.from(text)
        .toString()
        .replace(/^(?=.)/gm, ' '.repeat(16))
    );
  } catch (error) {
    requireUnreadable(error);
    await invocation.warn(`the public key cannot be read: ${(error as Error).message}`);
    return `${title}            Unable to load Public Key\n`;
  }
}

function pssText({ oid, parameters }: AlgorithmIdentifier, { parser, objects }: Printing): string {
  if (oid !== RSA_PSS_OID) return '\n';
  const pad = ' '.repeat(8);
  try {
    const { digest, maskDigest, saltLength, trailer } = parser.whole(parameters ?? new Uint8Array(), readPssParameters);
    const number = (value: number | undefined, usual: string) =>
      value === undefined ? `${usual} (default)` : integerHex(BigInt(value));
    const name = (value: string | undefined) => (value === undefined ? 'sha1 (default)' : objects.long(value));
    return (
      `${pad}\n${pad}Hash Algorithm: ${name(digest)}\n${pad}Mask Algorithm: mgf1 with ${name(maskDigest)}\n` +
      `${pad} Salt Length: 0x${number(saltLength, '14')}\n${pad}Trailer Field: 0x${number(trailer, '01')}\n`
    );
  } catch (error) {
    requireUnreadable(error);
    return `${pad}(INVALID PSS PARAMETERS)\n`;
  }
}

/** Returns r and s under their names, or `undefined` if the signature is not a pair of numbers: `ASN1_bn_print`. */
function dsaText(signature: Uint8Array): string | undefined {
  const size = signature.length;
  const raw = signatureFromDer(signature, size);
  const number = (name: string, bytes: Uint8Array): string =>
    `        ${name}:   \n            ${hexRows(readAsn1(der.integer(bytesToBigint(bytes))).element().content, 15, 12)}\n`;
  return raw && number('r', raw.subarray(0, size)) + number('s', raw.subarray(size));
}

function signatureText({ signatureAlgorithm, signature }: Signed, printing: Printing): string {
  const name = printing.objects.long(signatureAlgorithm.oid);
  const value = (name.startsWith('dsa') && dsaText(signature)) || `        ${hexRows(signature, 18, 8)}\n`;
  return `    Signature Algorithm: ${name}\n    Signature Value:${pssText(signatureAlgorithm, printing)}${value}`;
}

function serialText(serial: bigint): string {
  const [sign, size] = serial < 0n ? ['-', -serial] : ['', serial];
  if (serial !== -1n && serial === BigInt.asIntN(64, serial)) return ` ${serial} (${sign}0x${size.toString(16)})`;
  return `\n            ${sign && ' (Negative)'}${hex(bigintToBytes(size), ':')}`;
}

function versionText({ version, kind }: Signed): string {
  const isKnown = version <= (kind === 'request' ? 1 : 3);
  return `        Version: ${isKnown ? `${version} (0x${version - 1})` : `Unknown (${version - 1})`}\n`;
}

function titledName(title: string, name: Signed['subject'], { objects, names }: TextStyle): string {
  return `        ${title}:${names.has('sep_multiline') ? '' : ' '}${nameText(name, objects, names, 12)}\n`;
}

/** Joins the parts that the options do not leave out. */
async function joinParts(
  style: TextStyle,
  parts: [name: string, text: () => string | Promise<string>][],
): Promise<string> {
  let joined = '';
  for (const [name, text] of parts) if (!style.options.has(`no_${name}`)) joined += await text();
  return joined;
}

/** Returns what `x509 -text` prints: `X509_print_ex`. */
export async function certificateText(
  invocation: Invocation,
  certificate: CertificateFields,
  style: TextStyle = textStyle(invocation),
): Promise<string> {
  const { objects, options } = style;
  const printing = { parser: new Parser(await invocation.context()), objects };
  const { signedAlgorithm, notBefore, notAfter, extensions } = certificate;
  const uniqueId = (title: string, id: Uint8Array | undefined): string =>
    id ? `        ${title} Unique ID:             ${hexRows(id, 18, 12)}\n` : '';
  return joinParts(style, [
    ['header', () => 'Certificate:\n    Data:\n'],
    ['version', () => versionText(certificate)],
    ['serial', () => `        Serial Number:${serialText(certificate.serialNumber)}\n`],
    [
      'signame',
      () => `        Signature Algorithm: ${objects.long(signedAlgorithm.oid)}${pssText(signedAlgorithm, printing)}`,
    ],
    ['issuer', () => titledName('Issuer', certificate.issuer, style)],
    [
      'validity',
      () =>
        `        Validity\n            Not Before: ${timeText(notBefore)}\n            Not After : ${timeText(notAfter)}\n`,
    ],
    ['subject', () => titledName('Subject', certificate.subject, style)],
    ['pubkey', () => publicKeyText(invocation, certificate, objects)],
    ['ids', () => uniqueId('Issuer', certificate.issuerUniqueId) + uniqueId('Subject', certificate.subjectUniqueId)],
    [
      'extensions',
      () =>
        extensions.length > 0 ? `        X509v3 extensions:\n${extensionsText(extensions, printing, 12, options)}` : '',
    ],
    ['sigdump', () => signatureText(certificate, printing)],
  ]);
}

function attributeText({ oid, values }: RequestAttribute, { parser, objects }: Printing): string {
  const valueText = (value: Uint8Array): string =>
    printable(parser.whole(value, (reader) => decodeString(reader.element())) ?? 'unable to print attribute');
  return values.map((value) => `            ${objects.long(oid).padEnd(25)}:${valueText(value)}\n`).join('');
}

/** Returns what `req -text` prints: `X509_REQ_print_ex`. */
export async function requestText(invocation: Invocation, request: RequestFields, style: TextStyle): Promise<string> {
  const { objects, options } = style;
  const printing = { parser: new Parser(await invocation.context()), objects };
  const { attributes, extensions } = request;
  const none = attributes.length + extensions.length === 0 ? '            (none)\n' : '';
  return joinParts(style, [
    ['header', () => 'Certificate Request:\n    Data:\n'],
    ['version', () => versionText(request)],
    ['subject', () => titledName('Subject', request.subject, style)],
    ['pubkey', () => publicKeyText(invocation, request, objects)],
    [
      'attributes',
      () => `        Attributes:\n${none}${attributes.map((each) => attributeText(each, printing)).join('')}`,
    ],
    ['extensions', () => `            Requested Extensions:\n${extensionsText(extensions, printing, 16, options)}`],
    ['sigdump', () => signatureText(request, printing)],
  ]);
}

/** Returns what `-pubkey` prints. */
export async function publicKeyPem(invocation: Invocation, signed: Signed): Promise<Uint8Array> {
  return (await keyOf(invocation, signed)).encodeAsync({ selection: 'public', query: invocation.query });
}

/** Returns what `-modulus` prints. For DSA, `x509` prints the public value. */
export async function modulusLine(invocation: Invocation, signed: Signed): Promise<string> {
  const key = await keyOf(invocation, signed);
  const { n, pub } = await key.exportAsync('public');
  const isX509 = invocation.name === 'x509';
  const value = isX509 && key.is('DSA') ? pub : n;
  const otherwise = isX509 ? 'No modulus for this public key type' : 'Wrong Algorithm type';
  return `Modulus=${typeof value === 'bigint' ? value.toString(16).toUpperCase() : otherwise}\n`;
}
