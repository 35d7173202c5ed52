import { PassThrough } from 'node:stream';
import { der, readAsn1, writePem } from '@provender/asn1';
import { defineKeyManager, defineProvider, param } from '@provender/core/provider';
import { readPkcs12, writePkcs12 } from '@provender/provider-encoder/pkcs12';
import {
  Cipher,
  createLibCtx,
  DecoderCtx,
  decryptSalted,
  defaultLibCtx,
  EncoderCtx,
  encryptSalted,
  Key,
  makeParam,
  readSaltedHeader,
  Store,
  saltedKey,
} from 'provender';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, fromHex, utf8 } from '../../../tools/src/testing/data.js';

const passphrase = 'correct horse';
const text = (bytes) => new TextDecoder().decode(bytes);
const algorithm = (oid, ...fields) => der.sequence(der.oid(oid), der.sequence(...fields));
const zeros = (length) => der.octetString(new Uint8Array(length));

/** A context, a key in it, and the codes of the warnings that it has given. */
function setUp(limits = {}) {
  const warnings = [];
  const libctx = createLibCtx({ limits, hooks: { warning: ({ code }) => warnings.push(code) } });
  return { libctx, warnings, key: Key.generate(libctx, 'EC', { group: 'P-256' }) };
}

describe('bytes that reach the caller', () => {
  test('are intact when a stream writes them later', async () => {
    const { key } = setUp();
    const stream = new PassThrough();
    stream.cork();
    const ctx = EncoderCtx.forKey(key);
    ctx.encodeTo(stream);
    await ctx.encodeToAsync(stream);
    ctx.dispose();
    expect(text(Buffer.concat(await stream.end().toArray()))).toBe(text(key.encode()).repeat(2));
  });

  test('are written before encodeToAsync settles, which reports a failed write', async () => {
    const failure = new Error('disk full');
    const written = EncoderCtx.forKey(setUp().key).encodeToAsync({ write: () => Promise.reject(failure) });
    await expect(written).rejects.toBe(failure);
  });

  test('outlive the construct callback, whether or not it takes them', () => {
    const { libctx } = setUp();
    const key = Key.generate(libctx, 'ED25519');
    const seen = [];
    const ctx = DecoderCtx.forKey(libctx).setConstruct((_, object) => seen.push(object) > 0 && object.kind === 'key');
    expect(ctx.construct(key.encode())).toBe(1);
    ctx.dispose();
    expect(seen[0].data).toEqual(key.encode({ output: 'DER' }));
    expect(seen.at(-1).params.priv).toEqual(key.export().priv);
  });
});

