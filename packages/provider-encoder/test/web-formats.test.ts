// .NET's XML, COSE, Multikey and DKIM.
import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { Key } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, toHex } from '../../../tools/src/testing/data.js';
import { multikeyOf } from '../../../tools/src/testing/key-formats.js';
import { failure, libctx, listing, publicHalf, read, readRepaired, whole } from './outcomes.js';
import { bytesOf, newContext } from './protected.js';
import { written } from './samples.js';

const strict = { strict: true };
const selection = 'public';
const ecOn = (group) => Key.generate(libctx, 'EC', { group });
const [ec, ed, x25519] = [ecOn('P-256'), Key.generate(libctx, 'ED25519'), Key.generate(libctx, 'X25519')];
const [rsa, secondRsa] = [1024, 520].map((bits) => Key.generate(libctx, 'RSA', { bits }));
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const point = ec.export().pub;
const [x, y] = [point.subarray(1, 33), point.subarray(33)];

describe('XML', () => {
  const [xml, publicXml] = [written(rsa, { output: 'XML' }), written(rsa, { output: 'XML', selection })];
  const widths = (text) =>
    [...text.matchAll(/<(\w+)>([^<]+)/g)]
      .map(([, name, value]) => `${name} ${Buffer.from(value, 'base64').length}`)
      .join();

  test('writes the elements in the order and the widths of .NET, and reads them back', () => {
    const dsa = Key.generate(libctx, 'DSA', { pbits: 1024, qbits: 160, type: 'fips186_2' });
    const { p, q, g } = dsa.export();
    const small = Key.import(libctx, 'DSA', { p, q, g, priv: 1n, pub: g });
    expect(widths(xml)).toBe('Modulus 128,Exponent 3,P 64,Q 64,DP 64,DQ 64,InverseQ 64,D 128');
    expect(widths(written(small, { output: 'XML' }))).toBe('P 128,Q 20,G 128,Y 128,X 20');
    expect(publicXml).toBe(
      `<RSAKeyValue><Modulus>${base64(bigintToBytes(rsa.export().n))}</Modulus><Exponent>AQAB</Exponent></RSAKeyValue>`,
    );
    for (const key of [rsa, secondRsa, dsa]) {
      expect(whole(read(key.encode({ output: 'XML' }), strict))).toBe(whole(key));
      expect(whole(read(key.encode({ output: 'XML', selection }), strict))).toBe(publicHalf(key));
    }
  });

  test('refuses what it cannot hold', () => {
    expect(codeOf(() => ed.encode({ output: 'XML' }))).toBe('ERR_FETCH_UNSUPPORTED');
    const threePrimes = Key.generate(libctx, 'RSA', { bits: 1024, primes: 3 });
    for (const [key, options] of [
      [rsa, { passphrase: 'a' }],
      [threePrimes, {}],
    ]) {
      expect(codeOf(() => key.encode({ output: 'XML', ...options }))).toBe('ERR_UNSUPPORTED');
    }
  });

  test.each([
    ['a prolog and indentation', `<?xml version="1.0" encoding="utf-16"?>\n${xml.replaceAll('><', '>\n  <')}\n`],
    ['prefixes', xml.replace(/<(\/?)/g, '<$1ds:').replace('>', ' xmlns:ds="http://www.w3.org/2000/09/xmldsig#">')],
    ["Java's line ends", xml.replace(/[\w+/]{76}/g, '$&&#13;\n')],
    ['a comment that holds another key', `<!-- ${written(secondRsa, { output: 'XML' })} -->\n${xml}`],
    ['no primes', xml.replace(/<P>.*<\/InverseQ>/, '<P/>')],
    ["XmlSerializer's name", xml.replaceAll('RSAKeyValue', 'RSAParameters')],
  ])('reads a key with %s', (_, text) => {
    const key = read(text);
    expect([publicHalf(key), key.export().d]).toEqual([publicHalf(rsa), rsa.export().d]);
  });

  test('reads EC public keys', () => {
    const oid = 'urn:oid:1.2.840.10045.3.1.7';
    const coordinates = `<X Value="${bytesToBigint(x)}" /><Y Value="${bytesToBigint(y)}" />`;
    for (const text of [
      `<ECDSAKeyValue><DomainParameters><NamedCurve URN="${oid}" /></DomainParameters><PublicKey>${coordinates}</PublicKey></ECDSAKeyValue>`,
      `<ECKeyValue><NamedCurve URI="${oid}"/><PublicKey>${base64(point)}</PublicKey></ECKeyValue>`,
    ])
      expect(whole(read(text, strict))).toBe(publicHalf(ec));
  });

  test.each([
    [
      'a DTD',
      `<!DOCTYPE RSAKeyValue [<!ENTITY e "AQAB">]>${publicXml.replace('>AQAB<', '>&e;<')}`,
      'ERR_FORMAT_INVALID',
    ],
    ['an entity', publicXml.replace('>AQAB<', '>&e;<'), 'ERR_FORMAT_INVALID'],
    ['an element twice', publicXml.replace('<Exponent>', '<Exponent>Aw==</Exponent>$&'), 'ERR_FORMAT_INVALID'],
    ['primes and no D', xml.replace(/<D>.*<\/D>/, ''), 'ERR_FORMAT_INVALID'],
    ['crossed tags', publicXml.replace('</Modulus>', '</Exponent>'), 'ERR_FORMAT_INVALID'],
    ['its end cut off', xml.slice(0, -30), 'ERR_FORMAT_TRUNCATED'],
    [
      'deep nesting',
      publicXml.replace('<Exponent>', `${'<a>'.repeat(70)}${'</a>'.repeat(70)}$&`),
      'ERR_LIMIT_EXCEEDED',
    ],
    ['a second key', xml + written(secondRsa, { output: 'XML' }), 'ERR_KEY_AMBIGUOUS'],
  ])('refuses %s', (_, text, code) => expect(failure(text)).toBe(code));
});

