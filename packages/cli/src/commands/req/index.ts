import { der } from '@provender/asn1';
import { Digest, type Key, ProvenderError, parseConfig } from '@provender/core';
import { quote } from '@provender/core/provider';
import type { RequestFields, Signed } from '@provender/x509';
import { decodeRequest, encodeRequestInfo, Parser, randomSerialNumber } from '@provender/x509/structures';
import { parseInteger, sectionOf, type ValueScope } from '../../certificates/config-values.js';
import type { ExtensionLine } from '../../certificates/draft.js';
import { loadRequest, writeSigned } from '../../certificates/files.js';
import { nameLine } from '../../certificates/name-text.js';
import { Objects } from '../../certificates/objects.js';
import {
  isSignedBy,
  loadAuthority,
  makeCertificate,
  makeRequest,
  publicKeyInfoOf,
  signingFlags,
  validityFlags,
} from '../../certificates/signing.js';
import { parseStringMask, parseSubject } from '../../certificates/subject.js';
import {
  certificateText,
  modulusLine,
  publicKeyPem,
  requestText,
  type TextStyle,
  textStyle,
} from '../../certificates/text.js';
import { inOutFlags } from '../../flags/shared.js';
import type { Invocation } from '../../invocation/invocation.js';
import type { Password } from '../../invocation/passwords.js';
import { usageError } from '../../io/failure.js';
import { loadKey } from '../../keys/load.js';
import type { Command } from '../command.js';
import { generateKey, passwordOf, saveKey } from './key.js';
import { readSettings, type Settings } from './settings.js';
import { configuredAttributes, configuredSubject } from './subject.js';

export const req: Command = {
  summary: 'Make or print a certificate request, or make a certificate',
  anyFlag: 'digest',
  flags: {
    ...inOutFlags,
    'inform PEM|DER': "The input's format, which is detected anyway",
    'outform PEM|DER': "The output's format; PEM by default",
    new: 'Make a request, with a new key unless -key is given',
    x509: 'Make a certificate, self-signed unless -CA is given',
    x509v1: "As -x509, but without the config's x509_extensions",
    'key FILE': 'The private key, as a file or URI',
    'keyform PEM|DER|P12': "The key's format, which is detected anyway",
    'passin SOURCE': 'The pass phrase of -key and -CAkey',
    'newkey TYPE': 'Generate a key: rsa:BITS, ec, ed25519, ML-DSA-65, param:FILE and so on',
    'pkeyopt KEY:VALUE': 'A param of the generation, such as ec_paramgen_curve:P-256; may be repeated',
    'keyout FILE': 'Write the private key here; privkey.pem by default',
    'passout SOURCE': 'The pass phrase for the new key',
    'cipher NAME': 'The cipher for the new key; AES-256-CBC by default',
    noenc: 'Do not encrypt the new key',
    nodes: 'The same as -noenc',
    'subj NAME': 'The subject, as /C=NL/O=Example/CN=example.com, in place of the prompts',
    utf8: 'Read the subject as UTF-8, not as Latin-1',
    'multivalue-rdn': 'Let + join attributes in -subj, which it always does',
    batch: "Take the prompts' defaults, and ask nothing",
    'config FILE': "The config file; by default OPENSSL_CONF, or else OpenSSL's stock settings",
    'section NAME': "The config's section; req by default",
    'extensions SECTION': "The config's section of extensions",
    'reqexts SECTION': 'The same as -extensions; with both, this one is for a request',
    'addext NAME=VALUE': 'An extension, such as subjectAltName=DNS:example.com; may be repeated',
    precert: 'Add the poison extension of Certificate Transparency',
    ...signingFlags,
    verify: "Check the request's signature",
    text: 'Print it as text',
    'reqopt OPTIONS': 'What -text leaves out, such as no_pubkey,no_sigdump',
    'nameopt OPTIONS': 'How names are printed, such as RFC2253 or multiline',
    subject: 'Print the subject',
    pubkey: 'Print the public key',
    modulus: 'Print the RSA modulus',
    noout: 'Do not write the request or certificate',
    newhdr: 'Label the PEM block NEW CERTIFICATE REQUEST',
    verbose: 'Say what is being generated',
    quiet: 'Print no status, which is the default',
  },
  unsupported: { keygen_engine: 'there are no engines; use -provider' },
  run,
};

