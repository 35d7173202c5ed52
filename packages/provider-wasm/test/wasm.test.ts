import { createPublicKey, verify } from 'node:crypto';
import { OSSL_provider_init as wasmProvider } from '@provender/provider-wasm';
import { Cipher, createLibCtx, Digest, Kdf, Key, LibCtx, Mac } from 'provender';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, fromHex, seeded, toHex } from '../../../tools/src/testing/data.js';
import { edgeSignatures } from './edge-signatures.js';

const WASM = 'provider=wasm';
const DEFAULT = 'provider=default';
const random = seeded('wasm');

/** What a browser has: `auto` over `wasm` and `default`. */
const libctx = createLibCtx().addBuiltin('wasm', wasmProvider);
libctx.findProvider('node').unload();
const instantiate = vi.spyOn(WebAssembly, 'instantiate');
await libctx.load('wasm');
const { instance } = instantiate.mock.settledResults.find(({ value }) => value.instance).value;
const sodiumMemory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
instantiate.mockRestore();

function outcome(call) {
  try {
    const result = call();
    return ArrayBuffer.isView(result) ? toHex(result) : result;
  } catch (error) {
    return error.code ?? error;
  }
}

/** The call ends as it does on the default provider, both on wasm and through auto. */
function expectSame(call) {
  const expected = outcome(() => call(DEFAULT));
  expect([outcome(() => call(WASM)), outcome(() => call('provider=auto'))]).toEqual([expected, expected]);
  return expected;
}

/** wasm refuses the call, and auto ends as the default provider does. */
function expectFallback(call) {
  const expected = outcome(() => call(DEFAULT));
  expect([codeOf(() => call(WASM)), outcome(() => call('provider=auto'))]).toEqual(['ERR_UNSUPPORTED', expected]);
  return expected;
}

const messages = [0, 1, 63, 64, 65, 135, 136, 1000, 16_385, 140_000].map((size) => random.bytes(size + 3).subarray(3));
const feed = (ctx, parts) => parts.reduce((running, part) => running.update(part), ctx);

describe('loading', () => {
  test('makes auto route to wasm', () => {
    const { routes } = libctx.explain(Digest, 'SHA512').candidates.find(({ chosen }) => chosen);
    expect(routes.map(({ provider }) => provider)).toEqual(['wasm', 'default']);
  });

  test('leaves short messages to the default provider where that is faster', () => {
    const { routes } = libctx.explain(Digest, 'SHA256').candidates.find(({ chosen }) => chosen);
    expect(routes[1]).toEqual({ provider: 'default', when: expect.stringMatching(/under \d+ bytes/) });
  });

  test('fails with a code where WebAssembly may not be compiled', async () => {
    const refusal = vi.spyOn(WebAssembly, 'instantiate').mockRejectedValue(new WebAssembly.CompileError('refused'));
    const loading = new LibCtx().addBuiltin('wasm', wasmProvider).load('wasm');
    await expect(loading)
      .rejects.toMatchObject({ code: 'ERR_UNSUPPORTED' })
      .finally(() => refusal.mockRestore());
  });
});

describe('digests', () => {
  const offers = libctx.offers(Digest).filter(({ provider }) => provider.name === 'wasm');

  test.each(offers.map(({ names }) => names[0]))('%s is the default provider’s', (name) => {
    const fetch = (query) => Digest.fetch(libctx, name, query);
    expectSame((query) => [fetch(query).names, fetch(query).getParams(), fetch(query).newCtx().getParams()]);
    for (const message of messages) expectSame((query) => fetch(query).digest(message));
  });

  test.each(offers.map(({ names }) => names[0]))('%s keeps interleaved contexts and their copies apart', (name) => {
    const [ours, reference] = [WASM, DEFAULT].map((query) => Digest.fetch(libctx, name, query));
    const pairs = [];
    for (let step = 0; step < 150; step++) {
      if (pairs.length < 3) pairs.push([ours.newCtx(), reference.newCtx()]);
      const index = random.int(0, pairs.length - 1);
      const bytes = random.bytes(random.int(0, 300));
      const action = random.int(0, 9);
      if (action < 5) for (const ctx of pairs[index]) ctx.update(bytes);
      else if (action < 7) pairs.push(pairs[index].map((ctx) => ctx.dup()));
      else if (action === 7) expect(ours.digest(bytes)).toEqual(reference.digest(bytes));
      else if (action === 8) pairs.splice(index, 1)[0][0].dispose();
      else for (const [a, b] of pairs.splice(index, 1)) expect(a.final()).toEqual(b.final());
    }
    for (const [a, b] of pairs) expect(a.final()).toEqual(b.final());
  });

  test('BLAKE2 leaves other sizes to the default provider, and refuses a late one', () => {
    const fetch = (query) => Digest.fetch(libctx, 'BLAKE2b512', query);
    expectFallback((query) => fetch(query).digest(messages[2], { size: 20 }));
    const late = (query) => fetch(query).newCtx().update(messages[2]).dup().setParams({ size: 20 });
    expect(expectSame(late)).toBe('ERR_BAD_STATE');
  });
});

