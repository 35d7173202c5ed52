import { contextTag, der, readSequence, Tag } from '@provender/asn1';
import { Key, ProvenderError } from '@provender/core';
import {
  type PbeSettings,
  type Pkcs12Attribute,
  type Pkcs12Item,
  type WritePkcs12Options,
  writePkcs12,
} from '@provender/provider-encoder/pkcs12';
import type { Arguments } from '../../flags/arguments.js';
import type { Invocation } from '../../invocation/invocation.js';
import { askPassword, type Password, passwordFrom } from '../../invocation/passwords.js';
import { usageError } from '../../io/failure.js';
import { withElapsedTime } from '../../io/progress.js';
import { loadKey, storeOpener } from '../../keys/load.js';

const CSP_NAME = '1.3.6.1.4.1.311.17.1';
const LOCAL_KEY_SET = '1.3.6.1.4.1.311.17.2';
const KEY_USAGE = '2.5.29.15';
const JAVA_TRUST = '2.16.840.1.113894.746875.1.1';
const ANY_USAGE = '2.5.29.37.0';
/** `PKCS12_DEFAULT_ITER`. The programs that need `-legacy` are old, and may be slow or refuse more. */
const LEGACY_ITERATIONS = 2048;
const MAC_FLAGS = ['twopass', 'macalg', 'macsaltlen', 'pbmac1_pbkdf2', 'pbmac1_pbkdf2_md'];

async function certificatesIn(
  invocation: Invocation,
  from: string | undefined,
  password: Password,
): Promise<Uint8Array[]> {
  const found: Uint8Array[] = [];
  for await (const entry of await (await storeOpener(invocation, { from, password }))('certificate')) {
    if (entry.kind === 'certificate') found.push(entry.der);
  }
  if (found.length > 0) return found;
  throw new ProvenderError('ERR_FORMAT_UNKNOWN', 'the input holds no certificate. To store only a key, add -nocerts.');
}

/** Adds the key usage attribute to a PrivateKeyInfo. Windows reads from it whether the key may only sign. */
function withUsage(info: Uint8Array, flag: string): Uint8Array {
  const bits = der.element(Tag.BIT_STRING, flag === 'keyex' ? Uint8Array.of(4, 0x10) : Uint8Array.of(7, 0x80));
  const fields = readSequence(info);
  const [version, algorithm, key] = [fields.element(), fields.element(), fields.element()].map(
    ({ encoding }) => encoding,
  );
  return der.sequence(
    version,
    algorithm,
    key,
    der.element(contextTag(0), der.sequence(der.oid(KEY_USAGE), der.set(bits))),
  );
}

async function keyItem(invocation: Invocation, key: Key): Promise<Pkcs12Item> {
  const { args, query } = invocation;
  const info = invocation.secret(
    await key.encodeAsync({ selection: 'private', output: 'DER', structure: 'PrivateKeyInfo', query }),
  );
  const [usage, csp] = [args.last('keyex', 'keysig'), args.text('CSP')];
  const attributes: Pkcs12Attribute[] = args.has('LMK') ? [{ oid: LOCAL_KEY_SET, values: [] }] : [];
  if (csp !== undefined)
    attributes.push({ oid: CSP_NAME, values: [der.element(Tag.BMP_STRING, Buffer.from(csp, 'utf16le').swap16())] });
  return { der: usage ? invocation.secret(withUsage(info, usage)) : info, friendlyName: args.text('name'), attributes };
}

async function certifies({ query }: Invocation, certificate: Uint8Array, key: Key): Promise<boolean> {
  // An issuer may have a kind of key that the loaded providers lack.
  const subject = await Key.decodeAsync(key.libctx, certificate, { query }).catch(() => undefined);
  return subject?.matchesAsync(key) ?? false;
}

