import { bigintToBytes, der, signatureFromDer, writePem } from '@provender/asn1';
import { Key } from '@provender/core';
import { expect, test } from 'vitest';
import { certificateFor } from '../../../tools/src/testing/certificate.js';
import { codeOf, seeded, toHex } from '../../../tools/src/testing/data.js';
import { fullContext, written } from './samples.js';

const libctx = await fullContext();
const random = seeded('quirks');
const rsa = Key.generate(libctx, 'RSA', { bits: 512 });
const ec = Key.generate(libctx, 'EC', { group: 'P-256' });
const [ed, otherEd, x25519, x448] = ['ED25519', 'ED25519', 'X25519', 'X448'].map((type) => Key.generate(libctx, type));
const [mlDsa, mlKem] = ['ML-DSA-44', 'ML-KEM-512'].map((type) => Key.generate(libctx, type));

const algorithm = (oid, parameters?) => der.sequence(der.oid(oid), parameters);
const pkcs8 = (identifier, key, version = 0, last = undefined) =>
  der.sequence(der.integer(version), identifier, der.octetString(key), last);
const spki = (identifier, key) => der.sequence(identifier, der.bitString(key));
const rsaId = algorithm('1.2.840.113549.1.1.1', der.nullValue());

const noSignByte = (value) => der.element(2, bigintToBytes(value));
const padded = (value) => der.element(2, Uint8Array.of(0, 0, ...bigintToBytes(value)));
const RSA_FIELDS = ['n', 'e', 'd', 'factor1', 'factor2', 'exponent1', 'exponent2', 'coefficient1'];
const numbers = RSA_FIELDS.map((name) => rsa.export()[name.length > 1 ? `rsa-${name}` : name]);
const pkcs1 = (write, version = der.integer(0)) => der.sequence(version, ...numbers.map((each) => write(each)));
const rsaPublic = (write) => der.sequence(write(numbers[0]), write(numbers[1]));

const wrappedPublic = (key) => der.explicit(1, der.bitString(key.export().pub));
const ring = (stated) => pkcs8(algorithm('1.3.101.112'), der.octetString(ed.export().priv), 1, wrappedPublic(stated));
const sshpk = (stated) =>
  writePem(
    'EdDSA PRIVATE KEY',
    der.sequence(
      der.integer(1),
      der.octetString(ed.export().priv),
      der.explicit(0, der.oid('1.3.101.112')),
      wrappedPublic(stated),
    ),
  );
const onP256 = (oid) => algorithm(oid, der.oid('1.2.840.10045.3.1.7'));
const java = (oid) => algorithm(oid, der.nullValue());
const seedOf = (key) => der.octetString(key.export().seed);
const pfx = ec.encode({ output: 'PKCS12', passphrase: 'x', params: { iter: 1 } });

test.each([
  ['no sign bytes', 'integer-encoding', rsa, pkcs1(noSignByte)],
  ['padded integers', 'integer-encoding', rsa, pkcs8(rsaId, pkcs1(padded))],
  ['an empty version', 'integer-encoding', rsa, pkcs1(der.integer, der.element(2, new Uint8Array(0)))],
  ['a padded public key', 'integer-encoding', rsa, rsaPublic(padded)],
  ['a negative modulus in a certificate', 'integer-encoding', rsa, certificateFor(spki(rsaId, rsaPublic(noSignByte)))],
  ["ring's PKCS#8", 'key-layout', ed, ring(ed)],
  ["sshpk's PEM", 'key-layout', ed, sshpk(ed)],
  ["Java 11's X25519", 'key-layout', x25519, pkcs8(java('1.3.101.110'), Uint8Array.from(x25519.export().priv))],
  ["Java 11's X448", 'key-layout', x448, pkcs8(java('1.3.101.111'), Uint8Array.from(x448.export().priv))],
  ["Java 11's public X25519", 'key-layout', x25519, spki(java('1.3.101.110'), x25519.export().pub)],
  ["Bouncy Castle's ML-DSA", 'key-layout', mlDsa, pkcs8(algorithm('2.16.840.1.101.3.4.3.17'), seedOf(mlDsa))],
  ["Bouncy Castle's ML-KEM", 'key-layout', mlKem, pkcs8(algorithm('2.16.840.1.101.3.4.4.1'), seedOf(mlKem))],
  ['id-ecDH', 'key-oid', ec, spki(onP256('1.3.132.1.12'), ec.export().pub)],
  ['id-ecMQV', 'key-oid', ec, pkcs8(onP256('1.3.132.1.13'), ec.encode({ output: 'DER', structure: 'SEC1' }))],
  ['a last dash lost', 'layout', ec, written(ec).slice(0, -2)],
  ["certutil's label on PKCS#12", 'wrong-label', ec, writePem('CERTIFICATE', pfx)],
  ["certutil's label on a key", 'wrong-label', ec, writePem('CERTIFICATE', ec.encode({ output: 'DER' }))],
])('%s is the repair %s, which strict refuses', (_, kind, key, input) => {
  const kinds = [];
  const found = Key.decode(libctx, input, { passphrase: 'x', onRepair: (repair) => kinds.push(repair.kind) });
  const selection = found.has('private') ? 'private' : 'public';
  expect([written(found), kinds]).toEqual([written(key, { selection }), [kind]]);
  expect(codeOf(() => Key.decode(libctx, input, { passphrase: 'x', strict: true }))).toBe('ERR_FORMAT_INVALID');
  if (typeof input === 'string') return;
  const beside = `${writePem('CERTIFICATE REQUEST', der.sequence())}KEY=${Buffer.from(input).toString('base64')}\n`;
  expect(Key.decode(libctx, beside).matches(key)).toBe(true);
});