describe.each(['SHA256', 'SHA512'])('with %s', (digest) => {
  test('HMAC agrees whole, streamed and copied', () => {
    for (const [index, message] of messages.entries()) {
      const key = messages[(index + 3) % 8];
      const [first, ...rest] = [new Uint8Array(0), ...random.chunks(message)];
      const fetch = (query) => Mac.fetch(libctx, 'HMAC', query);
      expectSame((query) => fetch(query).compute(key, message, { digest }));
      expectSame((query) => {
        const ctx = fetch(query).newCtx(key, { digest }).update(first);
        return [feed(ctx.dup(), rest).final(), ctx.getParams(), ctx.final()];
      });
    }
  });

  test.each([1, 32, 65, 200])('PBKDF2 agrees on %i bytes', (length) => {
    for (const [index, pass] of messages.slice(0, 8).entries()) {
      const params = { digest, pass, salt: messages[7 - index], iter: index + 1 };
      expect(expectSame((query) => Kdf.fetch(libctx, 'PBKDF2', query).derive(length, params))).toHaveLength(2 * length);
    }
  });
});

test('HMAC and PBKDF2 leave the rest to the default provider', () => {
  const [pass, salt] = messages.slice(2);
  const hmac = (params) => (query) => Mac.fetch(libctx, 'HMAC', query).compute(pass, salt, params);
  const pbkdf2 = (params) => (query) =>
    Kdf.fetch(libctx, 'PBKDF2', query).derive(20, { pass, salt, iter: 2, ...params });
  for (const call of [hmac, pbkdf2]) {
    expectFallback(call({ digest: 'SHA384' }));
    expectFallback(call({ digest: 'SHA256', properties: DEFAULT }));
    expect(expectSame(call({ digest: 'nothing' }))).toBe('ERR_FETCH_UNSUPPORTED');
  }
  expectFallback(pbkdf2({}));
  expect(expectSame(pbkdf2({ digest: 'SHA256', pkcs5: 0 }))).toBe('ERR_PARAM_INVALID');
});

describe.each(['ARGON2I', 'ARGON2ID'])('%s', (name) => {
  const common = { pass: random.bytes(9), salt: random.bytes(16) };
  const derive =
    (params, length = 32) =>
    (query) =>
      Kdf.fetch(libctx, name, query).derive(length, { ...common, ...params });

  test.each([[{}], [{ memcost: 13 }], [{ memcost: 1030, iter: 4 }, 100], [{ pass: new Uint8Array(0) }, 16]])(
    'agrees on %j',
    (params, length = 32) => expect(expectSame(derive(params, length))).toHaveLength(2 * length),
  );

  test('leaves what libsodium lacks to the default provider', () => {
    const bytes = random.bytes(12);
    for (const params of [
      { lanes: 2, memcost: 16 },
      { salt: bytes },
      { secret: bytes },
      { ad: bytes },
      { version: 16 },
    ])
      expect(expectFallback(derive(params))).toHaveLength(64);
    expectFallback(derive({}, 8));
    (name === 'ARGON2I' ? expectFallback : expectSame)(derive({ iter: 2 }));
    expect(codeOf(() => derive({ memcost: 3 * 2 ** 20 })(WASM))).toBe('ERR_UNSUPPORTED');
  });
});

describe('ChaCha20-Poly1305', () => {
  const [key, iv] = [random.bytes(32), random.bytes(12)];
  const fetch = (query) => Cipher.fetch(libctx, 'ChaCha20-Poly1305', query);

  test.each(messages.map((message, index) => [message.length, message, messages[(index * 3) % 8]]))(
    'agrees on %i bytes, whole and streamed',
    (_, message, aad) => {
      const sealed = fromHex(expectSame((query) => fetch(query).encrypt(key, iv, message, { aad })));
      expect(expectSame((query) => fetch(query).decrypt(key, iv, sealed, { aad }))).toBe(toHex(message));
      const parts = random.chunks(message);
      expectSame((query) => {
        const original = fetch(query).newCtx('encrypt', key, iv);
        for (const part of random.chunks(aad)) original.updateAad(part);
        const ctx = original.dup();
        original.dispose();
        return [...parts.map((part) => toHex(ctx.update(part))), ctx.final(), ctx.getParams()];
      });
      const short = fetch(DEFAULT).encrypt(key, iv, message, { aad, taglen: 9 });
      expect(expectSame((query) => fetch(query).decrypt(key, iv, short, { aad, taglen: 9 }))).toBe(toHex(message));
      for (const [bytes, options] of [
        [sealed, { aad }],
        [short, { aad, taglen: 9 }],
      ]) {
        bytes[random.int(0, bytes.length - 1)] ^= 1;
        expect(expectSame((query) => fetch(query).decrypt(key, iv, bytes, options))).toBe('ERR_DECRYPT_FAILED');
      }
    },
  );

  test('refuses a message without a whole tag', () => {
    expect(expectSame((query) => fetch(query).decrypt(key, iv, new Uint8Array(15)))).toBe('ERR_DECRYPT_FAILED');
    const cut = (query) =>
      fetch(query)
        .newCtx('decrypt', key, iv)
        .setParams({ tag: Uint8Array.of(1) })
        .final();
    expect(expectSame(cut)).toBe('ERR_TAG_LENGTH');
  });
});

