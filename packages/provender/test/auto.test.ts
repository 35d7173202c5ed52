import { defineDigest, defineProvider } from '@provender/core/provider';
import {
  AsymCipher,
  Cipher,
  createLibCtx,
  Digest,
  Kdf,
  Kem,
  Key,
  KeyExchange,
  KeyManager,
  Mac,
  Signature,
} from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
const random = seeded('auto');
const both = (kind, name) => [kind.fetch(libctx, name), kind.fetch(libctx, name, 'provider=default')];
const routesOf = (context, kind, name, query) =>
  context
    .explain(kind, name, query)
    .candidates.find(({ chosen }) => chosen)
    .routes?.map(({ provider }) => provider);

describe('routes', () => {
  test('go to the platform first, and explain shows them', () => {
    expect(Digest.fetch(libctx, 'SHA256').provider.name).toBe('auto');
    expect(libctx.explain(Cipher, 'ChaCha20-Poly1305').candidates[0].routes).toEqual([
      { provider: 'node', when: expect.stringMatching(/from \d+ bytes/) },
      { provider: 'default', when: expect.stringMatching(/under \d+ bytes, and what node cannot take/) },
    ]);
    expect(Digest.fetch(libctx, 'KECCAK-256').provider.name).toBe('default');
  });

  test.each([
    ['provider=auto', ['node', 'default']],
    ['provider!=node', ['default']],
    ['?provider!=node', ['default']],
    ['provider!=default', ['node']],
    ['?provider=default', undefined],
  ])('obey the query %s', (query, expected) => {
    expect(routesOf(libctx, Digest, 'SHA512', query)).toEqual(expected);
  });

  test('obey the default properties, and follow loads and unloads', () => {
    using context = createLibCtx().setDefaultProperties('provider!=node');
    expect(routesOf(context, Digest, 'SHA512')).toEqual(['default']);
    expect(routesOf(context, Digest, 'SHA512', '-provider')).toEqual(['node', 'default']);
    context.setDefaultProperties('').findProvider('node').unload();
    expect(Digest.fetch(context, 'SHA512').provider.name).toBe('default');
  });

  test('give way to a provider with a priority', () => {
    const algorithms = [defineDigest({ names: ['SHA256'], size: 1, digest: () => Uint8Array.of(7) })];
    using context = createLibCtx().addBuiltin('mine', defineProvider({ name: 'mine', algorithms }));
    context.loadSync('mine', { priority: 1 });
    expect(Digest.fetch(context, 'SHA2-256').provider.name).toBe('mine');
  });
});