test('a signature with a padded integer is still refused', () => {
  const message = random.bytes(8);
  const raw = signatureFromDer(ec.sign(message), 32);
  const [r, s] = [raw.subarray(0, 32), raw.subarray(32)].map((half) => BigInt(`0x${toHex(half)}`));
  expect(ec.verify(message, der.sequence(der.integer(r), der.integer(s)))).toBe(true);
  expect(ec.verify(message, der.sequence(padded(r), der.integer(s)))).toBe(false);
});

test('a key whose halves differ never signs', () => {
  const point = Key.generate(libctx, 'EC', { group: 'P-256' }).export().pub;
  const sec1 = Buffer.from(ec.encode({ output: 'DER', structure: 'SEC1' }));
  sec1.set(point, sec1.length - point.length);
  const slh = Buffer.from(Key.generate(libctx, 'SLH-DSA-SHA2-128f').encode({ output: 'DER' }));
  slh[slh.length - 1] ^= 1;
  for (const input of [sec1, pkcs8(onP256('1.2.840.10045.2.1'), sec1), ring(otherEd), sshpk(otherEd), slh]) {
    expect(codeOf(() => Key.decode(libctx, input).sign(random.bytes(8)))).toBe('ERR_KEY_INVALID');
  }
});

const openPgp = (kind, last) =>
  writePem(`PGP ${kind} KEY BLOCK`, random.bytes(90)).replace('\n', '\n\n').replace('\n-----END', `${last}\n-----END`);
const raw = Buffer.from(random.bytes(32));

test.each([
  ['OpenPGP', openPgp('PRIVATE', '\n=AbCd')],
  ['OpenPGP', openPgp('PUBLIC', '\n=AbCd').replaceAll('\n', '\r\n')],
  ['OpenPGP', openPgp('PUBLIC', '')],
  ['OpenPGP', written(ec, { selection: 'public' }) + openPgp('PRIVATE', '')],
  ['OpenPGP', Uint8Array.of(0x99, 1, 13, 4, ...random.bytes(268))],
  ['32 raw bytes in base64.*Key.import', `${raw.toString('base64')}\n`],
  ['32 raw bytes in base64', `/${raw.toString('base64').slice(1)}`],
  ['32 raw bytes in base64', `[Interface]\nPrivateKey = ${raw.toString('base64')}\n`],
  ['32 raw bytes in hexadecimal', `0x${raw.toString('hex')}`],
  ['65 raw bytes,', ec.export().pub],
  ['a path.*Store.open', '/srv/tls/example.key'],
  ['a path', 'C:\\Users\\ann\\key'],
  ['a path', '~/.ssh/id_ed25519\n'],
  ['a path', 'private key.pem'],
  ['a URI', 'https://example.test/.well-known/jwks.json'],
  ['a placeholder', 'undefined'],
  ['a JWT', ['{"alg":"none"}', '{}', ''].map((part) => Buffer.from(part).toString('base64url')).join('.')],
])('an error names %s (%#), and quotes nothing', (words, input) => {
  const message = expect.stringMatching(words);
  expect(() => Key.decode(libctx, input)).toThrow(expect.objectContaining({ code: 'ERR_FORMAT_UNKNOWN', message }));
  expect(() => Key.decode(libctx, input)).not.toThrow(`${input}`.trim());
});

test('an error says what an RSA key of only n and d lacks', () => {
  const input = pkcs8(
    rsaId,
    pkcs1((value) => der.integer(value === numbers[0] || value === numbers[2] ? value : 0)),
  );
  const message = expect.stringMatching(/exponent e and its primes are missing/);
  expect(() => Key.decode(libctx, input)).toThrow(expect.objectContaining({ code: 'ERR_KEY_INCOMPLETE', message }));
});
