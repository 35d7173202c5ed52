import { type CertificateFields, fingerprintOfAsync, type RequestFields, type Signed } from '@provender/x509';
import {
  decodeCertificate,
  decodeRequest,
  ExtensionOid,
  findAll,
  findExtension,
  Parser,
  readBasicConstraints,
  readGeneralName,
} from '@provender/x509/structures';
import type { Invocation } from '../invocation/invocation.js';
import { lines, printable } from '../io/text.js';
import { fingerprintsOf } from '../keys/fingerprints.js';
import { generalNameText, type Printing } from './extension-text.js';
import { Objects } from './objects.js';
import { isSignedBy } from './signing.js';
import { keyOf, requireUnreadable } from './text.js';
import { integerHex } from './values.js';

/** What `inspect` reports of a certificate or request. A fact that it lacks, or that cannot be read, is `undefined`. */
export interface SignedFacts {
  readonly kind: Signed['kind'];
  readonly subject: string;
  readonly altNames: readonly string[] | undefined;
  readonly issuer: string | undefined;
  readonly serialNumber: string | undefined;
  readonly notBefore: string | undefined;
  readonly notAfter: string | undefined;
  readonly ca: boolean | undefined;
  readonly key: { readonly type: string; readonly bits: number; readonly spki: string } | undefined;
  readonly signatureAlgorithm: string;
  /** Whether its own key signed it. */
  readonly selfSigned: boolean | undefined;
  readonly fingerprint: string;
}

/** How many signatures of one file are checked, since each can be slow. */
const MOST_SIGNATURES = 256;

async function ifReadable<T>(read: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    return void requireUnreadable(error);
  }
}

async function factsOf(
  invocation: Invocation,
  signed: CertificateFields | RequestFields,
  { parser, objects }: Printing,
  checksSignature: boolean,
): Promise<SignedFacts> {
  const certificate = signed.kind === 'certificate' ? signed : undefined;
  const [names, constraints] = [ExtensionOid.subjectAltName, ExtensionOid.basicConstraints].map((oid) =>
    findExtension(signed.extensions, oid),
  );
  const key = await ifReadable(() => keyOf(invocation, signed));
  const mayBeSelfSigned = !certificate || certificate.issuer.text === signed.subject.text;
  return {
    kind: signed.kind,
    subject: signed.subject.text,
    altNames: await ifReadable(
      () =>
        names &&
        parser.whole(names, (reader) =>
          parser.list(reader.sequence(), (list) => generalNameText(readGeneralName(list, parser), objects)),
        ),
    ),
    issuer: certificate?.issuer.text,
    serialNumber: certificate && integerHex(certificate.serialNumber),
    notBefore: certificate?.notBefore.toISOString().replace('.000', ''),
    notAfter: certificate?.notAfter.toISOString().replace('.000', ''),
    ca: await ifReadable(() => constraints && parser.whole(constraints, readBasicConstraints).ca),
    key: key && { type: key.type, bits: key.bits, spki: (await fingerprintsOf(invocation, key)).spki },
    signatureAlgorithm: objects.long(signed.signatureAlgorithm.oid),
    selfSigned:
      mayBeSelfSigned &&
      (await ifReadable(() => (key && checksSignature ? isSignedBy(invocation, signed, key) : undefined))),
    fingerprint: await fingerprintOfAsync(await invocation.context(), signed, 'SHA256', invocation.query),
  };
}

/** Returns the facts of each certificate and request in PEM or DER. Any that cannot be read are left out, with a warning. */
export async function describeSigned(invocation: Invocation, file: Uint8Array): Promise<SignedFacts[]> {
  const printing = { parser: new Parser(await invocation.context()), objects: new Objects() };
  const facts: SignedFacts[] = [];
  for (const { kind, der } of (await ifReadable(() => [...findAll(file, printing.parser)])) ?? []) {
    const signed = await ifReadable(() =>
      (kind === 'request' ? decodeRequest : decodeCertificate)(der, printing.parser),
    );
    if (signed) facts.push(await factsOf(invocation, signed, printing, facts.length < MOST_SIGNATURES));
    else await invocation.warn(`the file has a ${kind} that cannot be read.`);
  }
  return facts;
}

export function signedFactsText(facts: SignedFacts): string {
  const { kind, key, notBefore, notAfter, selfSigned } = facts;
  const now = new Date().toISOString();
  const state = notAfter && notAfter < now ? ' (expired)' : notBefore && notBefore > now ? ' (not yet valid)' : '';
  const signer = selfSigned ? ', by its own key' : kind === 'request' && selfSigned === false ? ', which is WRONG' : '';
  const rows = [
    ['Contents', kind === 'request' ? 'certificate request' : facts.ca ? 'CA certificate' : 'certificate'],
    ['Subject', facts.subject],
    ['Other names', facts.altNames?.join(', ')],
    ['Issuer', facts.issuer],
    ['Serial number', facts.serialNumber],
    ['Valid', notBefore && `${notBefore} to ${notAfter}${state}`],
    ['Public key', key ? `${key.type}, ${key.bits} bits, SPKI SHA-256 ${key.spki}` : 'cannot be read'],
    ['Signature', facts.signatureAlgorithm + signer],
    ['SHA-256', facts.fingerprint],
  ];
  return lines(rows.map(([title, value]) => value !== undefined && printable(`${`${title}:`.padEnd(16)} ${value}`)));
}
