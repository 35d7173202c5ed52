import { createCipheriv, createHash, createHmac, hkdfSync, pbkdf2Sync, scryptSync } from 'node:crypto';
import { Kdf, Key, KeyExchange, LibCtx, Mac, Signature } from '@provender/core';
import { defineDigest, defineProvider } from '@provender/core/provider';
import { OSSL_provider_init } from '@provender/provider-default';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { hasOpenssl, run } from '../../../tools/src/testing/outside.js';

function newContext() {
  const context = new LibCtx();
  context.addBuiltin('default', OSSL_provider_init);
  context.loadSync('default');
  return context;
}

const libctx = newContext();
const mac = (name) => Mac.fetch(libctx, name);
const kdf = (name) => Kdf.fetch(libctx, name);
const counting = (length, from = 0) => Uint8Array.from({ length }, (_, index) => from + index);
const filled = (length, byte) => new Uint8Array(length).fill(byte);
const key = counting(32);

function inPieces(ctx, chunks) {
  let current = ctx;
  for (const chunk of chunks) {
    using original = current.update(chunk);
    current = original.dup();
  }
  return toHex(current.final());
}

describe('against node:crypto', () => {
  test.each(['SHA1', 'SHA256', 'SHA512', 'SHA3-256', 'BLAKE2s256', 'SM3'])(
    'HMAC, HKDF and PBKDF2 over %s',
    (digest) => {
      const random = seeded(digest);
      for (let round = 0; round < 20; round++) {
        const [secret, salt, message] = [1, 0, 0].map((least) => random.bytes(random.int(least, 200)));
        const [length, iter] = [random.int(1, 150), random.int(1, 9)];
        const tag = createHmac(digest, secret).update(message).digest('hex');
        expect(toHex(mac('HMAC').compute(secret, message, { digest }))).toBe(tag);
        expect(inPieces(mac('HMAC').newCtx(secret, { digest }), random.chunks(message))).toBe(tag);
        expect(toHex(kdf('HKDF').derive(length, { digest, key: secret, salt, info: random.chunks(message) }))).toBe(
          toHex(new Uint8Array(hkdfSync(digest, secret, salt, message, length))),
        );
        expect(toHex(kdf('PBKDF2').derive(length, { digest, pass: secret, salt, iter }))).toBe(
          toHex(pbkdf2Sync(secret, salt, iter, length, digest)),
        );
      }
    },
  );

  test('scrypt and GMAC', () => {
    const random = seeded('scrypt');
    for (let round = 0; round < 10; round++) {
      const [pass, salt] = [random.bytes(random.int(0, 99)), random.bytes(random.int(1, 40))];
      const [n, r, p, length] = [2 ** random.int(1, 6), random.int(1, 4), random.int(1, 3), random.int(1, 99)];
      expect(toHex(kdf('SCRYPT').derive(length, { pass, salt, n, r, p }))).toBe(
        toHex(scryptSync(pass, salt, length, { N: n, r, p })),
      );
      const gcm = createCipheriv('aes-256-gcm', key, salt).setAAD(pass);
      gcm.final();
      const ctx = mac('GMAC').newCtx(key, { cipher: 'AES-256-GCM', iv: salt });
      expect(inPieces(ctx, random.chunks(pass))).toBe(toHex(gcm.getAuthTag()));
    }
  });
});