describe('what the platform cannot take goes to the portable provider', () => {
  const message = random.bytes(500);
  const key = random.bytes(32);

  test.each([
    ['a param at the start', Digest, 'BLAKE2b512', (md) => md.digest(message, { size: 20 })],
    [
      'a param after the input',
      Digest,
      'SHA1',
      (md) =>
        md
          .newCtx()
          .update(message)
          .setParams({ 'ssl3-ms': new Uint8Array(48) })
          .final(),
    ],
    ['a digest', Mac, 'HMAC', (mac) => mac.compute(key, message, { digest: 'KECCAK-256' })],
    ['a mode', Kdf, 'HKDF', (kdf) => kdf.newCtx({ key, digest: 'SHA256' }).derive(40, { mode: 'EXPAND_ONLY' })],
    [
      'a short tag that comes late',
      Cipher,
      'AES-256-GCM',
      (aes) => {
        const sealed = aes.encrypt(key, key.subarray(20), message, { taglen: 12 });
        const ctx = aes.newCtx('decrypt', key, key.subarray(20));
        return [ctx.update(sealed.subarray(0, -12)), ctx.setTag(sealed.subarray(-12)).final()];
      },
    ],
    [
      'a question',
      Cipher,
      'AES-256-CBC',
      (aes) => {
        const ctx = aes.newCtx('encrypt', key, key.subarray(16));
        return [ctx.update(message), ctx.getParams(['updated-iv']), ctx.final()];
      },
    ],
    [
      'a copy',
      Cipher,
      'AES-256-GCM',
      (aes) => {
        const ctx = aes.newCtx('encrypt', key, key.subarray(20)).updateAad(key);
        ctx.update(message);
        return [ctx.dup(), ctx].map((each) => [each.update(message), each.final(), each.getTag()]);
      },
    ],
  ])('%s', (_, kind, name, use) => {
    const [routed, portable] = both(kind, name);
    expect(use(routed)).toEqual(use(portable));
  });

  test.each([0, 60_000, 70_000])('a copy, a late tag and the updated IV after %i bytes', (size) => {
    const data = random.bytes(size);
    const answers = (query) => {
      const fetch = (name) => Cipher.fetch(libctx, name, query);
      const ctr = fetch('AES-256-CTR').newCtx('encrypt', key, key.subarray(16));
      const cbc = fetch('AES-256-CBC').newCtx('encrypt', key, key.subarray(16));
      const sealed = fetch('AES-256-GCM').encrypt(key, key.subarray(20), data);
      const gcm = fetch('AES-256-GCM').newCtx('decrypt', key, key.subarray(20));
      for (const ctx of [ctr, cbc]) ctx.update(data);
      gcm.update(sealed.subarray(0, size));
      gcm.setTag(sealed.subarray(size, size + 12)).final();
      return [ctr.dup().update(message), cbc.getParams(['updated-iv'])].map((each) => JSON.stringify(each));
    };
    expect(answers(undefined)).toEqual(answers('provider=default'));
  });

  test('a MAC that starts again with a digest that the platform lacks keeps its latest key', () => {
    const other = random.bytes(20);
    const [chosen, portable] = both(Mac, 'HMAC').map((hmac) => {
      const ctx = hmac.newCtx(key, { digest: 'SHA256' }).update(message);
      ctx.reset(other).update(message).final();
      return ctx.reset(undefined, { digest: 'KECCAK-256' }).update(message).final();
    });
    expect(chosen).toEqual(portable);
    expect(chosen).toEqual(Mac.fetch(libctx, 'HMAC').compute(other, message, { digest: 'KECCAK-256' }));
  });

  test('and so does one that is given such a digest between two messages', () => {
    const [chosen, portable] = both(Mac, 'HMAC').map((hmac) => {
      const ctx = hmac.newCtx(key, { digest: 'SHA256' });
      ctx.final();
      return ctx.setParams({ digest: 'KECCAK-256' }).reset().update(message).final();
    });
    expect(chosen).toEqual(portable);
  });

  test('a KDF keeps the params of earlier calls, also of a derivation that failed', () => {
    const [chosen, portable] = both(Kdf, 'HKDF').map((hkdf) => {
      const ctx = hkdf.newCtx({ key, digest: 'SHA256' }).setParams({ salt: message });
      expect(codeOf(() => ctx.derive(1_000_000, { info: 'first' }))).toBe('ERR_KEY_LENGTH');
      return [ctx.dup().derive(20, { digest: 'KECCAK-256' }), ctx.derive(20)];
    });
    expect(chosen).toEqual(portable);
  });

  test.each([
    ['EC', { group: 'P-256' }, { 'nonce-type': 1, digest: 'SHA256' }],
    ['EC', { group: 'brainpoolP256r1' }, { 'nonce-type': 1, digest: 'SHA256' }],
    ['RSA', { bits: 1024, primes: 3 }, { digest: 'SHA256' }],
    ['RSA', {}, { digest: 'SHA256', 'pad-mode': 'x931' }],
    ['ED25519', {}, { instance: 'Ed25519ph' }],
    ['ED25519', {}, {}],
  ])('%s %j with %j', (type, generation, params) => {
    using pair = Key.generate(libctx, type, generation);
    const signature = pair.sign(message, params);
    expect(signature).toEqual(pair.sign(message, params, 'provider=default'));
    expect(pair.publicKey().verify(message, signature, params)).toBe(true);
  });

  test('PKCS#1 v1.5 decryption', () => {
    using pair = Key.generate(libctx, 'RSA');
    expect(pair.decrypt(pair.encrypt(key))).toEqual(key);
  });
});

