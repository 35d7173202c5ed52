import { createPublicKey } from 'node:crypto';
import { der, readAsn1, writePem } from '@provender/asn1';
import { Key } from '@provender/core';
import { expect, test } from 'vitest';
import { codeOf, fromHex } from '../../../tools/src/testing/data.js';
import { newContext } from './protected.js';
import { written } from './samples.js';

const libctx = newContext();
const ec = Key.generate(libctx, 'EC', { group: 'P-256' });
const integers = (...values) => der.sequence(...values.map(der.integer));
const algorithm = (oid, parameters) => der.sequence(der.oid(oid), parameters);
const publicInfo = (identifier, key) => writePem('PUBLIC KEY', der.sequence(identifier, der.bitString(key)));
const privateInfo = (identifier, key, attributes?) =>
  writePem('PRIVATE KEY', der.sequence(der.integer(0), identifier, der.octetString(key), attributes));

const odd = 2n ** 511n + 111n;
const rsa = (parameters) => publicInfo(algorithm('1.2.840.113549.1.1.1', fromHex(parameters)), integers(odd, 3));
const dh = (...numbers) => privateInfo(algorithm('1.2.840.113549.1.3.1', integers(...numbers)), der.integer(99));
const dsa = (p) => privateInfo(algorithm('1.2.840.10040.4.1', integers(p, 2n ** 159n + 1n, 2)), der.integer(99));
const onP256 = (oid) => publicInfo(algorithm(oid, der.oid('1.2.840.10045.3.1.7')), ec.export().pub);
const attributed = (hex) =>
  privateInfo(algorithm('1.3.101.112'), der.octetString(new Uint8Array(32)), der.explicit(0, fromHex(hex)));

function withSeed(seed) {
  const { p, a, b, generator, order, pub } = Key.generate(libctx, 'EC', {
    group: 'secp112r1',
    encoding: 'explicit',
  }).export();
  const octets = (value) => der.octetString(fromHex(value.toString(16).padStart(28, '0')));
  const curve = der.sequence(octets(a), octets(b), der.bitString(seed));
  const field = algorithm('1.2.840.10045.1.1', der.integer(p));
  const parameters = der.sequence(der.integer(1), field, curve, der.octetString(generator), der.integer(order));
  return publicInfo(algorithm('1.2.840.10045.2.1', parameters), pub);
}

test.each([
  ['a NULL with contents', rsa('0500'), rsa('050100')],
  ['a constructed NULL', rsa('3000'), rsa('25020500')],
  ['an empty OID', rsa('06012a'), rsa('0600')],
  ['a padded INTEGER', rsa('02020200'), rsa('02020001')],
  ['an even DH prime', dh(odd, 2), dh(odd + 1n, 2)],
  ['a DH prime below 512 bits', dh(odd, 2), dh(odd >> 1n, 2)],
  ['a DH private length beyond 31 bits', dh(odd, 2, 200), dh(odd, 2, 2 ** 32)],
  ['an even DSA prime', dsa(odd), dsa(odd + 1n)],
  ["SM2's OID on another curve", onP256('1.2.840.10045.2.1'), onP256('1.2.156.10197.1.301')],
  ['malformed attributes', attributed('300a 0603551d0f 3103 020101'), attributed('69')],
  ['an attribute with no values', attributed(''), attributed('3005 0603551d0f')],
  ["a curve's empty seed", withSeed(new Uint8Array(20)), withSeed(new Uint8Array(0))],
])('%s is refused, as node:crypto refuses it', (_, sound, faulty) => {
  expect([codeOf(() => Key.decode(libctx, sound)), codeOf(() => createPublicKey(sound))]).toEqual([
    undefined,
    undefined,
  ]);
  expect(codeOf(() => createPublicKey(faulty))).toBeDefined();
  expect(codeOf(() => Key.decode(libctx, faulty))).toBe('ERR_FORMAT_INVALID');
});

test.each([
  ['newlines', written(ec).replace('\n-----END', '\n\n-----END')],
  ['newlines', written(ec).replace('\n', '\n\n\n')],
  ['wrong-label', writePem('RSA PRIVATE KEY', integers(odd, 3))],
  ['wrong-label', writePem('EC PRIVATE KEY', der.oid('1.2.840.10045.3.1.7'))],
])('case %#, which OpenSSL refuses, is read only with the repair %s', (kind, text) => {
  const kinds = [];
  Key.decode(libctx, text, { onRepair: (repair) => kinds.push(repair.kind) });
  expect(kinds).toEqual([kind]);
  expect(codeOf(() => Key.decode(libctx, text, { strict: true }))).toBe('ERR_FORMAT_INVALID');
});

test('a key is found among a thousand tokens in base64, and a flood of them is refused', () => {
  const among = (count) => `${written(ec)}${`token: ${btoa('no key is in this piece of text.')}\n`.repeat(count)}`;
  expect(Key.decode(libctx, among(1000)).matches(ec)).toBe(true);
  expect(codeOf(() => Key.decode(libctx, among(20_000)))).toBe('ERR_FORMAT_INVALID');
});

test.each(['ML-KEM-512', 'ML-DSA-44', 'SLH-DSA-SHA2-128f'])(
  'the public key of %s must be DER, as in OpenSSL 3.5',
  (type) => {
    const bytes = Key.generate(libctx, type).encode({ output: 'DER', selection: 'public' });
    const indefinite = Buffer.concat([fromHex('3080'), readAsn1(bytes).element().content, fromHex('0000')]);
    expect(codeOf(() => Key.decode(libctx, indefinite))).toBe('ERR_FORMAT_INVALID');
  },
);
