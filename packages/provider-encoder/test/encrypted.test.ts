import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { der, readPem, readSequence, writePem } from '@provender/asn1';
import { Key, Select } from '@provender/core';
import { describe, expect, it } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { hasOpenssl } from '../../../tools/src/testing/outside.js';
import { bytesOf, newContext, opensslRunner, pkcs8Of } from './protected.js';

const libctx = newContext({ legacy: true });
const openssl = opensslRunner();
const withOpenssl = hasOpenssl();
const passphrase = 'pässwörd-密码';
const pass = `pass:${passphrase}`;
const key = Key.generate(libctx, 'EC', { group: 'P-256' });
const plain = pkcs8Of(key);
const lock = (cipher?, params = {}) =>
  bytesOf(key, { output: 'DER', passphrase, cipher, params: { iter: 3, ...params } });
const open = (bytes, context = libctx) => pkcs8Of(Key.decode(context, bytes, { passphrase }));
const scrypt = (n, r, p) => bytesOf(key, { output: 'DER', passphrase, params: { n, r, p } });

describe('EncryptedPrivateKeyInfo', () => {
  const ciphers = [
    'aes-128-cbc',
    'aes-192-ofb',
    'aes-256-cfb',
    'aes-128-ecb',
    'id-aes128-wrap-pad',
    'des3',
    'des-ede',
    'aria-256-ctr',
    'camellia-192-cbc',
    'camellia-128-cfb',
    'sm4-cbc',
    'des-cbc',
    'rc2-cbc',
    'rc2-64-cbc',
    'rc2-40-cbc',
    'rc4',
    'bf-cbc',
    'cast5-cbc',
    'seed-cbc',
  ];
  const schemes = [
    'MD5-DES',
    'MD5-RC2-64',
    'SHA1-DES',
    'SHA1-RC2-64',
    'SHA1-RC4-128',
    'SHA1-RC4-40',
    'SHA1-3DES',
    'SHA1-2DES',
    'SHA1-RC2-128',
    'SHA1-RC2-40',
  ];
  const prfs = ['MD5', 'SHA1', 'SHA224', 'SHA384', 'SHA512', 'SHA512-224', 'SHA512-256'];

  it
    .skipIf(!withOpenssl)
    .each([
      ...ciphers.map((cipher) => [`-v2 ${cipher} -iter 3`, () => lock(cipher)]),
      ...schemes.map((scheme) => [`-v1 PBE-${scheme} -iter 3`, () => lock(`PBE-${scheme}`)]),
      ...prfs.map((prf) => [
        `-v2 aes256 -v2prf hmacWith${prf} -iter 3`,
        () => lock(undefined, { prf: `hmacWith${prf}` }),
      ]),
      ['-scrypt -scrypt_N 16 -scrypt_r 2 -scrypt_p 3', () => scrypt(16, 2, 3)],
    ] as [string, () => Buffer][])('agrees with openssl pkcs8 %s', (flags, write) => {
    const theirs = openssl('pkcs8', '-topk8', '-inform', 'DER', '-in', plain, '-passout', pass, ...flags.split(' '));
    expect(open(theirs)).toEqual(plain);
    expect(openssl('pkcs8', '-inform', 'DER', '-in', write(), '-passin', pass).toString()).toBe(
      writePem('PRIVATE KEY', plain),
    );
  });

  it('round-trips what this openssl cannot', () => {
    for (const bytes of [
      lock('PBE-MD2-DES'),
      lock('pbeWithMD2AndRC2-CBC'),
      lock(undefined, { prf: 'SHA3-256', saltlen: 5 }),
    ]) {
      expect(open(bytes)).toEqual(plain);
    }
  });

  it('has a fresh 16-byte salt and AES-256-CBC by default', () => {
    const salts = [lock(), lock()].map((bytes) => {
      const algorithm = readSequence(bytes).sequence();
      algorithm.oid();
      const pbes2 = algorithm.sequence();
      const kdf = pbes2.sequence();
      kdf.oid();
      expect(pbes2.sequence().oid()).toBe('2.16.840.1.101.3.4.1.42');
      return kdf.sequence().octetString();
    });
    expect(salts[0]).toHaveLength(16);
    expect(salts[0]).not.toEqual(salts[1]);
  });

  it('names each of five failures', () => {
    const strange = der.sequence(der.integer(0), der.sequence(der.oid('1.2.3.4')), der.octetString(new Uint8Array(8)));
    expect(codeOf(() => Key.decode(libctx, lock()))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(codeOf(() => Key.decode(libctx, lock(), { passphrase: '' }))).toBe('ERR_PASSPHRASE_WRONG');
    expect(codeOf(() => open(lock().subarray(0, -1)))).toBe('ERR_FORMAT_TRUNCATED');
    expect(codeOf(() => open(strange))).toBe('ERR_KEY_TYPE_UNKNOWN');
    for (const cipher of ['PBE-SHA1-RC2-40', 'PBE-MD5-DES', 'BF-CBC']) {
      expect(() => open(lock(cipher), newContext())).toThrow(
        expect.objectContaining({ code: 'ERR_FETCH_UNSUPPORTED', message: expect.stringContaining('provider-legacy') }),
      );
    }
  });

  it('says that a passphrase is wrong even where the padding holds', () => {
    // Of 1,500 guesses at CBC about six have good padding, and at OFB all do.
    for (const [bytes, guesses] of [
      [lock('AES-128-CBC', { iter: 1 }), 1500],
      [lock('AES-128-OFB'), 20],
    ] as const) {
      const codes = Array.from({ length: guesses }, (_, i) =>
        codeOf(() => Key.decode(libctx, bytes, { passphrase: `${i}` })),
      );
      expect(new Set(codes)).toEqual(new Set(['ERR_PASSPHRASE_WRONG']));
    }
  });

  it.each([
    ['kdfIterations', 3, () => lock()],
    ['kdfIterations', 3, () => lock('PBE-SHA1-3DES')],
    ['kdfIterations', 3, () => lock('PBE-MD5-DES')],
    ['kdfMemory', 128 * 16 * 2 * 3, () => scrypt(16, 2, 3)],
  ])('holds %s at %i, before asking for a passphrase', (limit, amount, write) => {
    expect(open(write(), newContext({ legacy: true, limits: { [limit]: amount } }))).toEqual(plain);
    expect(() => Key.decode(newContext({ limits: { [limit]: amount - 1 } }), write())).toThrow(
      expect.objectContaining({ code: 'ERR_LIMIT_EXCEEDED', message: expect.stringContaining(limit) }),
    );
  });

  it.each([
    [10_000_000n, 'ERR_PASSPHRASE_REQUIRED'],
    [10_000_001n, 'ERR_LIMIT_EXCEEDED'],
    [2n ** 2000n, 'ERR_LIMIT_EXCEEDED'],
    [0n, 'ERR_FORMAT_INVALID'],
    [-1n, 'ERR_FORMAT_INVALID'],
  ])('judges iteration count %# by the default limit', (iterations, code) => {
    const parameters = der.sequence(der.octetString(new Uint8Array(8)), der.integer(iterations));
    const bytes = der.sequence(
      der.sequence(der.oid('1.2.840.113549.1.12.1.3'), parameters),
      der.octetString(new Uint8Array(8)),
    );
    expect(codeOf(() => Key.decode(libctx, bytes))).toBe(code);
  });

  it('refuses settings that make no file', () => {
    expect(codeOf(() => lock('AES-256-GCM'))).toBe('ERR_UNSUPPORTED');
    expect(codeOf(() => lock('ChaCha20'))).toBe('ERR_UNSUPPORTED');
    expect(codeOf(() => lock('PBE-SHA1-3DES', { prf: 'SHA256' }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => lock(undefined, { kdf: 'scrypt' }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => lock(undefined, { iter: 0 }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => scrypt(15, 1, 1))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => key.encode({ cipher: 'AES-256-CBC' }))).toBe('ERR_PASSPHRASE_REQUIRED');
  });

  it("follows the caller's query", () => {
    const bytes = lock('BF-CBC');
    expect(codeOf(() => Key.decode(libctx, bytes, { passphrase, query: 'provider!=legacy' }))).toBe(
      'ERR_FETCH_UNSUPPORTED',
    );
  });

  it('takes a selection without parameters', () => {
    expect(open(key.encode({ selection: Select.privateKey, passphrase, params: { iter: 1 } }))).toEqual(plain);
  });
});

describe('PEM with DEK-Info', () => {
  const traditional = (cipher?) => bytesOf(key, { structure: 'type-specific', cipher, passphrase }).toString();

  it.each(['aes-128-cbc', 'aes-256-cbc', 'des-ede3-cbc', 'aes-192-ctr', 'camellia-256-cbc'])(
    'agrees with node:crypto on %s',
    (cipher) => {
      const object = createPrivateKey({ key: traditional(cipher), passphrase });
      expect(object.export({ type: 'pkcs8', format: 'der' })).toEqual(plain);
      const theirs = object.export({ type: 'sec1', format: 'pem', cipher, passphrase }) as string;
      expect(theirs.split(/,[\dA-F]{16}/)[0]).toBe(traditional(cipher).split(/,[\dA-F]{16}/)[0]);
      expect(open(theirs)).toEqual(plain);
    },
  );

  it('names each failure', () => {
    const pem = traditional();
    const [{ label, bytes, headers }] = readPem(pem);
    expect(codeOf(() => Key.decode(libctx, pem))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(codeOf(() => Key.decode(libctx, traditional('AES-128-CTR'), { passphrase: 'x' }))).toBe(
      'ERR_PASSPHRASE_WRONG',
    );
    expect(codeOf(() => open(writePem(label, bytes.subarray(3), { headers })))).toBe('ERR_FORMAT_TRUNCATED');
    expect(codeOf(() => open(pem.replace('CBC,', 'CBC,00')))).toBe('ERR_FORMAT_INVALID');
    expect(codeOf(() => open(traditional('DES-CBC'), newContext()))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(codeOf(() => traditional('RC4'))).toBe('ERR_UNSUPPORTED');
  });
});

describe('MSBLOB and PVK', () => {
  const adopt = ({ privateKey }) => Key.decode(libctx, privateKey.export({ type: 'pkcs8', format: 'der' }));
  const keys = {
    rsa: adopt(generateKeyPairSync('rsa', { modulusLength: 1032 })),
    dsa: adopt(generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 })),
  };

  it.skipIf(!withOpenssl).each(['rsa', 'dsa'])('agree with openssl %s', (tool) => {
    const own = keys[tool];
    const convert = (...flags) => openssl(tool, '-in', bytesOf(own, {}), '-passout', pass, '-outform', ...flags);
    expect(bytesOf(own, { output: 'MSBLOB' })).toEqual(convert('MSBLOB'));
    expect(bytesOf(own, { output: 'MSBLOB', selection: 'public' })).toEqual(convert('MSBLOB', '-pubout'));
    expect(bytesOf(own, { output: 'PVK' })).toEqual(convert('PVK', '-pvk-none'));
    expect(open(convert('MSBLOB', '-pubout'))).toEqual(pkcs8Of(own.publicKey()));
    for (const flags of ['MSBLOB', 'PVK -pvk-none', 'PVK -pvk-weak', 'PVK -pvk-strong']) {
      expect(open(convert(...flags.split(' ')))).toEqual(pkcs8Of(own));
    }
    for (const level of [1, undefined]) {
      const pvk = bytesOf(own, { output: 'PVK', passphrase, params: { 'encrypt-level': level } });
      expect(open(openssl(tool, '-inform', 'PVK', '-in', pvk, '-passin', pass))).toEqual(pkcs8Of(own));
    }
  });

  it('name each failure', () => {
    const pvk = bytesOf(keys.rsa, { output: 'PVK', passphrase });
    const blob = bytesOf(keys.rsa, { output: 'MSBLOB' });
    expect(codeOf(() => Key.decode(libctx, pvk))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(codeOf(() => Key.decode(libctx, pvk, { passphrase: 'x' }))).toBe('ERR_PASSPHRASE_WRONG');
    expect(codeOf(() => open(pvk, newContext()))).toBe('ERR_FETCH_UNSUPPORTED');
    for (const bytes of [pvk, blob]) {
      for (const end of [14, 30, -1]) expect(codeOf(() => open(bytes.subarray(0, end)))).toBe('ERR_FORMAT_TRUNCATED');
    }
    expect(open(blob, newContext({ limits: { modulusBits: keys.rsa.bits } }))).toEqual(pkcs8Of(keys.rsa));
    expect(codeOf(() => open(blob, newContext({ limits: { modulusBits: keys.rsa.bits - 1 } })))).toBe(
      'ERR_LIMIT_EXCEEDED',
    );
    const wide = adopt(generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 224 }));
    expect(codeOf(() => wide.encode({ output: 'MSBLOB' }))).toBe('ERR_UNSUPPORTED');
  });
});
