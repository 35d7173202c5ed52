// Writers of the key formats that the project only reads, for its tests and its fuzzer.
import { createCipheriv, createHash } from 'node:crypto';
import { bigintToBytes, bitLength, bytesToBigint, der } from '@provender/asn1';

const join = (...parts: Uint8Array[]): Buffer => Buffer.concat(parts);
const uint = (value: number, size = 4): Uint8Array => bigintToBytes(BigInt(value), size);
const sized = (value: Uint8Array | string, size = 4): Buffer =>
  join(uint(Buffer.byteLength(value), size), Buffer.from(value));
const hash = (name: string, ...parts: Uint8Array[]): Buffer =>
  createHash(name)
    .update(join(...parts))
    .digest();
const characters = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();

/** Protects a PrivateKeyInfo as JKS does. */
export function jksProtected(key: Uint8Array, passphrase: string): Uint8Array {
  const [pass, salt] = [characters(passphrase), Buffer.alloc(20, 7)];
  let block: Uint8Array = salt;
  const body = Uint8Array.from(key, (byte, at) => {
    if (at % 20 === 0) block = hash('sha1', pass, block);
    return byte ^ block[at % 20];
  });
  const algorithm = der.sequence(der.oid('1.3.6.1.4.1.42.2.17.1.1'), der.nullValue());
  return der.sequence(algorithm, der.octetString(join(salt, body, hash('sha1', pass, key))));
}

/** Protects a PrivateKeyInfo as JCEKS does, with one iteration. */
export function jceksProtected(key: Uint8Array, passphrase: string): Uint8Array {
  const salt = Buffer.from('saltSALT');
  const secret = join(...[0, 4].map((at) => hash('md5', salt.subarray(at, at + 4), Buffer.from(passphrase))));
  const cipher = createCipheriv('des-ede3-cbc', secret.subarray(0, 24), secret.subarray(24));
  const algorithm = der.sequence(der.oid('1.3.6.1.4.1.42.2.19.1'), der.sequence(der.octetString(salt), der.integer(1)));
  return der.sequence(algorithm, der.octetString(join(cipher.update(key), cipher.final())));
}

const entry = (tag: number, alias: string, ...parts: Uint8Array[]): Buffer =>
  join(uint(tag), sized(alias, 2), uint(0, 8), ...parts);
const typed = (certificate: Uint8Array): Buffer => join(sized('X.509', 2), sized(certificate));

/** The entries of a Java keystore. A secret one takes a serialized object, without the stream's header. */
export const keystoreEntry = {
  key: (alias: string, key: Uint8Array, ...chain: Uint8Array[]): Buffer =>
    entry(1, alias, sized(key), uint(chain.length), ...chain.map(typed)),
  certificate: (alias: string, certificate: Uint8Array): Buffer => entry(2, alias, typed(certificate)),
  secret: (alias: string, object: Uint8Array): Buffer => entry(3, alias, uint(0xaced0005), object),
};

/** A JCEKS file with a valid integrity check. */
export function keystoreOf(entries: readonly Uint8Array[], passphrase: string): Buffer {
  const body = join(uint(0xcececece), uint(2), uint(entries.length), ...entries);
  return join(body, hash('sha1', characters(passphrase), Buffer.from('Mighty Aphrodite'), body));
}

/** A serialized object with a parent class, a field of each kind, back references, an enum and data of its own. */
export function serializedObject(): Buffer {
  const hex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');
  const string = (text: string): Buffer => join(hex('74'), sized(text, 2));
  const field = (code: string, type?: Buffer): Buffer => join(Buffer.from(code), sized('f', 2), type ?? hex(''));
  const described = (name: string, flags: number, ...fields: Buffer[]): Buffer =>
    join(hex('72'), sized(name, 2), uint(1, 8), uint(flags, 1), uint(fields.length, 2), ...fields, hex('78'));
  return join(
    join(hex('73'), described('Child', 3, field('J'), field('L', string('LKind;')))),
    join(described('Parent', 2, field('[', string('[B')), field('L', hex('71 007e0001'))), hex('70')),
    join(hex('75'), described('[B', 2), hex('70'), sized('bytes'), string('AES')),
    join(uint(1, 8), hex('7e'), described('Kind', 0x12), hex('70'), string('SECRET')),
    join(hex('77 02 7878'), hex('75 71 007e0005'), sized('xx'), hex('78')),
  );
}

/** A multicodec number and a key's bytes, in base58btc. */
export function multikeyOf(code: number, key: Uint8Array): string {
  const varint: number[] = [];
  for (let left = code; left > 0; left >>= 7) varint.push(left > 127 ? (left & 127) | 128 : left);
  let digits = '';
  for (let value = bytesToBigint(join(Uint8Array.from(varint), key)); value > 0n; value /= 58n) {
    digits = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'[Number(value % 58n)] + digits;
  }
  return `z${digits}`;
}

/** The type and the private section of an RSA or DSA key in ssh.com's format, from the key's params. */
export function sshComFields(key: Record<string, unknown>): { type: string; numbers: Uint8Array } {
  const names = key.n
    ? ['e', 'd', 'n', 'rsa-coefficient1', 'rsa-factor2', 'rsa-factor1']
    : ['p', 'g', 'q', 'pub', 'priv'];
  const numbers = join(
    ...names.map((name) => key[name] as bigint).flatMap((each) => [uint(bitLength(each)), bigintToBytes(each)]),
  );
  return key.n
    ? { type: 'if-modn{sign{rsa-pkcs1-sha1}}', numbers }
    : { type: 'dl-modp{sign{dsa-nist-sha1}}', numbers: join(uint(0), numbers) };
}

/** An ssh.com private key without its armour. */
export function sshComBlob(type: string, numbers: Uint8Array, passphrase?: Uint8Array): Buffer {
  let section = sized(numbers);
  if (passphrase) {
    const first = hash('md5', passphrase);
    const key = join(first, hash('md5', passphrase, first)).subarray(0, 24);
    const padded = join(section, new Uint8Array(-section.length & 7));
    section = createCipheriv('des-ede3-cbc', key, new Uint8Array(8)).setAutoPadding(false).update(padded);
  }
  const body = join(sized(type), sized(passphrase ? '3des-cbc' : 'none'), sized(section));
  return join(uint(0x3f6ff9eb), uint(8 + body.length), body);
}

/** Puts ssh.com's armour around a blob. */
export function sshComFile(blob: Uint8Array): string {
  const lines = Buffer.from(blob)
    .toString('base64')
    .replace(/.{1,70}/g, '$&\n');
  return `---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----\nComment: "a key"\n${lines}---- END SSH2 ENCRYPTED PRIVATE KEY ----\n`;
}