describe.skipIf(!hasOpenssl())('against the openssl command', () => {
  const options = (flag, params) =>
    Object.entries(params).flatMap(([name, value]) => [
      flag,
      value instanceof Uint8Array ? `hex${name}:${toHex(value)}` : `${name}:${value}`,
    ]);
  const [salt, info] = [counting(8, 40), counting(21, 90)];

  test.each([
    ['CMAC', 32, { cipher: 'CAMELLIA-256-CBC' }, 40_000],
    ['CMAC', 24, { cipher: 'DES-EDE3-CBC' }, 64],
    ['KMAC256', 300, { custom: info, size: 200, xof: 1 }, 500],
    ['BLAKE2BMAC', 7, { custom: salt, salt, size: 21 }, 300],
    ['BLAKE2SMAC', 32, {}, 0],
    ['SIPHASH', 16, { 'c-rounds': 1, 'd-rounds': 3 }, 301],
    ['POLY1305', 32, {}, 1000],
  ])('%s with a key of %i bytes', (name, keyLength, params, length) => {
    const random = seeded(name);
    const [secret, input] = [random.bytes(keyLength), random.bytes(length)];
    const args = ['mac', '-binary', ...options('-macopt', { ...params, key: secret }), name];
    const expected = toHex(run('openssl', args, { input }));
    expect(toHex(mac(name).compute(secret, input, params))).toBe(expected);
    expect(inPieces(mac(name).newCtx(secret, params), random.chunks(input))).toBe(expected);
  });

  const digest = 'SHA256';
  const label = { prefix: utf8('tls13 '), label: utf8('derived') };
  test.each([
    ['HKDF', 70, { digest, mode: 'EXPAND_ONLY', key: salt, info }],
    ['KBKDF', 70, { mac: 'HMAC', digest, key, salt, info }],
    ['KBKDF', 70, { mac: 'CMAC', cipher: 'AES-256-CBC', mode: 'feedback', key, salt, info, seed: counting(16) }],
    ['SSKDF', 70, { digest, key, info }],
    ['SSKDF', 70, { mac: 'HMAC', digest, key, info, salt }],
    ['SSKDF', 70, { mac: 'KMAC128', key, info, maclen: 28 }],
    ['X963KDF', 70, { digest, key, info }],
    ['X942KDF-ASN1', 70, { digest, secret: key, cekalg: 'AES-192-WRAP', ukm: info }],
    ['SSHKDF', 99, { digest, key, xcghash: info, session_id: salt, type: 'C' }],
    ['TLS1-PRF', 70, { digest, secret: key, seed: info }],
    ['TLS1-PRF', 70, { digest: 'MD5-SHA1', secret: info, seed: salt }],
    ['TLS13-KDF', 70, { digest, mode: 'EXPAND_ONLY', key, ...label, data: info }],
    ['TLS13-KDF', 32, { digest, mode: 'EXTRACT_ONLY', salt: key, ...label }],
    ['PKCS12KDF', 70, { digest: 'SHA1', pass: info, salt, id: 2, iter: 5 }],
    ['KRB5KDF', 32, { cipher: 'AES-256-CBC', key, constant: filled(7, 0xff) }],
    ['KRB5KDF', 24, { cipher: 'DES-EDE3-CBC', key: counting(24), constant: counting(5, 200) }],
  ])('%s, %i bytes (%#)', (name, length, params) => {
    const args = ['kdf', '-binary', '-keylen', String(length), ...options('-kdfopt', params), name];
    expect(toHex(kdf(name).derive(length, params))).toBe(toHex(run('openssl', args)));
  });
});

describe('known answers', () => {
  test.each([
    // RFC 4493, 4.
    [
      'CMAC',
      fromHex('2b7e151628aed2a6abf7158809cf4f3c'),
      counting(0),
      { cipher: 'AES-128-CBC' },
      'bb1d6929e95937287fa37d129b756746',
    ],
    // NIST's first sample for SP 800-185.
    [
      'KMAC128',
      counting(32, 0x40),
      counting(4),
      {},
      'e5780b0d3ea6f7d3a429c5706aa43a00fadbd7d49628839e3187243f456ee14e',
    ],
    // The SipHash paper, appendix A.
    ['SIPHASH', counting(16), counting(15), { size: 8 }, 'e545be4961ca29a1'],
    // RFC 8439, 2.5.2.
    [
      'POLY1305',
      fromHex('85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b'),
      utf8('Cryptographic Forum Research Group'),
      {},
      'a8061dc1305136c6c22b8baf0c0127a9',
    ],
  ])('%s', (name, secret, message, params, expected) => {
    expect(toHex(mac(name).compute(secret, message, params))).toBe(expected);
  });

  test.each([
    ['ARGON2D', '512b391b6f1162975371d30919734294f868e3be3984f3c1a13a4db9fabe4acb'],
    ['ARGON2I', 'c814d9d1dc7f37aa13f0d77f2494bda1c8de6b016dd388d29952a4c4672b6ce8'],
    ['ARGON2ID', '0d640df58d78766c08c037a34a8b53c9d01ef0452d75b65eb52520e96b01e659'],
  ])('%s of RFC 9106, 5, and no second output after early_clean', (name, expected) => {
    const inputs = { pass: filled(32, 1), salt: filled(16, 2), secret: filled(8, 3), ad: filled(12, 4) };
    const ctx = kdf(name).newCtx({ ...inputs, lanes: 4, memcost: 32, early_clean: true });
    expect(toHex(ctx.derive(32))).toBe(expected);
    expect(codeOf(() => ctx.derive(32))).toBe('ERR_PARAM_MISSING');
  });

  test('HMAC-DRBG-KDF goes on through the candidates of RFC 6979, A.1.2', () => {
    const entropy = fromHex('009a4d6792295a7f730fc3f2b49cbc0f62e862272f');
    const nonce = fromHex('01795edf0d54db760f156d0dac04c0322b3a204224');
    const ctx = kdf('HMAC-DRBG-KDF').newCtx({ digest: 'SHA256', entropy, nonce });
    const first = '9305a46de7ff8eb107194debd3fd48aa20d5e7656cbe0ea69d2a8d4e7c67314a';
    expect(toHex(ctx.derive(32))).toBe(first);
    expect(toHex(ctx.dup().derive(32))).toBe('c70c78608a3b5be9289be90ef6e81a9e2c1516d5751d2f75f50033e45f73bdeb');
    expect(toHex(ctx.derive(32, { nonce }))).toBe(first);
  });
});