/** All that one run has read before it makes anything. */
interface Job {
  readonly invocation: Invocation;
  readonly settings: Settings;
  readonly scope: ValueScope;
  readonly password: Password;
  /** The DER of `-subj`. */
  readonly subject: Uint8Array | undefined;
  readonly digest: string | undefined;
}

const CERTIFICATE_FLAGS = ['days', 'not_before', 'not_after', 'set_serial', 'copy_extensions', 'precert'];

/** Returns the lines of the config's section of extensions, and then those of `-addext` and `-precert`. */
function extensionSections({ invocation, settings }: Job, isCertificate: boolean): ExtensionLine[][] {
  const { args, io, warn } = invocation;
  const [own, other] = isCertificate ? ['extensions', 'reqexts'] : ['reqexts', 'extensions'];
  const usual = args.has('x509v1') ? undefined : settings.get(isCertificate ? 'x509_extensions' : 'req_extensions');
  const section = args.text(own) ?? args.text(other) ?? usual;
  const added = args.all('addext').flatMap((text) => {
    // As in OpenSSL, the value has a config's quotes, escapes and comments.
    const lines = text.includes('=')
      ? parseConfig(text, { fileName: '-addext', environment: io.env, onWarning: warn }).section('default')
      : [];
    if (!lines?.length) throw usageError(`-addext takes NAME=VALUE, not ${quote(text)}.`);
    return lines;
  });
  const twice = added.find(({ name }, index) => added.findIndex((line) => line.name === name) < index);
  if (twice) throw usageError(`-addext gives ${quote(twice.name)} twice. Join the values with a comma.`);
  const poison = isCertificate && args.has('precert') ? [{ name: 'ct_precert_poison', value: 'critical,NULL' }] : [];
  return [section === undefined ? [] : sectionOf(settings.config, section), added, poison];
}

/** Loads or generates the subject's key, and writes it out if it is new or `-keyout` asks. */
async function obtainKey({ invocation, settings, password }: Job, isNew: boolean): Promise<Key | undefined> {
  const { args } = invocation;
  const from = args.text('key');
  if (from === undefined && !isNew) return void (await invocation.warnIgnored(['keyout', 'pkeyopt'], 'without a key'));
  if (from !== undefined) await invocation.warnIgnored(['newkey', 'pkeyopt'], 'with -key');
  const key = await (from === undefined
    ? generateKey(invocation, settings)
    : loadKey(invocation, { from, part: 'private', password }));
  if (from === undefined || args.has('keyout')) await saveKey(invocation, settings, key);
  return key;
}

async function newRequest(job: Job, key: Key, sections: ExtensionLine[][]): Promise<Signed> {
  const { invocation, settings, scope, digest } = job;
  const subject = job.subject ?? (await configuredSubject(invocation, settings, scope.encoding));
  const attributes = job.subject ? [] : await configuredAttributes(invocation, settings, scope.encoding);
  const publicKey = await publicKeyInfoOf(invocation, key, scope);
  return makeRequest(invocation, { scope, subject, publicKey, copied: [], sections }, { key, digest }, attributes);
}

async function requireSigned(invocation: Invocation, request: RequestFields, key?: Key): Promise<void> {
  if (await isSignedBy(invocation, request, key)) return;
  throw new ProvenderError('ERR_SIGNATURE_INVALID', 'Certificate request self-signature verify failure');
}

async function newCertificate(
  job: Job,
  key: Key | undefined,
  request: RequestFields | undefined,
  sections: ExtensionLine[][],
): Promise<Signed> {
  const { invocation, settings, scope, digest } = job;
  const { args } = invocation;
  if (!key && !args.has('CA')) throw usageError('give the key that signs with -key, or with -CA and -CAkey.');
  const signer = args.has('CA') ? await loadAuthority(invocation, job.password) : { key: key as Key };
  if (request) await requireSigned(invocation, request);
  if (request?.extensions.length && !args.has('copy_extensions')) {
    await invocation.warn("the request's extensions are left out. To keep them, add -copy_extensions copy.");
  }
  const serial = args.text('set_serial');
  const order = {
    scope,
    version: 1,
    serialNumber: serial === undefined ? randomSerialNumber(await invocation.context()) : parseInteger(serial),
    subject: job.subject ?? request?.subject.der ?? (await configuredSubject(invocation, settings, scope.encoding)),
    ...(await validityFlags(invocation, 1)),
    publicKey: request?.publicKeyInfo ?? (await publicKeyInfoOf(invocation, key as Key, scope)),
    copied: request && /^copy/.test(args.text('copy_extensions') ?? '') ? request.extensions : [],
    sections,
  };
  return makeCertificate(invocation, order, { ...signer, digest });
}

