// PKCS#7 as a container of certificates and CRLs, which is what a .p7b file is: RFC 2315, 9.1.
import { type Asn1Reader, contextTag, der, readAsn1, readSequence, Tag, writePem } from '@provender/asn1';
import { ProvenderError } from '@provender/core';
import { quote } from '@provender/core/provider';
import { bundleBlocks } from '@provender/x509/structures';
import { certificateNames } from '../asn1/names.js';
import { objectNames } from '../asn1/objects.js';
import { textOfDer } from '../certificates/der-text.js';
import { pemOrDerFlags } from '../flags/shared.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Output } from '../io/output.js';
import type { Command } from './command.js';

export const pkcs7: Command = {
  summary: 'Convert a PKCS#7 file, or print its certificates',
  flags: {
    ...pemOrDerFlags,
    print_certs: 'Write the certificates and CRLs, each after its names',
    text: "Print each certificate's fields in place of its names",
    quiet: 'Leave the names out',
    noout: 'Do not write anything encoded',
  },
  unsupported: { print: 'use asn1parse -i to see the structure' },
  run: unpack,
};

export const crl2pkcs7: Command = {
  summary: 'Put certificates and a CRL into a PKCS#7 file',
  flags: {
    ...pemOrDerFlags,
    nocrl: 'Read no CRL from the input',
    'certfile FILE': 'Certificates to add; may be repeated',
  },
  run: pack,
};

const TYPES = '1.2.840.113549.1.7.';
const [DATA, SIGNED_DATA, SIGNED_AND_ENVELOPED_DATA] = [1, 2, 4].map((number) => `${TYPES}${number}`);
const PKCS7_LABELS = ['PKCS7', 'PKCS #7 SIGNED DATA', 'CMS', 'CERTIFICATE'];
const CERTIFICATE_LABELS = ['CERTIFICATE', 'X509 CERTIFICATE', 'TRUSTED CERTIFICATE'];

/** Returns the PEM blocks with one of these labels, or the whole input if it is DER. */
async function readObjects(
  invocation: Invocation,
  path: string | undefined,
  labels: readonly string[],
  format?: string,
): Promise<Uint8Array[]> {
  const bytes = await invocation.readAll(path);
  const text = bytes.toString('latin1');
  const isDer = format ? format === 'DER' : bytes[0] === Tag.SEQUENCE && !/^-----BEGIN /m.test(text);
  const blocks = isDer ? [] : [...bundleBlocks(text)];
  for (const block of blocks) invocation.secret(block.bytes);
  return isDer ? [bytes] : blocks.filter(({ label }) => labels.includes(label)).map((block) => block.bytes);
}

/** Reads the first object of `-in`, and warns of any others. */
async function readInput(invocation: Invocation, labels: readonly string[], noun: string): Promise<Uint8Array> {
  const { args } = invocation;
  const all = await readObjects(invocation, args.text('in'), labels, args.text('inform'));
  if (all.length === 0) throw new ProvenderError('ERR_FORMAT_UNKNOWN', `the input holds no ${noun}.`);
  if (all.length > 1) await invocation.warn(`the input holds ${all.length} objects, and only the first is read.`);
  return all[0];
}

function write({ args }: Invocation, output: Output, bytes: Uint8Array): Promise<void> {
  return output.write(args.text('outform') === 'DER' ? bytes : writePem('PKCS7', bytes));
}

function elementsOf(list: Asn1Reader | undefined): Uint8Array[] {
  const elements: Uint8Array[] = [];
  while (list && !list.done) elements.push(list.element(Tag.SEQUENCE).encoding);
  return elements;
}

