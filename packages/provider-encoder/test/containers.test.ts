// PKCS#12 files and JWK sets with several keys, and files that their writers got slightly wrong.
import { createCipheriv, pbkdf2Sync } from 'node:crypto';
import { der, readSequence } from '@provender/asn1';
import { Key } from '@provender/core';
import { readPkcs12, writePkcs12 } from '@provender/provider-encoder/pkcs12';
import { describe, expect, test } from 'vitest';
import { certificateFor } from '../../../tools/src/testing/certificate.js';
import { codeOf } from '../../../tools/src/testing/data.js';
import { failure, libctx, listing, publicHalf, read, readRepaired, watchedContext, whole } from './outcomes.js';
import { newContext, pkcs8Of } from './protected.js';

const legacy = newContext({ legacy: true });
const passphrase = 'sesame';
const [key, other] = [0, 1].map(() => Key.generate(legacy, 'EC', { group: 'P-256' }));
const certificateOf = (each) => certificateFor(each.encode({ output: 'DER', selection: 'public' }));

const typed = (arcs, value, attributes?) =>
  der.sequence(der.oid(`1.2.840.113549.1.${arcs}`), der.explicit(0, value), attributes);
const shrouded = (each, pass) =>
  typed('12.10.1.2', each.encode({ output: 'DER', passphrase: pass, params: { iter: 1 } }));
const clearPart = (...bags) => typed('7.1', der.octetString(der.sequence(...bags)));
const pfx = (...parts) => der.sequence(der.integer(3), typed('7.1', der.octetString(der.sequence(...parts))));

/** Returns the AlgorithmIdentifier and the ciphertext of PBES2 with AES-128-GCM. */
function sealGcm(plain, parameters, iv, authTagLength = 16) {
  const salt = new Uint8Array(8);
  const cipher = createCipheriv('aes-128-gcm', pbkdf2Sync(passphrase, salt, 1, 16, 'sha1'), iv, { authTagLength });
  const kdf = der.sequence(der.oid('1.2.840.113549.1.5.12'), der.sequence(der.octetString(salt), der.integer(1)));
  const gcm = der.sequence(der.oid('2.16.840.1.101.3.4.1.6'), parameters);
  const scheme = der.sequence(der.oid('1.2.840.113549.1.5.13'), der.sequence(kdf, gcm));
  return [scheme, Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()])];
}

