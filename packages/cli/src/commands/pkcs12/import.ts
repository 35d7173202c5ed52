import { readAsn1, readSequence, Tag, writePem } from '@provender/asn1';
import { Digest, isProvenderError, Key } from '@provender/core';
import {
  describeScheme,
  type Pkcs12,
  type Pkcs12Attribute,
  type Pkcs12Bag,
  type Pkcs12Mac,
  readPkcs12,
} from '@provender/provider-encoder/pkcs12';
import { certificateNames, decodeString } from '../../asn1/names.js';
import { nameOfObject, objectNames } from '../../asn1/objects.js';
import type { Invocation } from '../../invocation/invocation.js';
import { askPassword, type Password, passwordFrom } from '../../invocation/passwords.js';
import { hex, lines, printable } from '../../io/text.js';
import { cipherFlag, writeKey } from '../../keys/write.js';

type Names = ReadonlyMap<string, string>;

function valueText(encoded: Uint8Array, names: Names): string {
  const value = readAsn1(encoded, { ber: true }).element();
  const spaced = (bytes: Uint8Array): string => hex(bytes).toUpperCase().replace(/../g, '$& ');
  if (value.tag === Tag.BMP_STRING || value.tag === Tag.UTF8_STRING) return printable(decodeString(value));
  if (value.tag === Tag.OID) return nameOfObject(names, readAsn1(encoded).oid());
  if (value.tag === Tag.OCTET_STRING) return spaced(value.content);
  return value.tag === Tag.BIT_STRING ? spaced(value.content.subarray(1)) : `<Unsupported tag ${value.tagNumber}>`;
}

function attributeText(title: string, attributes: readonly Pkcs12Attribute[], names: Names): string {
  if (attributes.length === 0) return `${title}: <No Attributes>\n`;
  const row = ({ oid, values }: Pkcs12Attribute): string =>
    `    ${nameOfObject(names, oid)}: ${values.length > 0 ? values.map((value) => valueText(value, names)).join('\n') : '<No Values>'}`;
  return lines([title, ...attributes.map(row)]);
}

/** Returns the attributes of a PrivateKeyInfo: RFC 5958, 2. */
function keyAttributes(info: Uint8Array): Pkcs12Attribute[] {
  const fields = readSequence(info, { ber: true });
  for (let skipped = 0; skipped < 3; skipped++) fields.element();
  const attributes: Pkcs12Attribute[] = [];
  for (const all = fields.optionalExplicit(0); all && !all.done; ) {
    const attribute = all.sequence();
    const [oid, set, values] = [attribute.oid(), attribute.set(), [] as Uint8Array[]];
    while (!set.done) values.push(set.element().encoding);
    attributes.push({ oid, values });
  }
  return attributes;
}

async function macText(
  invocation: Invocation,
  { digest, derivation, value }: Pkcs12Mac,
  names: Names,
): Promise<string> {
  const oid = (await invocation.fetch(Digest, digest)).names.find((name) => names.has(name));
  return lines([
    `MAC: ${derivation.kdf === 'PBKDF2' ? 'PBMAC1 using PBKDF2' : (names.get(oid ?? '') ?? digest)}, Iteration ${derivation.iterations}`,
    `MAC length: ${value.length}, salt length: ${derivation.salt.length}`,
  ]);
}

function bagText({ type, oid, encryption }: Pkcs12Bag, names: Names): string {
  if (type === 'key') return encryption ? `Shrouded Keybag: ${describeScheme(encryption)}` : 'Key bag';
  return type === 'certificate' ? 'Certificate bag' : `Warning unsupported bag type: ${nameOfObject(names, oid)}`;
}

/** Reads the PKCS#12 file. It tries the empty password before it prompts. */
async function open(invocation: Invocation, flag: string, password: Password): Promise<Pkcs12> {
  const { args, query } = invocation;
  const [libctx, bytes] = [await invocation.context(), await invocation.readAll(args.text('in'))];
  const macPassphrase = args.has('twopass')
    ? await askPassword(invocation, flag, { info: 'the MAC', verify: false })
    : undefined;
  const only = args.has('nokeys', 'noout')
    ? 'certificates'
    : args.has('nocerts') && !args.has('info')
      ? 'keys'
      : undefined;
  const options = { query, macPassphrase, verifyMac: !args.has('nomacver'), only } as const;
  try {
    if (!args.has(flag)) return readPkcs12(libctx, bytes, options);
  } catch (error) {
    if (!isProvenderError(error, 'ERR_PASSPHRASE_REQUIRED')) throw error;
  }
  return readPkcs12(libctx, bytes, {
    ...options,
    passphrase: await password({ info: 'the PKCS#12 file', verify: false }),
  });
}

function isWanted({ args }: Invocation, { type, localKeyId }: Pkcs12Bag): boolean {
  if (type === 'key') return !args.has('nokeys', 'noout');
  return type === 'certificate' && !args.has('nocerts', 'noout', localKeyId ? 'cacerts' : 'clcerts');
}

export async function importPkcs12(invocation: Invocation): Promise<void> {
  const { args, query, stderr } = invocation;
  const chosen = await cipherFlag(invocation);
  const cipher = args.has('noenc', 'nodes') ? undefined : (chosen ?? 'AES-256-CBC');
  const flag = args.has('password') ? 'password' : 'passin';
  const passin = await passwordFrom(invocation, flag);
  const password = await passwordFrom(invocation, 'passout');
  const { mac, safes } = await open(invocation, flag, passin);
  const bags = safes.flatMap((safe) => safe.bags);
  for (const { der } of bags) if (der) invocation.secret(der);
  const names = objectNames();
  const output = invocation.output({ isSecret: bags.some((bag) => bag.type === 'key' && isWanted(invocation, bag)) });
  const inform = async (line: string) => args.has('info') && stderr.write(`${line}\n`);
  if (mac && args.has('info')) await stderr.write(await macText(invocation, mac, names));
  if (!mac && !args.has('nomacver')) await invocation.warn('the file has no MAC, so changes to it cannot be detected.');
  for (const safe of safes) {
    await inform(safe.encryption ? `PKCS7 Encrypted data: ${describeScheme(safe.encryption)}` : 'PKCS7 Data');
    for (const bag of safe.bags) {
      await inform(bagText(bag, names));
      if (!bag.der || !isWanted(invocation, bag)) continue;
      await output.write(attributeText('Bag Attributes', bag.attributes, names));
      if (bag.type === 'key') {
        const key = invocation.own(await Key.decodeAsync(await invocation.context(), bag.der, { query }));
        await output.write(attributeText('Key Attributes', keyAttributes(bag.der), names));
        await writeKey(invocation, output, key, { part: 'private', cipher, password });
      } else {
        const { subject, issuer } = certificateNames(bag.der, names);
        await output.write(`subject=${subject}\nissuer=${issuer}\n${writePem('CERTIFICATE', bag.der)}`);
      }
    }
  }
}
