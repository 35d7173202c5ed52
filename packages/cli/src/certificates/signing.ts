// What `req` and `x509` share when they sign, or check a request's signature.
import {
  Digest,
  findParam,
  type Key,
  type Param,
  ProvenderError,
  paramsFromText,
  type SignaturePurpose,
} from '@provender/core';
import { quote } from '@provender/core/provider';
import {
  type CertificateFields,
  type Extension,
  type PublicKeyInfo,
  type RequestAttribute,
  type RequestFields,
  type Signed,
  type SigningOptions,
  verifySignatureAsync,
} from '@provender/x509';
import {
  decodeCertificate,
  decodeRequest,
  parseTime,
  readPublicKeyInfo,
  signCertificateAsync,
  signRequestAsync,
} from '@provender/x509/structures';
import type { Arguments } from '../flags/arguments.js';
import type { FlagTable } from '../flags/syntax.js';
import type { Invocation } from '../invocation/invocation.js';
import type { Password } from '../invocation/passwords.js';
import { usageError } from '../io/failure.js';
import { loadKey } from '../keys/load.js';
import type { ValueScope } from './config-values.js';
import { Draft, type ExtensionLine } from './draft.js';
import { loadCertificate } from './files.js';
import { keyOf } from './text.js';

/** The flags that mean the same in both commands. */
export const signingFlags: FlagTable = {
  'CA FILE': 'Sign as the CA that has this certificate',
  'CAkey FILE': "The CA's private key, as a file or URI; by default in the file of -CA",
  'days DAYS': 'How long a new certificate is valid; 30 by default',
  'not_before TIME': 'The start of its validity: [CC]YYMMDDHHMMSSZ or today',
  'not_after TIME': 'The end of its validity, in place of -days',
  'set_serial NUMBER': 'Its serial number, in decimal or after 0x; random by default',
  'copy_extensions none|copy|copyall': "Whether to take the input's extensions, which its sender chose",
  'sigopt KEY:VALUE': 'A param of the signature, such as rsa_padding_mode:pss; may be repeated',
  'vfyopt KEY:VALUE': "A param for checking a request's signature; may be repeated",
};

/** The key that signs, and its certificate if it is a CA's. */
export interface Signer {
  readonly key: Key;
  readonly certificate?: CertificateFields | undefined;
  /** The digest to use if no flag names one. */
  readonly digest?: string | undefined;
}

/** What a new certificate or request is to say. */
export interface Order {
  readonly scope: ValueScope;
  readonly subject: Uint8Array;
  readonly publicKey: PublicKeyInfo;
  /** The extensions that are taken from the input. */
  readonly copied: readonly Extension[];
  /** Groups of lines that add extensions, or replace earlier ones. */
  readonly sections: readonly (readonly ExtensionLine[])[];
}

/** What a new certificate is to say. */
export interface CertificateOrder extends Order, Pick<CertificateFields, 'serialNumber' | 'notBefore' | 'notAfter'> {
  /** The version if it gets no extensions. */
  readonly version: number;
  /** By default the CA's subject, or else its own. */
  readonly issuer?: Uint8Array | undefined;
}

export async function publicKeyInfoOf(
  invocation: Invocation,
  key: Key,
  { parser }: ValueScope,
): Promise<PublicKeyInfo> {
  const form = {
    selection: 'public',
    output: 'DER',
    structure: 'SubjectPublicKeyInfo',
    query: invocation.query,
  } as const;
  return parser.whole(await key.encodeAsync(form), readPublicKeyInfo);
}

/** Loads the certificate of `-CA` and the key of `-CAkey`, and throws unless they belong together. */
export async function loadAuthority(invocation: Invocation, password: Password): Promise<Signer> {
  const { args } = invocation;
  const certificate = await loadCertificate(invocation, args.text('CA'), password);
  const key = await loadKey(invocation, { from: args.text('CAkey') ?? args.text('CA'), part: 'private', password });
  if (await (await keyOf(invocation, certificate)).matchesAsync(key)) return { key, certificate };
  throw new ProvenderError('ERR_KEY_MISMATCH', "the CA's certificate and the CA's private key do not match.");
}

function timeFlag(args: Arguments, flag: string, now: Date): Date | undefined {
  const text = args.text(flag);
  if (text === undefined || text === 'today') return text ? now : undefined;
  const time =
    /^(\d\d)?\d{12}Z$/.test(text) && parseTime(text.length === 15 ? text : (text < '50' ? '20' : '19') + text);
  if (!time) throw usageError(`-${flag} takes [CC]YYMMDDHHMMSSZ or today, not ${quote(text)}.`);
  return time;
}

