import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { OSSL_provider_init as encoderProvider } from '@provender/provider-encoder';
import { Cipher, createLibCtx, Kdf, Key, LibCtx } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, toHex } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();

function contextWith(ofDefault, ofEncoder = {}) {
  const own = new LibCtx({ hooks: { warning: ({ message }) => expect.unreachable(message) } });
  own.addBuiltin('default', defaultProvider).loadSync('default', { params: ofDefault });
  own.addBuiltin('encoder', encoderProvider).loadSync('encoder', { params: ofEncoder });
  return own;
}

describe.each([
  ['ML-KEM-512', 'ml-kem'],
  ['ML-DSA-44', 'ml-dsa'],
])('the seed settings of %s', (type, family) => {
  const key = Key.generate(libctx, type);
  const { seed, priv, pub } = key.export();
  const both = key.encode({ output: 'DER' });
  const seedOnly = key.encode({ output: 'DER', params: { output_formats: 'seed-only' } });
  const mismatched = Uint8Array.from(both);
  mismatched[Buffer.from(both).indexOf(seed as Uint8Array)] ^= 1;
  const inEither = (settings) => [contextWith(settings), contextWith({}, settings)];

  test('retain_seed=no leaves the same key without its seed', () => {
    const settings = { [family]: { retain_seed: 'no' } };
    expect(Key.generate(contextWith(settings), type, { seed }).export()).toEqual({ priv, pub });
    expect(Key.import(contextWith(settings), type, { seed }).export()).toEqual({ priv, pub });
    for (const own of inEither(settings)) {
      for (const file of [both, seedOnly]) expect(Key.decode(own, file).export()).toEqual({ priv, pub });
      expect(codeOf(() => Key.decode(own, mismatched))).toBe('ERR_KEY_INVALID');
    }
  });

  test('prefer_seed=no takes the expanded key where there are both', () => {
    for (const own of inEither({ [family]: { prefer_seed: false } })) {
      expect(Key.decode(own, mismatched).export()).toEqual({ priv, pub });
      expect(Key.decode(own, seedOnly).export()).toEqual({ seed, priv, pub });
    }
  });

  test('a value that means nothing is refused', () => {
    expect(codeOf(() => Key.generate(contextWith({ [family]: { retain_seed: 'maybe' } }), type))).toBe(
      'ERR_CONFIG_INVALID',
    );
  });
});

test('ml-kem.import_pct_type turns the pairwise test off for import, and not for validate()', () => {
  const [priv, other] = [0, 1].map(() => Key.generate(libctx, 'ML-KEM-512').export().priv as Uint8Array);
  priv.set(other.subarray(0, 768));
  const load = (type) => Key.import(contextWith({ 'ml-kem.import_pct_type': type }), 'ML-KEM-512', { priv });
  for (const type of ['random', 'fixed']) expect(codeOf(() => load(type))).toBe('ERR_KEY_INVALID');
  expect(load('none').validate()).toBe(false);
});

test('every key states its post-quantum category', () => {
  const categories = {
    'ML-KEM-512': 1,
    'ML-KEM-1024': 5,
    'ML-DSA-44': 2,
    'ML-DSA-65': 3,
    'SLH-DSA-SHA2-192f': 3,
    X25519MLKEM768: 3,
    X448: 0,
    ED25519: 0,
  };
  for (const [type, category] of Object.entries(categories))
    expect(Key.generate(libctx, type).securityCategory).toBe(category);
  expect(Key.generate(libctx, 'EC', { group: 'P-256' }).getParams()['security-category']).toBe(0);
  expect(Key.generate(libctx, 'DH', { group: 'ffdhe2048' }).securityCategory).toBe(0);
});

