// The ways in which `x509` gets its result: as it was read, signed again, or made from a request or from nothing.
import { type Key, ProvenderError } from '@provender/core';
import type { CertificateFields, Extension, RequestFields, Signed } from '@provender/x509';
import { ExtensionOid, randomSerialNumber } from '@provender/x509/structures';
import { parseInteger, sectionOf, type ValueScope } from '../../certificates/config-values.js';
import type { ExtensionLine } from '../../certificates/draft.js';
import { loadCertificate, loadRequest, readOneFromStdin } from '../../certificates/files.js';
import { nameLine } from '../../certificates/name-text.js';
import { nextSerial } from '../../certificates/serial-file.js';
import {
  isSignedBy,
  loadAuthority,
  makeCertificate,
  makeRequest,
  type Order,
  publicKeyInfoOf,
  validityFlags,
} from '../../certificates/signing.js';
import { parseSubject } from '../../certificates/subject.js';
import type { TextStyle } from '../../certificates/text.js';
import { isStdin } from '../../invocation/files.js';
import type { Invocation } from '../../invocation/invocation.js';
import { type Password, passwordFrom } from '../../invocation/passwords.js';
import { usageError } from '../../io/failure.js';
import { isUri, loadKey } from '../../keys/load.js';

/** The certificate that is printed, and with `-x509toreq` the request that is written in its place. */
export interface Result {
  readonly certificate: CertificateFields;
  readonly request?: RequestFields;
  /** The bytes that the input certificate was read from, unless it came from a URI. */
  readonly file: Buffer | undefined;
}

/** Flags that change a certificate, and so would break its signature unless it is signed again. */
const CHANGES = [
  'subj',
  'set_subject',
  'set_issuer',
  'force_pubkey',
  'set_serial',
  'not_before',
  'not_after',
  'days',
  'extfile',
  'clrext',
  'sigopt',
];
const KEY_IDENTIFIERS: readonly string[] = [ExtensionOid.subjectKeyIdentifier, ExtensionOid.authorityKeyIdentifier];

async function checkFlags(invocation: Invocation): Promise<void> {
  const { args } = invocation;
  const hasKey = args.has('key', 'signkey');
  if (args.has('new')) args.forbid(['in', 'req'], 'cannot be used with -new');
  if (args.has('new') && !args.has('subj', 'set_subject')) throw usageError('-new needs a subject: give -subj.');
  if (args.has('new') && !hasKey && !args.has('force_pubkey')) throw usageError('-new needs -key or -force_pubkey.');
  if (args.has('CA')) args.forbid(['key', 'signkey', 'x509toreq'], 'cannot be used with -CA');
  else await invocation.warnIgnored(['CAkey', 'CAserial', 'CAcreateserial'], 'without -CA');
  if (args.has('preserve_dates'))
    args.forbid(['days', 'not_before', 'not_after'], 'cannot be used with -preserve_dates');
  if (args.has('req', 'new')) await invocation.warnIgnored(['preserve_dates'], 'with -req or -new');
  if (args.has('x509toreq')) args.forbid(['req', 'new'], 'cannot be used with -x509toreq');
  if (!args.has('req', 'x509toreq')) await invocation.warnIgnored(['copy_extensions'], 'without -req or -x509toreq');
  else if (/^copy/.test(args.text('copy_extensions') ?? ''))
    args.forbid(['clrext'], 'cannot be used with -copy_extensions');
  if (!args.has('extfile')) await invocation.warnIgnored(['extensions'], 'without -extfile');
  if (hasKey || args.has('CA')) return;
  args.forbid(['req', 'new', 'x509toreq'], 'needs a key to sign with: give -key, or -CA and -CAkey');
  await invocation.warnIgnored(CHANGES, 'without -key or -CA to sign the certificate again');
}

/** Reads the request of `-req`, and throws unless its own key signed it. */
async function checkedRequest(invocation: Invocation, { objects, names }: TextStyle): Promise<RequestFields> {
  const request = await loadRequest(invocation, invocation.args.text('in'));
  if (!(await isSignedBy(invocation, request))) {
    throw new ProvenderError('ERR_SIGNATURE_INVALID', 'Certificate request self-signature did not match the contents');
  }
  await invocation.stderr.write(
    `Certificate request self-signature ok\n${nameLine('subject', request.subject, objects, names)}`,
  );
  return request;
}

/** Returns the extensions that `-ext` names, by default all. */
export function chosenExtensions(
  { args }: Invocation,
  { extensions }: Signed,
  { objects }: Pick<TextStyle, 'objects'>,
): Extension[] {
  const names = args
    .text('ext')
    ?.split(',')
    .map((name) => name.trim());
  return extensions.filter(({ oid }) => !names || names.includes(objects.short(oid)) || names.includes(oid));
}