/** Returns the validity that `-days`, `-not_before` and `-not_after` ask for. As in OpenSSL, days count from now. */
export async function validityFlags(
  invocation: Invocation,
  fewestDays: number,
): Promise<{ notBefore: Date; notAfter: Date }> {
  const { args } = invocation;
  const days = args.text('days') ?? '30';
  if (!/^[-+]?\d+$/.test(days) || Number(days) < fewestDays) {
    throw usageError(`-days must be a whole number from ${fewestDays} up, not ${quote(days)}.`);
  }
  const now = new Date(Math.floor(Date.now() / 1000) * 1000);
  const [notBefore = now, stated] = [timeFlag(args, 'not_before', now), timeFlag(args, 'not_after', now)];
  if (stated) await invocation.warnIgnored(['days'], 'with -not_after');
  const notAfter = stated ?? new Date(now.getTime() + Number(days) * 86_400_000);
  if (!(notAfter.getUTCFullYear() <= 9999)) throw usageError(`-days ${days} would end after the year 9999.`);
  if (notAfter < notBefore && args.has('not_before', 'not_after'))
    throw usageError('the validity ends before it starts.');
  return { notBefore, notAfter };
}

/** Returns the params of `-sigopt` or `-vfyopt`. Their types depend on the provider, so a signature is started first. */
async function signatureParams(
  invocation: Invocation,
  key: Key,
  purpose: SignaturePurpose,
): Promise<Param[] | undefined> {
  const options = invocation.args.all(purpose === 'sign' ? 'sigopt' : 'vfyopt');
  if (options.length === 0) return undefined;
  const ctx = invocation.own(await key.newSignatureCtxAsync(purpose, [], invocation.query));
  return paramsFromText(ctx.settableParams(), options, `a signature with this ${key.type} key`);
}

/** Returns whether a key, by default the input's own, signed the input. */
export async function isSignedBy(invocation: Invocation, signed: Signed, given?: Key): Promise<boolean> {
  const key = given ?? (await keyOf(invocation, signed));
  return verifySignatureAsync(signed, key, {
    params: await signatureParams(invocation, key, 'verify'),
    query: invocation.query,
  });
}

async function signingOptions(invocation: Invocation, { key, digest }: Signer): Promise<SigningOptions> {
  const { args, query } = invocation;
  const mandatory =
    findParam(key.gettableParams(), 'mandatory-digest') && key.getParams(['mandatory-digest'])['mandatory-digest'];
  const takesNone = mandatory === '' || mandatory === 'UNDEF';
  if (takesNone && args.algorithm && !args.has('fingerprint')) {
    await invocation.warn(`-${args.algorithm} has no effect, since ${key.type} keys sign with no separate digest.`);
  }
  return {
    digest: takesNone ? undefined : (args.algorithm ?? digest),
    params: await signatureParams(invocation, key, 'sign'),
    query,
  };
}

/** Returns the usual identifier of a key: RFC 5280, 4.2.1.2, method 1. */
export async function keyIdOf(invocation: Invocation, { bytes }: PublicKeyInfo): Promise<Uint8Array> {
  return (await invocation.fetch(Digest, 'SHA1')).digestAsync(bytes);
}

export async function makeRequest(
  invocation: Invocation,
  order: Order,
  signer: Signer,
  attributes: readonly RequestAttribute[] = [],
): Promise<RequestFields> {
  const draft = new Draft(order.subject, await keyIdOf(invocation, order.publicKey), order.scope);
  draft.copy(order.copied);
  for (const lines of order.sections) draft.add(lines);
  const contents = { subject: draft.subject, publicKey: order.publicKey.der, extensions: draft.extensions, attributes };
  return decodeRequest(
    await signRequestAsync(signer.key, contents, await signingOptions(invocation, signer)),
    order.scope.parser,
  );
}

/** Makes a certificate. As in OpenSSL 3.0, one with extensions also gets key identifiers, and one without is version 1. */
export async function makeCertificate(
  invocation: Invocation,
  order: CertificateOrder,
  signer: Signer,
): Promise<CertificateFields> {
  const { scope, subject, publicKey, serialNumber, notBefore, notAfter } = order;
  const { certificate } = signer;
  const keyId = await keyIdOf(invocation, publicKey);
  const signerId = await keyIdOf(invocation, await publicKeyInfoOf(invocation, signer.key, scope));
  const isSubjectKey = Buffer.compare(keyId, signerId) === 0;
  if (!certificate && !isSubjectKey)
    await invocation.warn("the signing key is not the certificate's own, so it is not self-signed.");
  const draft = new Draft(subject, keyId, scope, {
    certificate,
    keyId: signerId,
    isSubjectKey,
    issuer: certificate?.issuer.der ?? order.issuer ?? subject,
    serialNumber: certificate?.serialNumber ?? serialNumber,
  });
  draft.copy(order.copied);
  for (const lines of order.sections) draft.add(lines);
  const hasExtensions = draft.extensions.length > 0;
  if (hasExtensions) draft.addKeyIdentifiers();
  const contents = {
    version: hasExtensions ? 3 : order.version,
    serialNumber,
    issuer: order.issuer ?? certificate?.subject.der ?? draft.subject,
    notBefore,
    notAfter,
    subject: draft.subject,
    publicKey: publicKey.der,
    extensions: draft.extensions,
  };
  return decodeCertificate(
    await signCertificateAsync(signer.key, contents, await signingOptions(invocation, signer)),
    scope.parser,
  );
}