describe('what the chosen format does not use', () => {
  test.each([
    { structure: 'SEC1', params: { kdf: 'scrypt' } },
    { structure: 'SEC1', params: [makeParam('iter', 900_000)] },
    { output: 'OpenSSH', params: { rounds: 1, iter: 30 } },
    { params: { rounds: 100 } },
    { params: { macalg: 'SHA512' } },
  ])('is refused if it is protection, before a passphrase is asked for: %j', (options) => {
    const ask = vi.fn();
    expect(codeOf(() => setUp().key.encode({ ...options, passphrase: ask }))).toBe('ERR_PARAM_UNKNOWN');
    expect(ask).not.toHaveBeenCalled();
  });

  test.each([
    [{ params: { comment: 'laptop' } }, 'WARN_PARAM_IGNORED'],
    [{ params: { iter: 5 } }, 'WARN_PARAM_IGNORED'],
    [{ output: 'OpenSSH', params: { rounds: 5 } }, 'WARN_PARAM_IGNORED'],
    [{ params: { output_formats: 'seed-only' } }, 'WARN_PARAM_IGNORED'],
    [{ selection: 'public', params: { 'save-parameters': false } }, 'WARN_PARAM_IGNORED'],
    [{ output: 'JWK', structure: 'SEC1' }, 'WARN_OPTION_IGNORED'],
  ])('causes one warning otherwise: %j', (options, code) => {
    const { libctx, key, warnings } = setUp();
    for (const _ of [1, 2]) expect(Key.decode(libctx, key.encode(options)).matches(key)).toBe(true);
    expect(warnings).toEqual([code]);
  });

  test.each([
    { structure: 'PKCS8', passphrase, params: { iter: 5, prf: 'SHA512' } },
    { structure: 'SEC1', passphrase },
    { output: 'JWKS', params: { kid: 'a' } },
    { output: 'OpenSSH', passphrase, params: { rounds: 1, comment: 'a' } },
    { output: 'PKCS12', passphrase, params: { iter: 5, maciter: 5, name: 'a' } },
    { params: [makeParam('comment', 'a'), makeParam('unheard-of', 1)] },
  ])('is nothing, in correct use: %j', (options) => {
    const { libctx, key, warnings } = setUp();
    expect(Key.decode(libctx, key.encode(options), { passphrase }).matches(key)).toBe(true);
    expect(warnings).toEqual([]);
  });

  test('does not include the query for the cipher, however it is given', () => {
    const { key } = setUp();
    const absent = 'provider=absent';
    for (const ctx of [
      EncoderCtx.forKey(key, { passphrase, params: { properties: absent } }),
      EncoderCtx.forKey(key, { passphrase, cipherQuery: absent, params: { cipher: 'AES-128-CBC' } }),
      EncoderCtx.forKey(key, { passphrase, cipherQuery: absent }).setCipher('AES-128-CBC'),
    ]) {
      expect(codeOf(() => ctx.encode())).toBe('ERR_FETCH_UNSUPPORTED');
    }
  });

  test("includes options that are passed to a context's last call, or to the wrong call of a store", () => {
    const { libctx, key, warnings } = setUp();
    expect(codeOf(() => EncoderCtx.forKey(key).encode({ passphrase }))).toBe('ERR_INVALID_ARGUMENT');
    DecoderCtx.forKey(libctx).decode(key.encode(), { type: 'RSA' });
    Store.open(libctx, import.meta.dirname, { scheme: 'file' }).dispose();
    Store.open(libctx, import.meta.dirname, { params: { 'input-type': 'PEM' } }).dispose();
    expect(warnings).toEqual(['WARN_OPTION_IGNORED', 'WARN_OPTION_IGNORED', 'WARN_PARAM_IGNORED']);
  });
});

describe('misspelt options', () => {
  const message = utf8('kept for years');

  test.each([{ iter: 600_000 }, { pbkdf: 600_000 }, { pbkdf2: true, iterations: 9 }, { md: 'SHA512' }, { PBKDF2: 9 }])(
    'stop encryptSalted, and still open what was written without them: %j',
    (options) => {
      const { libctx, warnings } = setUp();
      expect(codeOf(() => encryptSalted(libctx, 'AES-256-CBC', 'pw', message, options))).toBe('ERR_PARAM_UNKNOWN');
      const old = encryptSalted(libctx, 'AES-256-CBC', 'pw', message, { pbkdf2: options.pbkdf2 });
      expect(decryptSalted(libctx, 'AES-256-CBC', 'pw', old, options)).toEqual(message);
      expect(warnings).toEqual(['WARN_OPTION_IGNORED']);
    },
  );

  test('cause a warning from the other salted calls', () => {
    const { libctx, warnings } = setUp();
    const data = encryptSalted(libctx, 'AES-256-CBC', 'pw', message, { encoding: 'base64' });
    defaultLibCtx().hooks.warning = libctx.hooks.warning;
    onTestFinished(() => void delete defaultLibCtx().hooks.warning);
    const salt = readSaltedHeader(data, { saltlen: 16 });
    const cipher = Cipher.fetch(libctx, 'AES-256-CBC');
    const { key, iv } = saltedKey(cipher, 'pw', salt, { iter: 5 });
    expect(cipher.decrypt(key, iv, data.subarray(16))).toEqual(message);
    expect(warnings).toEqual(Array(3).fill('WARN_OPTION_IGNORED'));
  });

  test.each([
    [{ certs: [] }, {}],
    [{}, { iter: 5 }],
    [{}, { macPassword: 'other' }],
    [{}, { keyEncryption: { iter: 5 } }],
    [{}, { certificateEncryption: { scrypt: { N: 4 } } }],
    [{}, { mac: { md: 'SHA512' } }],
  ])('stop writePkcs12: %j %j', (contents, options) => {
    const { libctx, key } = setUp();
    const item = { der: key.encode({ output: 'DER' }) };
    const write = () => writePkcs12(libctx, { key: item, ...contents }, { passphrase, ...options });
    expect(codeOf(write)).toBe('ERR_PARAM_UNKNOWN');
  });

  test('cause a warning from readPkcs12, and from writePkcs12 where the file is sound without them', () => {
    const { libctx, key, warnings } = setUp();
    const item = { der: key.encode({ output: 'DER' }), name: 'server' };
    const options = { passphrase, keyEncryption: { iterations: 1 }, mac: { iterations: 1, prf: 'SHA512' } };
    const file = writePkcs12(libctx, { key: item }, options);
    expect(readPkcs12(libctx, file, { passphrase, verifyMAC: false }).safes[0].bags[0].der).toEqual(item.der);
    expect(warnings).toEqual(Array(3).fill('WARN_OPTION_IGNORED'));
  });

  test("cause one warning each from asn1, on the runtime's channel", () => {
    const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => emit.mockRestore());
    for (const _ of [1, 2]) {
      readAsn1(der.nullValue(), { maxdepth: 1, ber: true });
      writePem('A', zeros(1), { columns: 70 });
    }
    expect(emit.mock.calls.map(([line, { code }]) => [line.split('"')[1], code])).toEqual([
      ['maxdepth', 'WARN_OPTION_IGNORED'],
      ['columns', 'WARN_OPTION_IGNORED'],
    ]);
  });
});