describe('PKCS#12', () => {
  const iv = new Uint8Array(12);
  function encryptedPart(...bags) {
    const [scheme, sealed] = sealGcm(der.sequence(...bags), der.octetString(iv), iv);
    return typed(
      '7.6',
      der.sequence(der.integer(0), der.sequence(der.oid('1.2.840.113549.1.7.1'), scheme, der.element(0x80, sealed))),
    );
  }

  test('sees a key in an encrypted part beside one outside it', () => {
    const file = pfx(encryptedPart(typed('12.10.1.1', pkcs8Of(other))), clearPart(typed('12.10.1.1', pkcs8Of(key))));
    expect([{ passphrase }, { passphrase: 'wrong' }, {}].map((options) => failure(file, options))).toEqual([
      'ERR_KEY_AMBIGUOUS',
      'ERR_PASSPHRASE_WRONG',
      'ERR_PASSPHRASE_REQUIRED',
    ]);
    expect(listing(file, { passphrase, expect: 'private' })).toEqual(['private', 'private']);
  });

  test("warns of a part under a missing cipher, unless the key's certificate must be in it", () => {
    const options = {
      passphrase,
      keyEncryption: { iterations: 1 },
      certificateEncryption: { cipher: 'PBE-SHA1-RC2-40', iterations: 1 },
      mac: false,
    };
    const usual = writePkcs12(
      legacy,
      { key: { der: pkcs8Of(key) }, certificates: [{ der: certificateOf(key) }] },
      options,
    );
    const { context, warnings } = watchedContext();
    expect([whole(read(usual, { passphrase }, context)), warnings]).toEqual([whole(key), []]);
    const outer = readSequence(usual);
    outer.number();
    const content = outer.sequence();
    content.oid();
    const unexplained = pfx(
      readSequence(content.explicit(0).octetString()).element().encoding,
      clearPart(shrouded(key, passphrase)),
    );
    expect([whole(read(unexplained, { passphrase }, context)), warnings]).toEqual([whole(key), ['WARN_KEY_SKIPPED']]);
  });

  test('opens a key that has its own passphrase, and reports one that does not open', () => {
    const [one, options] = [pfx(clearPart(shrouded(key, 'own'))), { passphrase, keyPassphrase: 'own' }];
    expect(whole(read(one, options))).toBe(whole(key));
    expect(Buffer.from(readPkcs12(libctx, one, options).safes[0].bags[0].der)).toEqual(pkcs8Of(key));
    const two = pfx(clearPart(shrouded(other, 'own'), shrouded(key, passphrase)));
    expect([failure(two, { passphrase }), failure(two, options)]).toEqual([
      'ERR_PASSPHRASE_WRONG',
      'ERR_KEY_AMBIGUOUS',
    ]);
    expect(listing(two, { passphrase })).toEqual(['ERR_PASSPHRASE_WRONG', 'private']);
  });

  test('skips bytes after the file, unless they may be another key', () => {
    const [file, second] = [key, other].map((each) => pfx(clearPart(shrouded(each, passphrase))));
    for (const rest of ['\n', '\0'.repeat(4096), '\x1a', 'left over']) {
      const longer = Buffer.concat([file, Buffer.from(rest)]);
      expect(whole(readRepaired('trailing-bytes', longer, { passphrase }))).toBe(whole(key));
      expect([false, true].map((strict) => codeOf(() => readPkcs12(libctx, longer, { passphrase, strict })))).toEqual([
        undefined,
        'ERR_FORMAT_INVALID',
      ]);
    }
    for (const rest of [second, other.encode(), pkcs8Of(other), other.encode({ output: 'JWK' })]) {
      expect(failure(Buffer.concat([file, Buffer.from('\n'), rest]), { passphrase })).toBe('ERR_FORMAT_INVALID');
    }
  });

  test('names a file of secret keys, and takes the first certificate of a trust store', () => {
    expect(() => read(pfx(clearPart(typed('12.10.1.5', der.sequence()))))).toThrow(/only a symmetric key/);
    const trust = der.set(der.sequence(der.oid('2.16.840.1.113894.746875.1.1'), der.set(der.oid('2.5.29.37.0'))));
    const bags = [key, other].map((each) =>
      typed('12.10.1.3', typed('9.22.1', der.octetString(certificateOf(each))), trust),
    );
    expect(whole(read(pfx(clearPart(...bags))))).toBe(publicHalf(key));
  });
});

describe('PBES2 with GCM', () => {
  const iv = Buffer.alloc(12, 1);
  const fileOf = (...args: [Uint8Array, Uint8Array, number]) => {
    const [scheme, sealed] = sealGcm(pkcs8Of(key), ...args);
    return der.sequence(scheme, der.octetString(sealed));
  };

  test.each([
    ['a stated tag length', der.sequence(der.octetString(iv), der.integer(14)), iv, 14],
    ['the default tag length', der.sequence(der.octetString(iv)), iv, 12],
    ['a bare IV of 16 bytes', der.octetString(Buffer.alloc(16)), Buffer.alloc(16), 16],
  ])('reads %s, and verifies the tag', (_, ...args) => {
    const file = fileOf(...args);
    expect(whole(read(file, { passphrase, strict: true }))).toBe(whole(key));
    expect(failure(file.with(-1, file.at(-1) ^ 1), { passphrase })).toBe('ERR_PASSPHRASE_WRONG');
  });

  test('refuses a short tag and an empty IV', () => {
    expect(failure(fileOf(der.sequence(der.octetString(iv), der.integer(4)), iv, 4), { passphrase })).toBe(
      'ERR_FORMAT_INVALID',
    );
    expect(failure(fileOf(der.octetString(new Uint8Array(0)), iv, 16), { passphrase })).toBe('ERR_FORMAT_INVALID');
  });
});