describe.each(['', 'provider=default'])('with the query "%s"', (query) => {
  const idOf = (key, params) => {
    const id = key.newSignatureCtx('sign', params, query).getParams(['algorithm-id'])['algorithm-id'];
    return id && toHex(id);
  };

  test('RSA and DSA state their AlgorithmIdentifier', () => {
    const rsa = Key.generate(libctx, 'RSA', { bits: 1024 });
    const sha256 = '300d06096086480165030402010500';
    expect(idOf(rsa, {})).toBe('300d06092a864886f70d01010b0500');
    expect(idOf(rsa, { 'pad-mode': 'pss', digest: 'SHA1' })).toBe('300d06092a864886f70d01010a3000');
    expect(idOf(rsa, { 'pad-mode': 'pss' })).toBe(
      `304106092a864886f70d01010a3034a00f${sha256}a11c301a06092a864886f70d010108${sha256}a203020120`,
    );
    expect(idOf(rsa, { digest: 'MD5' })).toBe('300d06092a864886f70d0101040500');
    expect(idOf(rsa, { 'pad-mode': 'x931' })).toBeUndefined();
    const dsa = Key.generateParameters(libctx, 'DSA', { pbits: 1024, qbits: 160 }).generate();
    expect(['SHA1', undefined, 'SHA384', 'SHA3-512'].map((digest) => idOf(dsa, { digest }))).toEqual([
      '300906072a8648ce380403',
      ...['02', '03', '08'].map((arc) => `300b06096086480165030403${arc}`),
    ]);
  });

  test('a KDF returns its "info", and not its key', () => {
    const info = Uint8Array.of(1, 2);
    expect(Kdf.fetch(libctx, 'HKDF', query).newCtx({ key: 'secret', info }).getParams()).toEqual({ info });
  });

  test.each([
    ['AES-128-CTR', 8],
    ['AES-128-CFB', 8],
    ['AES-128-OFB', 8],
    ['AES-128-CFB8', 0],
    ['AES-128-CBC', 0],
    ['AES-128-XTS', 0],
    ['AES-128-WRAP', 0],
  ])('"num" of %s is %i after 24 bytes', (name, num) => {
    const cipher = Cipher.fetch(libctx, name, query);
    const key = new Uint8Array(cipher.keyLength).map((_, at) => at);
    const ctx = cipher.newCtx('encrypt', key, new Uint8Array(cipher.ivLength));
    ctx.update(new Uint8Array(24));
    expect(ctx.getParams(['num'])).toEqual({ num });
  });

  test('"randkey" is a new Triple DES key with odd parity', () => {
    const cipher = Cipher.fetch(libctx, 'DES-EDE3-CBC', query);
    const ctx = cipher.newCtx(
      'encrypt',
      new Uint8Array(24).map((_, at) => 2 * at),
      new Uint8Array(8),
    );
    const [first, second] = [0, 1].map(() => ctx.getParams(['randkey']).randkey as Uint8Array);
    expect(first).not.toEqual(second);
    ctx.update(new Uint8Array(3));
    expect([ctx.getParams().randkey, ctx.getParams().num]).toEqual([undefined, 0]);
    expect([...first].map((byte) => byte.toString(2).replaceAll('0', '').length % 2)).toEqual(Array(24).fill(1));
    expect(cipher.getParams()).toMatchObject({ 'has-randkey': 1, 'custom-iv': 0 });
    expect(Cipher.fetch(libctx, 'AES-128-GCM', query).getParams()).toMatchObject({ 'has-randkey': 0, 'custom-iv': 1 });
  });
});

test('enableFips changes only the clause about fips', () => {
  const own = new LibCtx();
  own
    .addBuiltin('marked', () => ({
      provctx: {},
      dispatch: [
        [
          1027,
          (_, id) => (id === 1 ? { algorithms: [{ names: 'X', properties: 'fips=yes', dispatch: [] }] } : undefined),
        ],
      ],
    }))
    .loadSync('marked');
  expect(own.setDefaultProperties('?fips=yes,?provider=marked').isFipsEnabled).toBe(false);
  expect([own.enableFips().isFipsEnabled, own.defaultProperties]).toEqual([true, '?provider=marked,fips=yes']);
  expect(own.newChild().isFipsEnabled).toBe(true);
  expect([own.enableFips(false).isFipsEnabled, own.defaultProperties]).toEqual([false, '?provider=marked']);
  expect(codeOf(() => own.enableFips('no' as never))).toBe('ERR_INVALID_ARGUMENT');
  expect(codeOf(() => createLibCtx().enableFips())).toBe('ERR_FETCH_UNSUPPORTED');
});