const importKey = (type, params, query) => Key.import(libctx, type, params, { query });

describe('Ed25519', () => {
  const priv = random.bytes(32);
  const sign =
    (message, params, parts = { priv }) =>
    (query) =>
      importKey('ED25519', parts, query).sign(message, params, query);
  const verifying = (pub, message, signature) => (query) =>
    importKey('ED25519', { pub }, query).verify(message, signature, {}, query);

  test('signs and verifies as the default provider does', () => {
    const { pub } = expectSame((query) => importKey('ED25519', { priv }, query).export());
    for (const message of messages) {
      const signature = fromHex(expectSame(sign(message)));
      expect(expectSame(verifying(pub, message, signature))).toBe(true);
      expect(expectSame(verifying(pub, message, signature.subarray(1)))).toBe(false);
      signature[random.int(0, 63)] ^= 4;
      expect(expectSame(verifying(pub, message, signature))).toBe(false);
    }
    expectFallback(sign(priv, { instance: 'Ed25519ctx', 'context-string': priv }));
    expect(expectSame(sign(priv, {}, { priv: random.bytes(32), pub }))).toBe('ERR_KEY_INVALID');
  });

  test("never contradicts OpenSSL on points of small or mixed order, and through auto always gives OpenSSL's verdict", () => {
    const seen = new Set();
    for (const { pub, message, signature } of edgeSignatures()) {
      const jwk = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(pub).toString('base64url') };
      const expected = verify(null, message, createPublicKey({ key: jwk, format: 'jwk' }), signature);
      const call = verifying(pub, message, signature);
      const alone = outcome(() => call(WASM));
      expect([expected, 'ERR_UNSUPPORTED']).toContain(alone);
      expect(call('provider=auto')).toBe(expected);
      seen.add(`${expected} ${alone}`);
    }
    expect(seen.size).toBe(4);
  });
});

test('X25519 agrees on ordinary, unreduced and small points', () => {
  const small = [
    '00',
    '01',
    'e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800',
    `ec${'ff'.repeat(30)}7f`,
  ];
  const derive =
    (pub, priv = random.bytes(32)) =>
    (query) =>
      importKey('X25519', { priv }, query).derive(importKey('X25519', { pub }, query), {}, query);
  for (const hex of small) expect(expectSame(derive(fromHex(hex.padEnd(64, '0'))))).toBe('ERR_KEY_INVALID');
  for (const pub of [new Uint8Array(32).fill(255), ...Array.from({ length: 8 }, () => random.bytes(32))])
    expect(expectSame(derive(pub))).toHaveLength(64);
  const ikm = random.bytes(32);
  expectSame((query) => Key.generate(libctx, 'X25519', { 'dhkem-ikm': ikm }, query).export());
});

test.each(['ED25519', 'X25519'])('a generated %s key is sound in the default provider', (type) => {
  const generated = Key.generate(libctx, type, {}, WASM);
  expect([generated.validate(), importKey(type, generated.export(), DEFAULT).validate()]).toEqual([true, true]);
});

describe("libsodium's memory", () => {
  const [iv, salt] = [12, 16].map(random.bytes);
  const cipher = Cipher.fetch(libctx, 'ChaCha20-Poly1305', WASM);
  const derive = (name, params) => Kdf.fetch(libctx, name, WASM).derive(32, { salt, ...params });
  const exchange = (key) => key.derive(key, {}, WASM);

  test.each([
    ['ChaCha20-Poly1305', (secret) => cipher.decrypt(secret, iv, cipher.encrypt(secret, iv, secret))],
    ['a stream', (secret) => cipher.newCtx('decrypt', secret, iv).update(secret)],
    ['HMAC', (secret) => Mac.fetch(libctx, 'HMAC', WASM).compute(secret, salt, { digest: 'SHA256' })],
    ['PBKDF2', (pass) => derive('PBKDF2', { pass, digest: 'SHA512', iter: 3 })],
    ['Argon2i', (pass) => derive('ARGON2I', { pass })],
    ['Argon2id', (pass) => derive('ARGON2ID', { pass, memcost: 8192, iter: 1 })],
    ['Ed25519', (priv) => importKey('ED25519', { priv }, WASM).sign(salt, {}, WASM)],
    ['X25519', (priv) => exchange(importKey('X25519', { priv }, WASM))],
  ])('does not depend on the secret after %s', (_, call) => {
    const [first, second] = [0, 1].map(() => {
      call(random.bytes(32));
      call(random.bytes(32));
      return new Int32Array(sodiumMemory.buffer).slice();
    });
    // One word may differ: the allocator counts its large frees.
    expect(second.filter((word, index) => word !== first[index]).length).toBeLessThan(2);
  });
});