describe('a passphrase that the writer took as Latin-1', () => {
  const rsa = Key.generate(legacy, 'RSA', { bits: 512 });
  const written = Buffer.from('gr\xf6\xdfe\x80', 'latin1');

  test.each([
    { params: { iter: 1 } },
    { cipher: 'PBE-MD5-DES', params: { iter: 1 } },
    { structure: 'PKCS1' },
    { output: 'PKCS12', params: { iter: 1, pbmac1: true } },
    { output: 'OpenSSH', params: { rounds: 1 } },
    { output: 'PVK' },
  ])('opens %j', (options) => {
    const file = rsa.encode({ ...options, passphrase: written });
    expect(whole(readRepaired('passphrase-encoding', file, { passphrase: 'größe€' }, legacy))).toBe(whole(rsa));
    // Each of these characters ends in the same byte as one of the right ones.
    expect(failure(file, { passphrase: 'gr\u01f6\u01dfe\u0180' }, legacy)).toBe('ERR_PASSPHRASE_WRONG');
  });

  test('is charged for the second attempt', () => {
    const file = rsa.encode({ passphrase: written, params: { iter: 5 } });
    const outcome = (kdfIterations) =>
      failure(file, { passphrase: 'größe€' }, newContext({ limits: { kdfIterations } }));
    expect([outcome(9), outcome(10)]).toEqual(['ERR_LIMIT_EXCEEDED', undefined]);
  });
});

describe('JWK', () => {
  const jwkOf = (each, selection = 'public') => JSON.parse(`${Buffer.from(each.encode({ output: 'JWK', selection }))}`);
  const x5c = [key, other].map((each) => Buffer.from(certificateOf(each)).toString('base64'));

  test("reads Azure's names", () => {
    const [k1, rsa] = [Key.generate(libctx, 'EC', { group: 'secp256k1' }), Key.generate(libctx, 'RSA', { bits: 512 })];
    for (const [each, names] of [
      [key, { kty: 'EC-HSM' }],
      [k1, { crv: 'P-256K' }],
      [rsa, { kty: 'RSA-HSM', d: null }],
    ]) {
      expect(whole(read({ ...jwkOf(each), ...names }, { strict: true }))).toBe(publicHalf(each));
    }
    expect(failure({ keys: [{ ...jwkOf(key), kty: 'EC-HSM' }, jwkOf(other)] })).toBe('ERR_KEY_AMBIGUOUS');
  });

  test('takes the key of the first certificate where there is only x5c', () => {
    expect(whole(read({ kty: 'EC', x5c }, { strict: true }))).toBe(publicHalf(key));
    expect(failure({ keys: [{ kty: 'EC', x5c }, jwkOf(other)] })).toBe('ERR_KEY_AMBIGUOUS');
    expect(listing({ keys: [{ kty: 'EC', kid: 'a', x5c }] })).toEqual(['public a']);
    expect(whole(read({ kty: 'EC-HSM', crv: 'P-256', x5c }))).toBe(publicHalf(key));
    for (const names of [{ kty: 'RSA' }, { kty: 'oct' }, { kty: 'OKP' }, { kty: 'EC', crv: 'P-384' }]) {
      expect(failure({ ...names, x5c })).toBe('ERR_FORMAT_INVALID');
    }
    for (const each of [Key.generate(libctx, 'ED25519'), Key.generate(libctx, 'RSA', { bits: 512 })]) {
      const { kty, crv } = jwkOf(each);
      const only = { kty, crv, x5c: [Buffer.from(certificateOf(each)).toString('base64')] };
      expect(whole(read(only))).toBe(publicHalf(each));
    }
    for (const bad of [[], 'text', [7], ['AAAA']]) expect(failure({ kty: 'EC', x5c: bad })).toBe('ERR_FORMAT_INVALID');
  });

  test('lets no key win because another cannot be read', () => {
    const strange = { ...jwkOf(other), crv: 'BP-256' };
    expect(failure({ keys: [strange, jwkOf(key)] })).toBe('ERR_KEY_AMBIGUOUS');
    expect(failure({ keys: [strange, jwkOf(key)] }, { type: 'EC' })).toBe('ERR_KEY_AMBIGUOUS');
    expect(failure({ keys: [{ ...strange, d: 'AA' }, jwkOf(key, 'private')] })).toBe('ERR_KEY_AMBIGUOUS');
    expect(whole(read({ keys: [strange, jwkOf(key, 'private')] }))).toBe(whole(key));
    expect(whole(read({ keys: [{ kty: 'future', pub: 'AA' }, jwkOf(key)] }, { type: 'EC' }))).toBe(publicHalf(key));
    const { context, warnings } = watchedContext();
    expect(listing({ keys: [strange, { kty: 'EC' }, jwkOf(key)] }, {}, context)).toEqual([
      'ERR_FORMAT_INVALID',
      'public',
    ]);
    expect(warnings).toEqual(['WARN_KEY_SKIPPED']);
  });
});