/** `-caname` names the certificates other than the key's own. */
async function certificateItems(
  invocation: Invocation,
  password: Password,
  key: Key | undefined,
): Promise<Pkcs12Item[]> {
  const { args } = invocation;
  const all = args.has('nocerts') ? [] : await certificatesIn(invocation, args.text('in'), password);
  if (args.has('certfile'))
    all.push(...(await certificatesIn(invocation, args.text('certfile'), await passwordFrom(invocation, 'passcerts'))));
  const attributes = args.has('jdktrust') ? [{ oid: JAVA_TRUST, values: [der.oid(ANY_USAGE)] }] : [];
  const names: (string | undefined)[] = args.all('caname');
  const matches = key && names.length > 0 ? await Promise.all(all.map((each) => certifies(invocation, each, key))) : [];
  if (matches.includes(true)) names.splice(matches.indexOf(true), 0, undefined);
  return all.map((certificate, index) => ({ der: certificate, friendlyName: names[index], attributes }));
}

function protection(args: Arguments): WritePkcs12Options {
  const isLegacy = args.has('legacy');
  const iterationsUnless = (flag: string): number | undefined =>
    args.last('iter', flag) === flag ? 1 : (args.number('iter') ?? (isLegacy ? LEGACY_ITERATIONS : undefined));
  const scheme = (cipher: string | undefined): PbeSettings | false =>
    cipher !== 'NONE' && { cipher, iterations: iterationsUnless('noiter') };
  const ownChoice = args.last('certpbe', 'descert') === 'descert' ? 'PBE-SHA1-3DES' : args.text('certpbe');
  return {
    keyEncryption: scheme(args.text('keypbe') ?? (isLegacy ? 'PBE-SHA1-3DES' : undefined)),
    certificateEncryption: scheme(ownChoice ?? (args.has('nomac') ? 'NONE' : isLegacy ? 'PBE-SHA1-RC2-40' : undefined)),
    mac: !args.has('nomac') && {
      digest: args.text('macalg') ?? (isLegacy ? 'SHA1' : undefined),
      iterations: iterationsUnless('nomaciter'),
      saltLength: args.number('macsaltlen'),
      pbmac1: args.has('pbmac1_pbkdf2'),
      prf: args.has('pbmac1_pbkdf2') ? args.text('pbmac1_pbkdf2_md') : undefined,
    },
  };
}

export async function exportPkcs12(invocation: Invocation): Promise<void> {
  const { args, query } = invocation;
  if (args.has('noout') || (args.has('nokeys') && args.has('nocerts'))) throw usageError('there is nothing to export.');
  if (args.has('nomac')) await invocation.warnIgnored(MAC_FLAGS, 'with -nomac');
  else if (!args.has('pbmac1_pbkdf2')) await invocation.warnIgnored(['pbmac1_pbkdf2_md'], 'without -pbmac1_pbkdf2');
  const passin = await passwordFrom(invocation, 'passin');
  const passout = await passwordFrom(invocation, args.has('password') ? 'password' : 'passout');
  const from = args.text('inkey') ?? args.text('in');
  const request = { from, part: 'private', password: passin, isCopied: true } as const;
  const own = args.has('nokeys') ? undefined : await loadKey(invocation, request);
  const key = own && (await keyItem(invocation, own));
  const certificates = await certificateItems(invocation, passin, own);
  const macPassphrase = args.has('twopass')
    ? await askPassword(invocation, 'passout', { info: 'the MAC', verify: true })
    : undefined;
  const passphrase = await passout({ info: 'the new PKCS#12 file', verify: true });
  const libctx = await invocation.context();
  const options = {
    ...protection(args),
    passphrase,
    macPassphrase: args.has('nomac') ? undefined : macPassphrase,
    query,
  };
  const bytes = await withElapsedTime(invocation.io.stderr, 'Deriving keys', () =>
    writePkcs12(libctx, { key, certificates }, options),
  );
  await invocation.output({ isSecret: key !== undefined }).write(invocation.secret(bytes));
}