describe('COSE', () => {
  const passkey = `a5 0102 0326 2001 215820${toHex(x)} 225820${toHex(y)}`;
  const okp = `a4 0101 0327 2006 215820${toHex(ed.export().pub)}`;

  test('writes the bytes that an authenticator does', () => {
    const modulus = toHex(bigintToBytes(rsa.export().n));
    for (const [key, hex] of [
      [ec, passkey],
      [ed, okp],
      [rsa, `a4 0103 03390100 205880${modulus} 2143010001`],
    ]) {
      expect(toHex(key.encode({ output: 'COSE', selection }))).toBe(hex.replaceAll(' ', ''));
      expect(whole(read(fromHex(hex), strict))).toBe(publicHalf(key));
    }
  });

  test('reads back each private key, whatever its kid quotes', () => {
    const kid = `\n${written(secondRsa)}`;
    const others = [
      ...['P-384', 'P-521', 'secp256k1'].map(ecOn),
      ...['ED448', 'X448'].map((type) => Key.generate(libctx, type)),
    ];
    for (const key of [ec, ed, x25519, rsa, ...others]) {
      expect(whole(read(key.encode({ output: 'COSE', params: { kid } }), strict))).toBe(whole(key));
    }
  });

  test('takes an algorithm only if it suits the key', () => {
    const write = (key, options) => toHex(key.encode({ output: 'COSE', selection, ...options }));
    expect(write(rsa, { params: { alg: 'PS256' } })).toMatch(/^a40103033824/);
    expect(codeOf(() => write(ec, { params: { alg: 'RS256' } }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => write(ecOn('P-224'), {}))).toBe('ERR_UNSUPPORTED');
    expect(codeOf(() => ec.encode({ output: 'COSE', passphrase: 'a' }))).toBe('ERR_UNSUPPORTED');
  });

  test('reads the forms that other writers choose', () => {
    for (const hex of [
      `bf 225820${toHex(y)} 215820${toHex(x)} 2001 04820102 0102 ff`,
      `a4 0102 2001 215820${toHex(x)} 22${y[31] & 1 ? 'f5' : 'f4'}`,
    ]) {
      expect(read(fromHex(hex), strict).matches(ec)).toBe(true);
    }
    expect(whole(read(Buffer.from(fromHex(passkey)).toString('base64url')))).toBe(publicHalf(ec));
    expect(whole(readRepaired('field-width', fromHex(passkey.replace(' 215820', ' 21582100'))))).toBe(publicHalf(ec));
    expect(whole(readRepaired('trailing-bytes', fromHex(`${passkey} a1 6b6372656450726f74656374 02`)))).toBe(
      publicHalf(ec),
    );
    expect(listing(fromHex(`83 ${passkey} a2 0104 204100 ${okp}`))).toEqual([
      'public',
      'ERR_KEY_TYPE_UNKNOWN',
      'public',
    ]);
  });

  test.each([
    ['a label twice', `a6${passkey.slice(2)} 2002`, 'ERR_FORMAT_INVALID'],
    ['a curve of another key type', passkey.replace(' 2001 ', ' 2006 '), 'ERR_KEY_TYPE_UNKNOWN'],
    ['halves that differ', `a6${passkey.slice(2)} 235820${'01'.repeat(32)}`, 'ERR_KEY_INVALID'],
    ['its end cut off', passkey.slice(0, -2), 'ERR_FORMAT_TRUNCATED'],
    ['a length of billions', 'a3 0102 04 9bffffffffffffffff 00', 'ERR_FORMAT_TRUNCATED'],
    ['deep nesting', `a2 0102 04${'81'.repeat(70)}00`, 'ERR_LIMIT_EXCEEDED'],
    ['a second key after it', passkey + okp, 'ERR_FORMAT_INVALID'],
    ['a set of two', `82 ${passkey} ${okp}`, 'ERR_KEY_AMBIGUOUS'],
  ])('refuses %s', (_, hex, code) => expect(failure(fromHex(hex))).toBe(code));
});

describe('Multikey', () => {
  const compressed = (key) =>
    read(key.encode({ selection })).setParams({ 'point-format': 'compressed' }).encode({ output: 'blob' });
  const id = multikeyOf(0xed, ed.export().pub);
  const agreement = multikeyOf(0xec, x25519.export().pub);

  // Each prefix is the one that the did:key specification lists for its type.
  test.each([
    ['z6Mk', 0xed, ed, (key) => key.export().pub],
    ['z6LS', 0xec, x25519, (key) => key.export().pub],
    ['zDn', 0x1200, ec, compressed],
    ['z82', 0x1201, ecOn('P-384'), compressed],
    ['z2J9', 0x1202, ecOn('P-521'), compressed],
    ['zQ3s', 0xe7, ecOn('secp256k1'), compressed],
    ['z', 0x1205, rsa, (key) => key.encode({ output: 'DER', structure: 'PKCS1', selection })],
  ])('reads keys that begin %s', (prefix, code, key, bytes) => {
    const value = multikeyOf(code, bytes(key));
    expect(value.startsWith(prefix)).toBe(true);
    for (const text of [
      value,
      `did:key:${value}\n`,
      `did:key:${value}#${value}`,
      JSON.stringify({ id: `did:key:${value}`, publicKeyMultibase: value }),
    ]) {
      expect(read(text, strict).matches(key)).toBe(true);
    }
  });

  test('reads secret keys', () => {
    const { priv, pub } = ed.export();
    for (const bytes of [priv, Buffer.concat([priv, pub])]) {
      expect(
        whole(read(JSON.stringify({ publicKeyMultibase: id, secretKeyMultibase: multikeyOf(0x1300, bytes) }))),
      ).toBe(whole(ed));
    }
    expect(publicHalf(read(multikeyOf(0x1306, bigintToBytes(ec.export().priv, 32)), { selection: 'private' }))).toBe(
      publicHalf(ec),
    );
  });

  test.each([
    ['a BLS key', `did:key:${multikeyOf(0xeb, new Uint8Array(96))}`, 'ERR_KEY_TYPE_UNKNOWN'],
    ['a short key', `did:key:${multikeyOf(0xed, new Uint8Array(31))}`, 'ERR_FORMAT_INVALID'],
    ['a digit that base58 lacks', `did:key:${id.slice(0, -1)}0`, 'ERR_FORMAT_INVALID'],
    ['a fragment that names another key', `did:key:${id}#${agreement}`, 'ERR_KEY_AMBIGUOUS'],
    [
      'a document of two keys',
      JSON.stringify([id, agreement].map((publicKeyMultibase) => ({ publicKeyMultibase }))),
      'ERR_KEY_AMBIGUOUS',
    ],
    ['too many digits', `did:key:z${'2'.repeat(100_000)}`, 'ERR_LIMIT_EXCEEDED'],
  ])('refuses %s', (_, text, code) => expect(failure(text)).toBe(code));
});

describe('DKIM', () => {
  const p = base64(bytesOf(rsa, { output: 'DER', selection }));
  const [start, end] = [p.slice(0, 100), p.slice(100)];
  const edRecord = `v=DKIM1; k=ed25519; p=${base64(ed.export().pub)}`;
  const zone = `mail._domainkey\tIN\tTXT\t( "v=DKIM1; h=sha256; k=rsa; "\n\t  "p=${start}"\n\t  "${end}" )  ; ----- DKIM key mail\n`;

  test.each([
    ['a bare value', `v=DKIM1; k=rsa; p=${p}\n`],
    ['no version', `k=rsa; t=s; p=${start} ${end};`],
    ['an RSAPublicKey', `v=DKIM1; p=${base64(bytesOf(rsa, { output: 'DER', structure: 'PKCS1', selection }))}`],
    ["opendkim-genkey's file", zone],
    ['dig +short', `"v=DKIM1\\; k=rsa\\; p=${start}" "${end}"\n`],
    [
      "dig's answer",
      `; <<>> DiG 9 <<>> TXT\n;; ANSWER SECTION:\na._domainkey.example. 300 IN TXT "v=DKIM1; p=${start}" "${end}"\n\n;; Query time: 1 msec\n`,
    ],
  ])('reads %s', (_, text) => expect(whole(read(text, strict))).toBe(publicHalf(rsa)));

  test('reads Ed25519 keys', () => {
    expect(whole(read(edRecord, strict))).toBe(publicHalf(ed));
    const wrapped = `v=DKIM1; k=ed25519; p=${base64(bytesOf(ed, { output: 'DER', selection }))}`;
    expect(whole(readRepaired('wrong-label', wrapped))).toBe(publicHalf(ed));
  });

  test('finds every key of a zone, and skips comments and other records', () => {
    const others = `_dmarc TXT "v=DMARC1; p=none"\n; old._domainkey TXT "${edRecord}"\n`;
    expect(whole(read(others + zone))).toBe(publicHalf(rsa));
    const two = `${zone}gone._domainkey TXT "v=DKIM1; p="\ned._domainkey TXT "${edRecord}"\n`;
    expect(listing(two)).toEqual(['public mail._domainkey', 'ERR_KEY_INCOMPLETE', 'public ed._domainkey']);
    expect(failure(`${zone}ed._domainkey TXT "${edRecord}"\n`)).toBe('ERR_KEY_AMBIGUOUS');
    expect(failure(zone.repeat(50), {}, newContext({ limits: { keyWork: 10 } }))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test.each([
    ['a revoked key', 'v=DKIM1; p=', 'ERR_KEY_INCOMPLETE'],
    ['a tag twice', `v=DKIM1; p=${p}; p=${p}`, 'ERR_FORMAT_INVALID'],
    ['a key of another type than it states', `v=DKIM1; k=ed25519; p=${p}`, 'ERR_FORMAT_INVALID'],
    ['an unknown type', `v=DKIM1; k=future; p=${p}`, 'ERR_KEY_TYPE_UNKNOWN'],
    ['only its first string', `"v=DKIM1; p=${start}"`, 'ERR_FORMAT_TRUNCATED'],
  ])('refuses %s', (_, text, code) => expect(failure(text)).toBe(code));
});