/** Returns the certificates and CRLs of a ContentInfo. Only the signed types have any. */
function contentsOf(bytes: Uint8Array): { certificates: Uint8Array[]; crls: Uint8Array[] } {
  const info = readSequence(bytes, { ber: true });
  const type = info.peek() === Tag.OID ? info.oid() : '';
  if (!type.startsWith(TYPES)) throw new ProvenderError('ERR_FORMAT_UNKNOWN', 'the input is not PKCS#7.');
  const content = type === SIGNED_DATA || type === SIGNED_AND_ENVELOPED_DATA ? info.optionalExplicit(0) : undefined;
  const fields = content?.sequence();
  // The version, any recipients, the digests and the content come first.
  for (let left = type === SIGNED_DATA ? 3 : 4; left > 0; left--) fields?.element();
  return { certificates: elementsOf(fields?.optionalExplicit(0)), crls: elementsOf(fields?.optionalExplicit(1)) };
}

async function unpack(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  await invocation.checkProviders();
  const bytes = await readInput(invocation, PKCS7_LABELS, 'PKCS#7 structure');
  const { certificates, crls } = contentsOf(bytes);
  const output = invocation.output();
  if (!args.has('print_certs')) {
    await invocation.warnIgnored(['quiet', 'text'], 'without -print_certs');
    return args.has('noout') ? undefined : write(invocation, output, bytes);
  }
  if (args.text('outform') === 'DER') await invocation.warnIgnored(['outform'], 'with -print_certs, which writes PEM');
  const names = objectNames();
  for (const certificate of certificates) {
    const { subject, issuer } = certificateNames(certificate, names);
    if (args.has('text')) await output.write(await textOfDer(invocation, certificate));
    else if (!args.has('quiet')) await output.write(`subject=${subject}\nissuer=${issuer}\n`);
    await output.write(`${args.has('noout') ? '' : writePem('CERTIFICATE', certificate)}\n`);
  }
  if (crls.length > 0) await invocation.warn('the fields of CRLs are not printed.');
  if (!args.has('noout')) for (const crl of crls) await output.write(`${writePem('X509 CRL', crl)}\n`);
}

/** Returns the signed structure that `bytes` start with. A trusted certificate has its trust settings after that. */
function signedObject(bytes: Uint8Array, kind: 'certificate' | 'CRL'): Uint8Array {
  const { encoding } = readAsn1(bytes).element(Tag.SEQUENCE);
  const fields = readSequence(encoding);
  const signed = fields.peek() === Tag.SEQUENCE ? fields.sequence() : undefined;
  const tags: number[] = [];
  while (signed && !signed.done) tags.push(signed.element().tag);
  // A CRL has a time among its own fields, and a certificate has at least six others: RFC 5280, 4.1 and 5.1.
  const isCrl = tags.includes(Tag.UTC_TIME) || tags.includes(Tag.GENERALIZED_TIME);
  if (kind === 'CRL' ? isCrl : !isCrl && tags.length >= 6) return encoding;
  throw new ProvenderError('ERR_FORMAT_INVALID', `what should be a ${kind} is something else.`);
}

async function pack(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const hasCrl = !args.has('nocrl');
  if (!hasCrl) await invocation.warnIgnored(['in', 'inform'], 'with -nocrl. Give certificates with -certfile');
  const crl = hasCrl && (await readInput(invocation, ['X509 CRL'], 'CRL. For certificates alone, add -nocrl'));
  const certificates: Uint8Array[] = [];
  for (const path of args.all('certfile')) {
    const found = await readObjects(invocation, path, CERTIFICATE_LABELS);
    if (found.length === 0) await invocation.warn(`${quote(path)} holds no certificate.`);
    for (const each of found) certificates.push(signedObject(each, 'certificate'));
  }
  const signedData = der.sequence(
    der.integer(1),
    der.set(),
    der.sequence(der.oid(DATA)),
    // The certificates keep their order, as in OpenSSL, because a chain is read from it.
    args.has('certfile') ? der.element(contextTag(0), Buffer.concat(certificates)) : undefined,
    crl ? der.element(contextTag(1), signedObject(crl, 'CRL')) : undefined,
    der.set(),
  );
  await invocation.checkProviders();
  await write(invocation, invocation.output(), der.sequence(der.oid(SIGNED_DATA), der.explicit(0, signedData)));
}
