import { createCipheriv, createHash, createHmac, hkdfSync, pbkdf2Sync } from 'node:crypto';
import { defineProvider } from '@provender/core/provider';
import { OSSL_provider_init as legacy } from '@provender/provider-legacy';
import { OSSL_provider_init as wasm } from '@provender/provider-wasm';
import { OSSL_provider_init as webcrypto } from '@provender/provider-webcrypto';
import { defineStandardDigest, digestFacts, findDigestFacts } from '@provender/rules/digests';
import { defineHkdf, definePbkdf2 } from '@provender/rules/kdfs';
import { defineHmac, hmacOverHash } from '@provender/rules/macs';
import { createLibCtx, Digest, Kdf, Key, LibCtx, Mac, Rand } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded, toHex } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();
for (const [name, init] of Object.entries({ legacy, wasm, webcrypto })) await libctx.addBuiltin(name, init).load(name);

const random = seeded('hashing rules');
const [key, salt, message] = [32, 16, 100].map((length) => random.bytes(length));
const hmacOf = (digest, bytes) => createHmac(digest, key).update(bytes).digest('hex');

/** Returns a call's bytes in hex, or its error's code. */
async function outcome(call) {
  try {
    return toHex(await call());
  } catch (error) {
    return error.code;
  }
}

/** Returns the codes of the warnings that a function causes in a new context. */
function warningsOf(use) {
  const codes = [];
  using context = createLibCtx({ hooks: { warning: ({ code }) => codes.push(code) } });
  use(context);
  return codes;
}

describe.each(['default', 'node', 'wasm', 'webcrypto', 'auto'])('in the provider %s', (provider) => {
  const query = `provider=${provider}`;
  const hmac = Mac.fetch(libctx, 'HMAC', query);

  test('a digest has the facts and params of the default provider', () => {
    const shapeOf = (digest) => [digest.names, digest.getParams(), digest.newCtx().settableParams()];
    for (const name of ['SHA1', 'SHA256', 'SHA512'])
      expect(shapeOf(Digest.fetch(libctx, name, query))).toEqual(
        shapeOf(Digest.fetch(libctx, name, 'provider=default')),
      );
  });

  test('SHA-1 honours a late SSL 3.0 master secret, also in a copy', async () => {
    const secret = random.bytes(48);
    const sha1 = (...parts) => createHash('sha1').update(Buffer.concat(parts)).digest();
    const expected = toHex(sha1(secret, Buffer.alloc(40, 0x5c), sha1(message, secret, Buffer.alloc(40, 0x36))));
    const ctx = await Digest.fetch(libctx, 'SHA1', query).newCtx().updateAsync(message);
    const copy = ctx.setParams({ 'ssl3-ms': secret }).dup();
    ctx.dispose();
    expect(toHex(await copy.finalAsync())).toBe(expected);
  });

  test('a running HMAC refuses another digest, and takes its own again', async () => {
    const late = (digest) => () => hmac.newCtx(key, { digest: 'SHA256' }).setParams({ digest }).finalAsync();
    expect(await outcome(late('SHA512'))).toBe('ERR_BAD_STATE');
    expect(await outcome(late('sha256'))).toBe(hmacOf('sha256', ''));
  });

  test('HMAC takes a new key until there is input', async () => {
    const ctx = hmac.newCtx(salt, { digest: 'SHA256' }).setParams({ key });
    await ctx.updateAsync(message);
    expect(await outcome(() => ctx.dup().setParams({ key: salt }).finalAsync())).toBe('ERR_BAD_STATE');
    expect(toHex(await ctx.finalAsync())).toBe(hmacOf('sha256', message));
  });

  test('a digest that is set after final serves the next message', async () => {
    const ctx = hmac.newCtx(key, { digest: 'SHA256' });
    await ctx.finalAsync();
    await ctx.setParams({ digest: 'SHA512' }).reset().updateAsync(message);
    expect(toHex(await ctx.finalAsync())).toBe(hmacOf('sha512', message));
  });

  test.each([
    [{}, 'ERR_PARAM_MISSING'],
    [{ digest: 'nothing' }, 'ERR_FETCH_UNSUPPORTED'],
    [{ digest: 'SHAKE128' }, 'ERR_PARAM_INVALID'],
    [{ digest: 'NULL' }, 'ERR_PARAM_INVALID'],
    [{ digest: 'SHA256', properties: 'fips=yes' }, 'ERR_FETCH_UNSUPPORTED'],
  ])('HMAC refuses %j', async (params, code) => {
    expect(await outcome(() => hmac.computeAsync(key, message, params))).toBe(code);
  });

  test('PBKDF2 applies the lower bounds of SP 800-132, and takes long and empty inputs', async () => {
    const derive = (length, params) =>
      outcome(() =>
        Kdf.fetch(libctx, 'PBKDF2', query).deriveAsync(length, { digest: 'SHA256', pass: key, salt, ...params }),
      );
    expect(await derive(40, { pkcs5: 0, iter: 1000 })).toBe(toHex(pbkdf2Sync(key, salt, 1000, 40, 'sha256')));
    expect(await derive(40, { pkcs5: 0, iter: 999 })).toBe('ERR_PARAM_INVALID');
    expect(await derive(13, { pkcs5: 0, digest: 'MD5-SHA1' })).toBe('ERR_KEY_LENGTH');
    const long = random.bytes(5000);
    expect(await derive(70, { pass: '', salt: long, iter: 2 })).toBe(toHex(pbkdf2Sync('', long, 2, 70, 'sha256')));
  });
});

