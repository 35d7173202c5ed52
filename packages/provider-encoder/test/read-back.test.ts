import { Cipher, Key, Store } from '@provender/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { fullContext, puttyFile, written } from './samples.js';

const libctx = await fullContext();
const keys = [
  Key.generate(libctx, 'EC', { group: 'P-256' }),
  Key.generate(libctx, 'EC', { group: 'P-521' }),
  Key.generate(libctx, 'RSA', { bits: 512 }),
  Key.generate(libctx, 'ED25519'),
  Key.generate(libctx, 'X25519'),
];
const [ec, , , ed] = keys;
const quoted = Key.generate(libctx, 'ED25519');
const oneLine = (options) => written(quoted, options).trim().replaceAll('\n', ' ');
const quotedLine = oneLine({ output: 'OpenSSH', selection: 'public' });

const fragments = [
  ...[quotedLine, oneLine({}), oneLine({ output: 'JWK' }), oneLine({ output: 'RFC4716', selection: 'public' })],
  ...[btoa(written(quoted)), Buffer.from(quoted.encode({ output: 'DER' })).toString('base64')],
  ...['-----BEGIN PUBLIC KEY-----', '-----END PUBLIC KEY-----', '---- END SSH2 PUBLIC KEY ----', '{"kty":', '}'],
  ...['PuTTY-User-Key-File-3: ssh-rsa', 'Public-Lines: 1', 'DEK-Info: DES-CBC,0011223344556677', 'Comment: x'],
  ...[
    '<RSAKeyValue>',
    'v=DKIM1; p=',
    `did:key:z6Mk${'a'.repeat(44)}`,
    '@revoked',
    'a=b #',
    '/*',
    '*/',
    '<!--',
    '// ',
    '; ',
  ],
  ...[' ', '#', '"', "'", '\\', '\\n', '--`n', '%0A', '%20', '<br>', '&amp;', ': ', '> ', 'x'.repeat(61)],
  ...['é', '\u2014', '\u201c', '\u00a0', '\u200b', '\ufeff', '\u{1f511}'],
];
const comment = fc.array(fc.constantFrom(...fragments), { maxLength: 5 }).map((parts) => parts.join(''));

const ciphers = [...new Set(libctx.list(Cipher).map(({ name }) => name))];
const maybe = (...values) => fc.constantFrom(undefined, ...values);
const selection = fc.constantFrom('private', 'public');
const passphrase = fc.constantFrom('x', 'größe \u{1f511}', '');
const constant = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fc.constant(value)]));
const options = (fixed, free = {}, params = {}) =>
  fc.record({ ...constant(fixed), ...free, params: fc.record(params) });
const pbe = { iter: fc.constant(1), prf: maybe('hmacWithSHA1', 'hmacWithSHA512'), saltlen: maybe(8, 32) };
const cipher = fc.oneof(maybe('PBE-SHA1-3DES'), fc.constantFrom(...ciphers));
const output = fc.constantFrom('PEM', 'DER');

const writers = {
  'plain PEM and DER': options({}, { output, selection, structure: maybe('type-specific') }),
  'encrypted PKCS#8': options({}, { output, passphrase, cipher }, pbe),
  'PKCS#12': options({ output: 'PKCS12' }, { passphrase, cipher }, { ...pbe, name: comment, pbmac1: maybe(true) }),
  JWK: options({}, { output: fc.constantFrom('JWK', 'JWKS'), selection }, { kid: comment, use: comment }),
  'a key line': options({ output: 'OpenSSH', selection: 'public' }, {}, { comment }),
  'RFC 4716': options({ output: 'RFC4716', selection: 'public' }, {}, { comment }),
  OpenSSH: options({ output: 'OpenSSH' }, {}, { comment }),
  XML: options({ output: 'XML' }, { selection }),
  COSE: options({ output: 'COSE' }, { selection }, { kid: comment }),
  Microsoft: options({}, { output: fc.constantFrom('MSBLOB', 'PVK'), selection }),
};

/** Writes a key and reads it back strictly. Returns false if the writer refuses. */
function readsBack(key, settings) {
  let file: Uint8Array;
  const refusal = codeOf(() => {
    file = key.encode(settings);
  });
  expect(refusal ?? 'ERR_').toMatch(/^ERR_/);
  if (refusal) return false;
  const entries = [...Store.attach(libctx, file, { passphrase: settings.passphrase, strict: true })];
  const part = settings.selection ?? 'private';
  expect(entries.map((entry) => [entry.kind, entry.key.matches(key)])).toEqual([[part, true]]);
  const { comment, kid, name } = settings.params ?? {};
  expect(entries[0].description?.trim() ?? '').toBe((comment ?? kid ?? name ?? '').trim());
  return true;
}

test.each(Object.keys(writers))('what is written as %s is read back with no repair', (name) => {
  let count = 0;
  const property = fc.property(fc.constantFrom(...keys), writers[name], (key, settings) => {
    count += Number(readsBack(key, settings));
  });
  const numRuns = /line|4716/.test(name) ? 600 : 80;
  fc.assert(property, { seed: 1, numRuns });
  expect(count).toBeGreaterThan(5);
});

test('a traditional PEM is written only with a cipher that opens it again', () => {
  const accepted = ciphers.filter((name) => readsBack(ec, { structure: 'SEC1', cipher: name, passphrase: 'x' }));
  expect(accepted).toContain('AES-256-CBC');
  const stealing = { structure: 'SEC1', cipher: 'AES-256-CBC-CTS', passphrase: 'x' };
  expect(codeOf(() => ec.encode(stealing))).toBe('ERR_UNSUPPORTED');
});

test('a comment that quotes a key or armour is text, in a file of several keys too', () => {
  for (const output of ['OpenSSH', 'RFC4716']) {
    for (const comment of [`replaces ${quotedLine}`, 'was -----BEGIN PUBLIC KEY-----', oneLine({ output: 'JWK' })]) {
      const file = [ed, ec].map((key) => written(key, { output, selection: 'public', params: { comment } })).join('');
      for (const input of [file, file.replaceAll('\n', '\r\n'), btoa(file)]) {
        expect([...Store.attach(libctx, input)].map(({ description }) => description)).toEqual([comment, comment]);
      }
    }
  }
});

test("PuTTY's comments are text too", () => {
  const property = fc.property(comment, (text) => {
    expect(Key.decode(libctx, puttyFile(ed, 3, text), { strict: true }).matches(ed)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