test("an application's generator is used in place of the platform's", () => {
  const run = () => {
    using context = createLibCtx({ hooks: { random: seeded('generator').bytes } });
    const pair = Key.generate(context, 'EC', { group: 'P-256' });
    return [pair.export(), pair.sign(Uint8Array.of(1))];
  };
  expect(run()).toEqual(run());
});

test('errors are those of the portable provider', () => {
  const [key, iv] = [32, 12].map(random.bytes);
  const gcm = Cipher.fetch(libctx, 'AES-256-GCM');
  expect(codeOf(() => gcm.encrypt(iv, iv, key))).toBe('ERR_KEY_LENGTH');
  expect(codeOf(() => gcm.decrypt(key, iv, random.bytes(400)))).toBe('ERR_DECRYPT_FAILED');
  expect(codeOf(() => Mac.fetch(libctx, 'HMAC').compute(key, iv, { digest: 'MD4' }))).toBe('ERR_FETCH_UNSUPPORTED');
  expect(codeOf(() => Key.generate(libctx, 'EC', { gruop: 'P-256' }))).toBe('ERR_PARAM_UNKNOWN');
});

test("a key made in one provider goes to another for what the first lacks, unless the call's query forbids it", () => {
  const exported = Key.generate(libctx, 'EC', { group: 'P-256' }).export();
  const key = Key.import(libctx, 'EC', exported, { query: 'provider=node' });
  expect(key.provider.name).toBe('node');
  expect(key.newSignatureCtx('sign').provider.name).toBe('node');
  const { secret, ciphertext } = key.encapsulate({ operation: 'DHKEM' });
  expect(key.decapsulate(ciphertext, { operation: 'DHKEM' })).toEqual(secret);
  expect(codeOf(() => key.encapsulate({ operation: 'DHKEM' }, 'provider=node'))).toBe('ERR_FETCH_UNSUPPORTED');
});

test.each(['provider=auto', 'provider=node', 'provider=default'])(
  'with %s, a Poly1305 tag is short only if "taglen" says so',
  (query) => {
    const [key, iv, message] = [32, 12, 0].map(random.bytes);
    const chacha = Cipher.fetch(libctx, 'ChaCha20-Poly1305', query);
    const tag = chacha.encrypt(key, iv, message).subarray(0, 1);
    expect(codeOf(() => chacha.newCtx('decrypt', key, iv, { tag }).final())).toBe('ERR_TAG_LENGTH');
    expect(chacha.newCtx('decrypt', key, iv, { tag, taglen: 1 }).final()).toHaveLength(0);
  },
);

test('an open context goes on working when its key is told how to write itself', () => {
  const key = Key.generate(libctx, 'EC', { group: 'P-256' });
  const contexts = [undefined, 'provider=node', 'provider=default'].map((query) =>
    key.newSignatureCtx('sign', {}, query),
  );
  key.setParams({ 'point-format': 'compressed' });
  expect(contexts.map((ctx) => key.verify(key.export().pub, ctx.sign(key.export().pub)))).toEqual([true, true, true]);
  expect(key.export('public').pub).toHaveLength(33);
});

test.each([Digest, Cipher, Mac, Kdf, Signature, AsymCipher, KeyExchange, Kem, KeyManager])(
  'node has every param that default has, or auto would leave it out: $name',
  (kind) => {
    const keys = (method) =>
      (kind === KeyManager ? method.generationParams() : [...method.settableCtxParams(), ...method.gettableCtxParams()])
        .map(({ key }) => key)
        .sort();
    for (const method of libctx.list(kind, 'provider=node')) {
      expect([method.name, keys(method)]).toEqual([
        method.name,
        keys(kind.fetch(libctx, method.name, 'provider=default')),
      ]);
    }
  },
);

test('after "early_clean", auto has no password left to give another provider', async () => {
  using context = createLibCtx();
  await context.load('wasm');
  const params = { pass: 'secret', salt: random.bytes(16), memcost: 16, iter: 1 };
  const [chosen, portable] = [undefined, 'provider=default'].map((query) => {
    const ctx = Kdf.fetch(context, 'ARGON2ID', query).newCtx({ ...params, early_clean: true });
    return [ctx.derive(16), ctx.derive(16, { salt: params.salt, lanes: 2 })];
  });
  expect(chosen).toEqual(portable);
});