function extensionFileLines({ args }: Invocation, { config }: ValueScope): readonly ExtensionLine[] {
  if (!config) return [];
  const name = args.text('extensions') ?? config.get('default', 'extensions') ?? 'default';
  return sectionOf(config, name);
}

function nameFlag({ args }: Invocation, scope: ValueScope, ...flags: string[]): Uint8Array | undefined {
  const flag = args.last(...flags);
  return flag === undefined ? undefined : parseSubject(args.text(flag) as string, flag, scope.encoding);
}

async function orderFrom(
  invocation: Invocation,
  scope: ValueScope,
  input: Signed | undefined,
  key: Key | undefined,
): Promise<Order> {
  const { args } = invocation;
  const forced = args.text('force_pubkey');
  const subjectKey = forced === undefined ? key : await loadKey(invocation, { from: forced, part: 'public' });
  const publicKey = subjectKey ? await publicKeyInfoOf(invocation, subjectKey, scope) : (input as Signed).publicKeyInfo;
  const isCopied = args.has('req', 'x509toreq')
    ? /^copy/.test(args.text('copy_extensions') ?? '')
    : !args.has('clrext');
  // An identifier of a key that is being replaced would mislead whoever builds a chain.
  const keepsKey = input && Buffer.compare(publicKey.der, input.publicKeyInfo.der) === 0;
  const isStale = ({ oid }: Extension): boolean =>
    KEY_IDENTIFIERS.includes(oid) &&
    (args.has('x509toreq') || !keepsKey || (args.has('CA') && oid === KEY_IDENTIFIERS[1]));
  const copied =
    input && isCopied ? chosenExtensions(invocation, input, scope.encoding).filter((each) => !isStale(each)) : [];
  const subject = nameFlag(invocation, scope, 'subj', 'set_subject') ?? (input as Signed).subject.der;
  return { scope, subject, publicKey, copied, sections: [extensionFileLines(invocation, scope)] };
}

async function sign(
  invocation: Invocation,
  order: Order,
  old: CertificateFields | undefined,
  key: Key | undefined,
  password: Password,
) {
  const { args } = invocation;
  const signer = key ? { key } : await loadAuthority(invocation, password);
  if (old && !key && !(await isSignedBy(invocation, old))) {
    throw new ProvenderError(
      'ERR_SIGNATURE_INVALID',
      'a CA signs only a request or a self-signed certificate, and this is neither.',
    );
  }
  const stated = args.text('set_serial');
  const next = key || stated !== undefined ? undefined : await nextSerial(invocation);
  const serialNumber =
    stated === undefined
      ? ((next ?? old)?.serialNumber ?? randomSerialNumber(await invocation.context()))
      : parseInteger(stated);
  const { notBefore, notAfter } = old && args.has('preserve_dates') ? old : await validityFlags(invocation, -1);
  const issuer = nameFlag(invocation, order.scope, 'set_issuer');
  const version = old?.version ?? 1;
  const certificate = await makeCertificate(
    invocation,
    { ...order, version, serialNumber, issuer, notBefore, notAfter },
    signer,
  );
  // The number is recorded before the certificate is written, so that no failure can lead to its reuse.
  await next?.save();
  return certificate;
}

async function readCertificateFile(invocation: Invocation): Promise<Buffer | undefined> {
  const { args } = invocation;
  const from = args.text('in');
  if (args.has('req', 'new') || isUri(invocation, from)) return undefined;
  // A key may follow the certificate on standard input, so a command that signs reads all of it.
  return isStdin(from) && !args.has('key', 'signkey', 'CA') ? readOneFromStdin(invocation) : invocation.readAll(from);
}

export async function produce(invocation: Invocation, scope: ValueScope, style: TextStyle): Promise<Result> {
  const { args } = invocation;
  await checkFlags(invocation);
  const password = await passwordFrom(invocation, 'passin');
  const request = args.has('req') ? await checkedRequest(invocation, style) : undefined;
  const file = await readCertificateFile(invocation);
  const old = args.has('req', 'new') ? undefined : await loadCertificate(invocation, args.text('in'), password, file);
  const keyFlag = args.last('key', 'signkey');
  if (old && !keyFlag && !args.has('CA')) return { certificate: old, file };
  const key = keyFlag ? await loadKey(invocation, { from: args.text(keyFlag), part: 'private', password }) : undefined;
  const order = await orderFrom(invocation, scope, request ?? old, key);
  if (old && key && args.has('x509toreq'))
    return { certificate: old, request: await makeRequest(invocation, order, { key }), file };
  return { certificate: await sign(invocation, order, old, key, password), file };
}