describe.each(['default', 'node', 'wasm', 'auto'])('in the synchronous provider %s', (provider) => {
  const query = `provider=${provider}`;

  test('BLAKE2 refuses a new size after input, and goes on', () => {
    const ctx = Digest.fetch(libctx, 'BLAKE2B-512', query).newCtx().update(message);
    expect(codeOf(() => ctx.setParams({ size: 20 }))).toBe('ERR_BAD_STATE');
    expect(toHex(ctx.setParams({ size: 64 }).final())).toBe(createHash('blake2b512').update(message).digest('hex'));
  });

  test("a failed reset keeps a MAC's key and params, and does not reopen a finished context", () => {
    const ctx = Mac.fetch(libctx, 'HMAC', query).newCtx(key, { digest: 'SHA256' });
    ctx.final();
    expect(codeOf(() => ctx.reset(salt, { digest: 'nothing' }))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(codeOf(() => ctx.update(message))).toBe('ERR_BAD_STATE');
    expect(toHex(ctx.reset().update(message).final())).toBe(hmacOf('sha256', message));
  });
});

describe.each(['default', 'node', 'auto'])('SHAKE in the provider %s', (provider) => {
  const shake = Digest.fetch(libctx, 'SHAKE128', `provider=${provider}`);
  const expected = (outputLength) => createHash('shake128', { outputLength }).update(message).digest('hex');

  test('the length set last wins, under either of its names', () => {
    expect(toHex(shake.newCtx({ xoflen: 10 }).update(message).setParams({ size: 20 }).final())).toBe(expected(20));
    expect(toHex(shake.newCtx({ size: 10 }).update(message).final(30))).toBe(expected(30));
  });

  test('after a squeeze, only a squeeze may follow', () => {
    const ctx = shake.newCtx().update(message);
    const first = toHex(ctx.squeeze(5));
    expect(codeOf(() => ctx.setParams({ xoflen: 9 }))).toBe('ERR_BAD_STATE');
    expect(codeOf(() => ctx.update(message))).toBe('ERR_BAD_STATE');
    expect(first + toHex(ctx.dup().squeeze(300))).toBe(expected(305));
  });

  test('after final, only a reset may follow', () => {
    const ctx = shake.newCtx();
    ctx.final(4);
    expect([codeOf(() => ctx.squeeze(1)), codeOf(() => ctx.setParams({ xoflen: 9 }))]).toEqual([
      'ERR_BAD_STATE',
      'ERR_BAD_STATE',
    ]);
    expect(toHex(ctx.reset({ xoflen: 7 }).update(message).final())).toBe(expected(7));
  });
});

describe('what serves only one message', () => {
  const start = () => Mac.fetch(libctx, 'GMAC').newCtx(key, { cipher: 'AES-256-GCM', iv: salt });
  function gmacOf(iv) {
    const gcm = createCipheriv('aes-256-gcm', key, iv).setAAD(message);
    gcm.final();
    return toHex(gcm.getAuthTag());
  }

  test("GMAC's IV is spent by final, even if the key is given again", () => {
    const ctx = start();
    ctx.update(message).final();
    for (const again of [() => ctx.reset(), () => ctx.reset(key), () => ctx.setParams({ key })])
      expect(codeOf(again)).toBe('ERR_PARAM_MISSING');
    const iv = random.bytes(12);
    expect(toHex(ctx.reset(undefined, { iv }).update(message).final())).toBe(gmacOf(iv));
  });

  test("GMAC's IV stays until there has been a tag, and cannot change in a message", () => {
    const ctx = start().update(key);
    expect(codeOf(() => ctx.setParams({ iv: key }))).toBe('ERR_BAD_STATE');
    expect(toHex(ctx.reset().update(message).final())).toBe(gmacOf(salt));
  });

  test("Poly1305's key is spent", () => {
    const poly1305 = Mac.fetch(libctx, 'POLY1305');
    const ctx = poly1305.newCtx(undefined, { key });
    ctx.update(message).final();
    expect(codeOf(() => ctx.reset())).toBe('ERR_PARAM_MISSING');
    const next = random.bytes(32);
    expect(ctx.reset(next).update(message).final()).toEqual(poly1305.compute(next, message));
  });

  test('a Poly1305 key object warns when it signs a second message, and not when it verifies', () => {
    const signing = (second) => (context) => {
      const secret = Key.import(context, 'POLY1305', { priv: key });
      expect(secret.verify(salt, secret.sign(message))).toBe(false);
      secret.sign(second);
    };
    expect([warningsOf(signing(message)), warningsOf(signing(salt))]).toEqual([[], ['WARN_KEY_REUSED']]);
  });
});

test('late params of other MACs and digests are honoured or refused', () => {
  const kmac = Mac.fetch(libctx, 'KMAC128');
  const ctx = kmac.newCtx(key).update(message);
  expect(codeOf(() => ctx.setParams({ custom: salt }))).toBe('ERR_BAD_STATE');
  expect(ctx.setParams({ size: 9 }).final()).toEqual(kmac.compute(key, message, { size: 9 }));
  expect(codeOf(() => Mac.fetch(libctx, 'BLAKE2BMAC').newCtx(key).setParams({ salt }))).toBe('ERR_BAD_STATE');
  const signing = Key.import(libctx, 'SIPHASH', { priv: salt }).newSignatureCtx('sign').update(message);
  expect(codeOf(() => signing.setParams({ size: 8 }))).toBe('ERR_BAD_STATE');
  const mdc2 = Digest.fetch(libctx, 'MDC2');
  expect(mdc2.newCtx().update(message).setParams({ 'pad-type': 2 }).final()).toEqual(
    mdc2.digest(Uint8Array.of(...message, 0x80)),
  );
});

describe('a param that the chosen mode does not use', () => {
  const keyed = { digest: 'SHA256', key };
  test.each([
    ['HKDF', { ...keyed, mode: 'EXTRACT_ONLY' }, { info: salt }],
    ['HKDF', { ...keyed, mode: 'EXPAND_ONLY' }, { salt }],
    ['TLS13-KDF', { ...keyed, mode: 'EXPAND_ONLY' }, { salt }],
    ['TLS13-KDF', { ...keyed, mode: 'EXTRACT_ONLY' }, { data: salt }],
    ['KBKDF', { ...keyed, mac: 'HMAC' }, { seed: key }],
    ['KBKDF', { key, mac: 'CMAC', cipher: 'AES-256-CBC' }, { digest: 'SHA256' }],
    ['KBKDF', { key, mac: 'KMAC128' }, { r: 8 }],
    ['SSKDF', keyed, { salt }],
    ['SSKDF', { ...keyed, mac: 'HMAC' }, { maclen: 20 }],
    ['X942KDF', { ...keyed, cekalg: 'AES-256-WRAP', 'partyu-info': key }, { ukm: salt }],
  ])('causes one warning in %s, and changes no output (%#)', (name, params, unused) => {
    let expected: Uint8Array;
    const correct = (context) => {
      expected = Kdf.fetch(context, name).derive(32, params);
    };
    const twice = (context) => {
      for (const _ of [1, 2]) expect(Kdf.fetch(context, name).derive(32, { ...params, ...unused })).toEqual(expected);
    };
    expect([warningsOf(correct), warningsOf(twice)]).toEqual([[], ['WARN_PARAM_IGNORED']]);
  });

  test('causes no warning if an earlier derivation used it', () => {
    const inTwoCalls = (context) => {
      const ctx = Kdf.fetch(context, 'HKDF').newCtx({ ...keyed, salt, mode: 'EXTRACT_ONLY' });
      const output = ctx.derive(50, { key: ctx.derive(32), info: message, mode: 'EXPAND_ONLY' });
      expect(output).toEqual(new Uint8Array(hkdfSync('sha256', key, salt, message, 50)));
    };
    expect(warningsOf(inTwoCalls)).toEqual([]);
  });

  test('includes additional input to SEED-SRC', () => {
    const drawing = (options) => (context) =>
      Rand.fetch(context, 'SEED-SRC').newCtx().instantiate().generate(8, options);
    expect([warningsOf(drawing()), warningsOf(drawing({ input: salt }))]).toEqual([[], ['WARN_PARAM_IGNORED']]);
  });
});

test('the table of facts agrees with every digest, under each of its names', () => {
  for (const digest of [...libctx.list(Digest, 'provider=default'), ...libctx.list(Digest, 'provider=legacy')]) {
    // It needs a key, so no other algorithm can build on it.
    if (digest.is('ML-DSA-MU')) continue;
    const facts = digestFacts(digest.name);
    for (const name of facts.names) expect(findDigestFacts(name.toLowerCase())).toBe(facts);
    if (!facts.xof) expect(digest.digest(message).length).toBe(facts.size);
  }
  expect([findDigestFacts('nothing'), codeOf(() => digestFacts('nothing'))]).toEqual([undefined, 'ERR_UNSUPPORTED']);
});

test('a third party gets HMAC, HKDF and PBKDF2 from one hash', () => {
  const running = (hash) => ({
    update: (bytes) => void hash.update(bytes),
    final: () => new Uint8Array(hash.digest()),
    clone: () => running(hash.copy()),
  });
  const sha384 = {
    create: () => running(createHash('sha384')),
    digest: (bytes) => new Uint8Array(createHash('sha384').update(bytes).digest()),
  };
  const primitives = { backend: 'demo', overOwn: (facts) => hmacOverHash({ ...facts, ...sha384 }) };
  const algorithms = [
    defineStandardDigest('SHA384', sha384),
    ...[defineHmac, defineHkdf, definePbkdf2].map((define) => define(primitives)),
  ];
  using context = new LibCtx().addBuiltin('demo', defineProvider({ name: 'demo', algorithms }));
  context.loadSync('demo');
  const [digest, long] = ['SHA-384', random.bytes(6000)];
  expect(toHex(Mac.fetch(context, 'HMAC').compute(long, long, { digest }))).toBe(
    createHmac(digest, long).update(long).digest('hex'),
  );
  expect(Kdf.fetch(context, 'HKDF').derive(99, { digest, key: long, salt })).toEqual(
    new Uint8Array(hkdfSync('sha384', long, salt, '', 99)),
  );
  expect(toHex(Kdf.fetch(context, 'PBKDF2').derive(99, { digest, pass: long, salt, iter: 3 }))).toBe(
    toHex(pbkdf2Sync(long, salt, 3, 99, 'sha384')),
  );
});