test('TLS1-PRF adds up its seeds, and a refused param changes nothing', () => {
  const params = { digest: 'SHA256', secret: key };
  const ctx = kdf('TLS1-PRF').newCtx({ ...params, seed: 'ab' });
  expect(codeOf(() => ctx.setParams({ seed: 'x', digest: 'SHAKE128' }))).toBe('ERR_PARAM_INVALID');
  expect(ctx.derive(16, { seed: 'cd' })).toEqual(kdf('TLS1-PRF').derive(16, { ...params, seed: 'abcd' }));
});

describe("another provider's digest", () => {
  let calls = 0;
  const digest = (bytes) => {
    calls++;
    return new Uint8Array(createHash('sha256').update(bytes).digest());
  };
  const algorithms = [
    defineDigest({ names: ['SHA2-256', 'SHA256'], size: 32, blockSize: 64, digest }),
    defineDigest({ names: ['BLOCKLESS'], size: 32, digest }),
  ];
  const context = newContext();
  context.addBuiltin('other', defineProvider({ name: 'other', version: '1.0.0', algorithms }));
  context.loadSync('other');
  const chosen = { digest: 'SHA256', properties: 'provider=other' };

  test('does the work when the properties ask for it', () => {
    const derived = Kdf.fetch(context, 'PBKDF2').derive(32, { ...chosen, pass: key, salt: key, iter: 3 });
    expect([toHex(derived), calls]).toEqual([toHex(pbkdf2Sync(key, key, 3, 32, 'sha256')), 6]);
    const tag = Mac.fetch(context, 'HMAC').newCtx(key, chosen).update(key).final();
    expect([toHex(tag), calls]).toEqual([createHmac('sha256', key).update(key).digest('hex'), 8]);
  });

  test('is refused by HMAC if its block cannot hold a key', () => {
    expect(codeOf(() => Mac.fetch(context, 'HMAC').compute(key, key, { digest: 'BLOCKLESS' }))).toBe(
      'ERR_PARAM_INVALID',
    );
  });
});