describe('the work that a file can cause', () => {
  const limitOf = (run) => {
    try {
      run();
    } catch (error) {
      return error.code === 'ERR_LIMIT_EXCEEDED' ? /over the limit (\w+)/.exec(error.message)[1] : error.code;
    }
  };
  const pbes2 = (kdf) =>
    der.sequence(
      algorithm('1.2.840.113549.1.5.13', kdf, der.sequence(der.oid('2.16.840.1.101.3.4.1.2'), zeros(16))),
      zeros(16),
    );
  const scrypt = (salt, ...costs) => pbes2(algorithm('1.3.6.1.4.1.11591.4.11', zeros(salt), ...costs.map(der.integer)));
  const pbkdf2 = (salt) => pbes2(algorithm('1.2.840.113549.1.5.12', zeros(salt), der.integer(1)));
  const pkcs12Pbe = (salt) =>
    der.sequence(algorithm('1.2.840.113549.1.12.1.3', zeros(salt), der.integer(1)), zeros(16));

  // The passphrase is asked for only after the work has been allowed.
  test.each([
    ['kdfMemory', 2 ** 20, scrypt(64, 2, 1, 4096), scrypt(65, 2, 1, 4096)],
    ['kdfIterations', 400, scrypt(8, 2, 10, 10), scrypt(8, 2, 10, 11)],
    ['kdfIterations', 100, pbkdf2(6400), pbkdf2(6401)],
    ['kdfIterations', 100, pkcs12Pbe(6400), pkcs12Pbe(6401)],
  ])("includes a KDF's salt and output, under %s of %d", (limit, most, allowed, refused) => {
    const { libctx } = setUp({ [limit]: most });
    expect(limitOf(() => Key.decode(libctx, allowed))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(limitOf(() => Key.decode(libctx, refused))).toBe(limit);
  });

  test("includes a second encoding of the passphrase, and a MAC's long key", () => {
    const { libctx, key } = setUp({ kdfIterations: 100 });
    const file = key.encode({ passphrase: 'é', cipher: 'PBE-SHA1-3DES', params: { iter: 100 } });
    expect(Key.decode(libctx, file, { passphrase: 'é' }).matches(key)).toBe(true);
    expect(limitOf(() => Key.decode(libctx, file, { passphrase: 'è' }))).toBe('kdfIterations');

    const contents = { key: { der: key.encode({ output: 'DER' }) } };
    const withPrf = (prf) => {
      const mac = { pbmac1: true, digest: 'SHA512', prf, iterations: 100 };
      return readPkcs12(libctx, writePkcs12(libctx, contents, { passphrase, keyEncryption: false, mac }), {
        passphrase,
      });
    };
    expect(withPrf('SHA256').mac.derivation.keyLength).toBe(64);
    expect(limitOf(() => withPrf('SHA1'))).toBe('kdfIterations');
  });

  test('includes each key that must be checked or decrypted, summed over a bundle, a set and a store', () => {
    const { libctx, key } = setUp({ keyWork: 20 });
    const jwk = JSON.parse(text(key.encode({ output: 'JWK' })));
    const repeated = (options) => (count) => text(key.encode(options)).repeat(count);
    for (const bundle of [
      (count) => ({ keys: Array(count).fill(jwk) }),
      repeated({ output: 'OpenSSH' }),
      repeated({ passphrase, params: { iter: 1 } }),
    ]) {
      expect([...Store.attach(libctx, bundle(5), { passphrase })]).toHaveLength(5);
      expect(limitOf(() => [...Store.attach(libctx, bundle(21), { passphrase })])).toBe('keyWork');
      expect(limitOf(() => Key.decode(libctx, bundle(21), { passphrase }))).toBe('keyWork');
    }
    const rsa = text(Key.generate(libctx, 'RSA', { bits: 2048 }).encode({ structure: 'PKCS1' }));
    expect([...Store.attach(libctx, rsa.repeat(15))]).toHaveLength(15);
    expect(limitOf(() => [...Store.attach(libctx, rsa.repeat(21))])).toBe('keyWork');
    const explicit = text(key.setParams({ encoding: 'explicit' }).encode({ selection: 'public' }));
    expect(Key.decode(libctx, explicit).matches(key)).toBe(true);
    expect(limitOf(() => Key.decode(libctx, explicit.repeat(2)))).toBe('keyWork');
  });

  test('includes a flood of tiny keys or bags', () => {
    const { libctx } = setUp({ keyWork: 20 });
    const data = (bytes) => der.sequence(der.oid('1.2.840.113549.1.7.1'), der.explicit(0, der.octetString(bytes)));
    const bags = der.sequenceOf(Array(200).fill(der.sequence(der.oid('1.2'), der.explicit(0, der.nullValue()))));
    const pfx = der.sequence(der.integer(3), data(der.sequence(data(bags))));
    expect(limitOf(() => readPkcs12(libctx, pfx))).toBe('keyWork');
    expect(limitOf(() => Key.decode(libctx, pfx))).toBe('keyWork');
    expect(limitOf(() => Key.decode(libctx, fromHex('3006020101020101'.repeat(2000))))).toBe('keyWork');
  });

  test('does not grow with exact copies of a key, of which one is imported', () => {
    const { libctx } = setUp();
    const pem = text(Key.generate(libctx, 'ED25519').encode());
    const imported = vi.fn((params) => params);
    const manager = defineKeyManager({
      names: ['ED25519'],
      params: { priv: param.bytes() },
      has: () => true,
      import: imported,
    });
    libctx.addBuiltin('counter', defineProvider({ name: 'counter', algorithms: [manager] })).loadSync('counter');
    expect(Key.decode(libctx, pem.repeat(50), { query: 'provider=counter' }).provider.name).toBe('counter');
    expect(imported).toHaveBeenCalledTimes(1);
  });

  test('does not grow with the nesting of BER, whose lengths are found once', () => {
    const payload = new Uint8Array(2000).fill(7);
    let nested = Buffer.concat([...payload].map((byte) => der.octetString(Uint8Array.of(byte))));
    for (let level = 0; level < 50; level++) nested = Buffer.concat([fromHex('2480'), nested, fromHex('0000')]);
    let reads = 0;
    const counting = new Proxy(new Uint8Array(nested), {
      get(target, name) {
        if (name !== 'constructor' && typeof target[name] === 'function') return target[name].bind(target);
        reads++;
        return target[name];
      },
    });
    expect(readAsn1(counting, { ber: true }).octetString()).toEqual(payload);
    expect(reads).toBeLessThan(10 * nested.length);
  });
});