/** Gives a request the subject of `-subj`. Without a key to sign it again, the old signature stays, as in OpenSSL. */
async function withSubject(
  job: Job,
  request: RequestFields,
  subject: Uint8Array,
  key: Key | undefined,
): Promise<Signed> {
  const { invocation, scope, digest } = job;
  const { publicKeyInfo: publicKey, extensions, attributes, signatureAlgorithm, signature } = request;
  if (key) {
    await requireSigned(invocation, request, key);
    return makeRequest(
      invocation,
      { scope, subject, publicKey, copied: extensions, sections: [] },
      { key, digest },
      attributes,
    );
  }
  await invocation.warn('the signature does not cover the new subject. To sign the request again, add -key.');
  const info = encodeRequestInfo({ subject, publicKey: publicKey.der, extensions, attributes });
  return decodeRequest(der.sequence(info, signatureAlgorithm.der, der.bitString(signature)), scope.parser);
}

async function produce(job: Job): Promise<Signed> {
  const { invocation } = job;
  const { args } = invocation;
  const isCertificate = args.has('x509', 'x509v1', 'CA');
  const isNew = args.has('new', 'newkey', 'precert') || (isCertificate && !args.has('in'));
  if (isCertificate) await validityFlags(invocation, 1);
  else await invocation.warnIgnored(CERTIFICATE_FLAGS, 'without -x509');
  if (!args.has('CA')) await invocation.warnIgnored(['CAkey'], 'without -CA');
  if (isNew) await invocation.warnIgnored(['in'], 'when a new request is made');
  else if (!isCertificate) await invocation.warnIgnored(['addext', 'extensions', 'reqexts'], 'without -new or -x509');
  const sections = isNew || isCertificate ? extensionSections(job, isCertificate) : [];
  const key = await obtainKey(job, isNew);
  const request = isNew ? undefined : await loadRequest(invocation, args.text('in'));
  let result: Signed;
  if (isCertificate) result = await newCertificate(job, key, request, sections);
  else if (!request) result = await newRequest(job, key as Key, sections);
  else result = job.subject ? await withSubject(job, request, job.subject, key) : request;
  if (args.has('verify')) {
    if (result.kind === 'request') await requireSigned(invocation, result, key);
    await invocation.stderr.write('Certificate request self-signature verify OK\n');
  }
  return result;
}

async function print(invocation: Invocation, result: Signed, style: TextStyle): Promise<void> {
  const { args } = invocation;
  if (args.has('noout') && !args.has('pubkey', 'text', 'subject', 'modulus')) return;
  const output = invocation.output();
  if (args.has('pubkey')) await output.write(await publicKeyPem(invocation, result));
  if (args.has('text')) {
    await output.write(
      await (result.kind === 'request'
        ? requestText(invocation, result, style)
        : certificateText(invocation, result, style)),
    );
  }
  if (args.has('subject')) await output.write(nameLine('subject', result.subject, style.objects, style.names));
  if (args.has('modulus')) await output.write(await modulusLine(invocation, result));
  if (!args.has('noout')) await writeSigned(invocation, output, result);
}

async function run(invocation: Invocation): Promise<void> {
  const { args, warn } = invocation;
  const settings = await readSettings(invocation);
  const objects = new Objects(settings.config);
  const style = textStyle(invocation, objects);
  if (args.algorithm) await invocation.fetch(Digest, args.algorithm);
  const isUtf8 = args.has('utf8') || settings.get('utf8') === 'yes';
  const encoding = { objects, isUtf8, tags: parseStringMask(settings.get('string_mask')), warn };
  const subject = args.text('subj');
  const job = {
    invocation,
    settings,
    scope: { config: settings.config, parser: new Parser(await invocation.context()), encoding },
    password: await passwordOf(invocation, 'passin', settings.get('input_password')),
    subject: subject === undefined ? undefined : parseSubject(subject, 'subj', encoding),
    digest: settings.get('default_md') === 'default' ? undefined : settings.get('default_md'),
  };
  await print(invocation, await produce(job), style);
}