describe('bad input', () => {
  test.each([
    ['HMAC', 32, {}, 'ERR_PARAM_MISSING'],
    ['HMAC', 32, { digest: 'SHAKE128' }, 'ERR_PARAM_INVALID'],
    ['HMAC', 32, { digest: 'NULL' }, 'ERR_PARAM_INVALID'],
    ['HMAC', 32, { digest: 'SHA256', properties: 'fips=yes' }, 'ERR_FETCH_UNSUPPORTED'],
    ['CMAC', 32, { cipher: 'AES-256-ECB' }, 'ERR_PARAM_INVALID'],
    ['CMAC', 32, { cipher: 'AES-256-CBC-CTS' }, 'ERR_PARAM_INVALID'],
    ['CMAC', 31, { cipher: 'AES-256-CBC' }, 'ERR_KEY_LENGTH'],
    ['GMAC', 32, { cipher: 'AES-256-GCM' }, 'ERR_PARAM_MISSING'],
    ['KMAC128', 3, {}, 'ERR_KEY_LENGTH'],
    ['BLAKE2SMAC', 33, {}, 'ERR_KEY_LENGTH'],
    ['SIPHASH', 16, { size: 13 }, 'ERR_PARAM_INVALID'],
    ['POLY1305', 16, {}, 'ERR_KEY_LENGTH'],
  ])('to %s (%#)', (name, keyLength, params, code) => {
    expect(codeOf(() => mac(name).compute(counting(keyLength), key, params))).toBe(code);
  });

  const keyed = { digest: 'SHA256', key };
  const password = { pass: key, salt: key };
  test.each([
    ['HKDF', 255 * 32 + 1, keyed, 'ERR_KEY_LENGTH'],
    ['HKDF', 31, { ...keyed, mode: 'EXTRACT_ONLY' }, 'ERR_KEY_LENGTH'],
    ['HKDF', 32, { digest: 'SHA256' }, 'ERR_PARAM_MISSING'],
    ['PBKDF2', 32, { ...password, iter: 0 }, 'ERR_PARAM_INVALID'],
    ['PBKDF2', 32, { ...password, pkcs5: 0, iter: 999 }, 'ERR_PARAM_INVALID'],
    ['PBKDF2', 32, { pass: key, salt: counting(15), pkcs5: 0 }, 'ERR_PARAM_INVALID'],
    ['PBKDF2', 13, { ...password, pkcs5: 0 }, 'ERR_KEY_LENGTH'],
    ['SCRYPT', 32, { ...password, n: 2 ** 32 + 2 ** 33 }, 'ERR_PARAM_INVALID'],
    ['SCRYPT', 32, { ...password, n: 2 ** 21 }, 'ERR_LIMIT_EXCEEDED'],
    ['SCRYPT', 32, { ...password, n: 2, properties: 'fips=yes' }, 'ERR_FETCH_UNSUPPORTED'],
    ['ARGON2ID', 32, { ...password, lanes: 2 }, 'ERR_PARAM_INVALID'],
    ['ARGON2ID', 32, { ...password, memcost: 2 ** 22 }, 'ERR_UNSUPPORTED'],
    ['ARGON2ID', 3, password, 'ERR_KEY_LENGTH'],
    ['KBKDF', 256 * 32, { ...keyed, mac: 'HMAC', r: 8 }, 'ERR_KEY_LENGTH'],
    ['KBKDF', 32, { ...keyed, mac: 'POLY1305' }, 'ERR_PARAM_INVALID'],
    ['TLS13-KDF', 32, { ...keyed, mode: 'EXPAND_ONLY', label: counting(256) }, 'ERR_PARAM_INVALID'],
    ['X942KDF', 32, { ...keyed, cekalg: 'AES-128-CBC' }, 'ERR_PARAM_INVALID'],
  ])('to %s (%#)', (name, length, params, code) => {
    expect(codeOf(() => kdf(name).derive(length, params))).toBe(code);
  });

  test('a running MAC refuses a new digest, and Poly1305 a second message', () => {
    const running = mac('HMAC').newCtx(key, { digest: 'SHA256' });
    expect(codeOf(() => running.setParams({ digest: 'SHA1' }))).toBe('ERR_BAD_STATE');
    expect(codeOf(() => mac('POLY1305').newCtx(key).update(key).reset())).toBe('ERR_PARAM_MISSING');
    expect(key).toEqual(counting(32));
  });
});

describe('as keys', () => {
  test.each([
    ['HMAC', {}, { digest: 'SHA256' }],
    ['CMAC', { cipher: 'AES-256-CBC' }, { cipher: 'AES-256-CBC' }],
    ['POLY1305', {}, {}],
  ])('%s signs and verifies whole messages only', (name, ofKey, ofMac) => {
    const secret = Key.import(libctx, name, { priv: key, ...ofKey });
    const tag = secret.sign(utf8('message'));
    expect(tag).toEqual(mac(name).compute(key, utf8('message'), ofMac));
    expect([secret.verify(utf8('message'), tag), secret.verify(utf8('massage'), tag)]).toEqual([true, false]);
    expect(codeOf(() => Signature.fetch(libctx, name).newCtx('verify-digest', secret))).toBe('ERR_UNSUPPORTED');
    expect(secret.matches(Key.import(libctx, name, { priv: key, ...ofKey }))).toBe(true);
    expect(secret.matches(Key.import(libctx, name, { priv: counting(32, 1), ...ofKey }))).toBe(false);
  });

  test('HKDF derives', () => {
    const params = { digest: 'SHA256', key, info: 'context' };
    const ctx = KeyExchange.fetch(libctx, 'HKDF').newCtx(Key.generate(libctx, 'HKDF'), undefined, params);
    expect(codeOf(() => ctx.derive())).toBe('ERR_KEY_LENGTH');
    expect(ctx.derive(40)).toEqual(kdf('HKDF').derive(40, params));
  });
});
