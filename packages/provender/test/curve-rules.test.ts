import { createHash } from 'node:crypto';
import { der } from '@provender/asn1';
import { createLibCtx, Kem, Key, KeyManager } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { OSSL_provider_init as wasm } from '../../provider-wasm/dist/index.js';
import { edgeSignatures } from '../../provider-wasm/test/edge-signatures.js';
import { OSSL_provider_init as webcrypto } from '../../provider-webcrypto/dist/index.js';

const warnings = [];
const libctx = createLibCtx({ hooks: { warning: ({ code }) => warnings.push(code) } });
await libctx.addBuiltin('wasm', wasm).addBuiltin('webcrypto', webcrypto).load('wasm');
await libctx.load('webcrypto');

const random = seeded('curve rules');
const message = utf8('message');
const [DEFAULT, NODE] = ['provider=default', 'provider=node'];
const generate = (type, params = {}) => Key.generate(libctx, type, params, DEFAULT);
const importIn = (name, type, params) => Key.importAsync(libctx, type, params, { query: `provider=${name}` });
const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error.code,
  );
const toBytes = (value, length) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex');
const group = 'P-256';

/** The providers that hold a type of key on this runtime. */
const holdersOf = (type) =>
  ['default', 'auto', 'node', 'wasm', 'webcrypto'].filter(
    (name) => libctx.candidates(KeyManager, type, `provider=${name}`).length > 0,
  );

describe.each(holdersOf('EC'))('EC keys in %s', (name) => {
  const reference = generate('EC', { group });
  const { pub, priv, order, generator } = reference.export();

  test.each([
    ['a padded coordinate', { pub: Buffer.concat([pub.subarray(0, 33), Buffer.of(0), pub.subarray(33)]) }],
    ['the point at infinity', { pub: Uint8Array.of(0) }],
    ['a point off the curve', { pub: pub.with(64, pub[64] ^ 1) }],
    ['an x with no y', { pub: Buffer.concat([Buffer.of(2), toBytes(1n, 32)]) }],
    ['a hybrid point of the wrong parity', { pub: pub.with(0, 7 - (pub[64] & 1)) }],
    ['a scalar above the order', { priv: order + 1n, pub: generator }],
    ['a scalar of 0', { priv: 0n }],
  ])('refuse %s', async (_, params) => {
    expect(await failure(importIn(name, 'EC', { group, ...params }))).toBe('ERR_KEY_INVALID');
  });

  test('take what another provider exports, and export the same', async () => {
    for (const part of ['private', 'public']) {
      const params = (part === 'public' ? reference.publicKey() : reference).export();
      expect((await importIn(name, 'EC', params)).export()).toEqual(params);
    }
    expect((await importIn(name, 'EC', { group, priv })).export().pub).toEqual(pub);
  });

  test.each([
    ['compressed', 33],
    ['hybrid', 65],
  ])('keep the point format %s in their public half and in a file', async (format, length) => {
    const params = { group, priv, pub, 'point-format': format };
    const [key, expected] = [await importIn(name, 'EC', params), await importIn('default', 'EC', params)];
    expect((await key.publicKeyAsync()).export()).toMatchObject({ 'point-format': format, pub: { length } });
    expect(await key.encodeAsync({ selection: 'public' })).toEqual(expected.encode({ selection: 'public' }));
  });

  test('derive with a KDF, and refuse its params without its type', async () => {
    const [key, peer] = [await importIn(name, 'EC', { group, priv }), generate('EC', { group })];
    const kdf = { 'kdf-digest': 'SHA256', 'kdf-outlen': 32 };
    const expected = createHash('sha256').update(peer.derive(reference)).update(toBytes(1n, 4)).digest('hex');
    expect(toHex(await key.deriveAsync(peer, { ...kdf, 'kdf-type': 'X963KDF' }))).toBe(expected);
    expect(await failure(key.deriveAsync(peer, kdf))).toBe('ERR_PARAM_INVALID');
    expect(await key.deriveAsync(peer, { ...kdf, 'kdf-type': '' })).toEqual(peer.derive(reference));
  });

  test('name the default digest, and refuse at once a query that it does not meet', async () => {
    const key = await importIn(name, 'EC', { group, priv });
    expect(await (await key.newSignatureCtxAsync('sign')).getParamsAsync(['digest'])).toEqual({ digest: 'SHA256' });
    expect(
      await failure(
        key
          .newSignatureCtxAsync('sign', { properties: 'provider=absent' })
          .then((ctx) => ctx.getParamsAsync(['digest'])),
      ),
    ).toBe('ERR_FETCH_UNSUPPORTED');
  });

  test('refuse a digest that comes after the message has begun', async () => {
    const ctx = await (await importIn(name, 'EC', { group, priv })).newSignatureCtxAsync('sign');
    await ctx.updateAsync(message);
    // An async provider reports the refusal at the next call that can wait.
    const late = async () => ctx.setParams({ digest: 'SHA384' }).signAsync();
    expect(await failure(late())).toBe('ERR_BAD_STATE');
  });
});

describe.each([
  ['EC', { group }, ['sign', 'derive']],
  ['ED25519', {}, ['sign']],
  ['ED448', {}, ['sign']],
  ['X25519', {}, ['derive']],
  ['X448', {}, ['derive']],
  ['SM2', {}, ['sign']],
  ['DH', { group: 'ffdhe2048' }, ['derive']],
])('a %s key whose halves differ', (type, params, uses) => {
  test.each(holdersOf(type))('is invalid in %s, and only its public half can be used', async (name) => {
    const [first, second] = [generate(type, params), generate(type, params)];
    const key = await importIn(name, type, { ...first.export(), pub: second.export().pub });
    expect(await key.validateAsync()).toBe(false);
    if (uses.includes('derive')) expect(await failure(key.deriveAsync(first))).toBe('ERR_KEY_INVALID');
    if (!uses.includes('sign')) return;
    expect(await failure(key.signAsync(message))).toBe('ERR_KEY_INVALID');
    expect(await key.verifyAsync(message, first.sign(message))).toBe(false);
    expect(await key.verifyAsync(message, second.sign(message))).toBe(true);
  });
});

test.each(holdersOf('ML-KEM-768'))('%s refuses an ML-KEM key whose parts disagree', async (name) => {
  const [own, other] = [0, 1].map(() => generate('ML-KEM-768').export());
  const altered = own.priv.with(0, own.priv[0] ^ 1);
  for (const params of [
    { ...own, priv: other.priv },
    { ...own, seed: other.seed },
    { ...own, pub: other.pub },
    { ...own, priv: altered },
    { priv: own.priv, pub: other.pub },
    { priv: altered },
  ]) {
    expect(await failure(importIn(name, 'ML-KEM-768', params))).toBe('ERR_KEY_INVALID');
  }
  for (const params of [own, { priv: own.priv }]) {
    const key = await importIn(name, 'ML-KEM-768', params);
    const { ciphertext, secret } = key.encapsulate();
    expect([key.validate(), key.decapsulate(ciphertext)]).toEqual([true, secret]);
  }
});

describe('EdDSA', () => {
  test.each(holdersOf('ED25519'))('%s finds a public key off the curve invalid', async (name) => {
    const key = await importIn(name, 'ED25519', { pub: new Uint8Array(32).with(0, 2) });
    expect(await key.validateAsync()).toBe(false);
  });

  test.each(['node', 'webcrypto'])(
    '%s gives the default verdict on points of small and mixed order',
    async (name) => {
      const verdicts = new Set();
      for (const { pub, message, signature } of edgeSignatures()) {
        const expected = Key.import(libctx, 'ED25519', { pub }, { query: DEFAULT }).verify(message, signature);
        expect(await (await importIn(name, 'ED25519', { pub })).verifyAsync(message, signature)).toBe(expected);
        verdicts.add(expected);
      }
      expect(verdicts.size).toBe(2);
    },
    120_000,
  );

  test('node gives the default verdict on Ed448 points of small order', async () => {
    const p = 2n ** 448n - 2n ** 224n - 1n;
    const points = [0n, 1n << 455n, 1n, p - 1n, p, p + 1n].map((value) => toBytes(value, 57).reverse());
    const verdicts = new Set();
    for (const pub of points) {
      const [ours, theirs] = await Promise.all(['default', 'node'].map((name) => importIn(name, 'ED448', { pub })));
      for (const signature of points.map((commitment) => Buffer.concat([commitment, new Uint8Array(57)]))) {
        expect(theirs.verify(message, signature)).toBe(ours.verify(message, signature));
        verdicts.add(ours.verify(message, signature));
      }
    }
    expect(verdicts.size).toBe(2);
  }, 60_000);

  test.each(holdersOf('ED25519'))('%s refuses a context that pure Ed25519 has no place for', async (name) => {
    const key = await importIn(name, 'ED25519', { priv: random.bytes(32) });
    expect(await failure(key.signAsync(message, { 'context-string': message }))).toBe('ERR_PARAM_INVALID');
  });
});

describe.each(['P-256', 'P-384', 'P-521', 'secp256k1'])('ECDSA on %s in provider-node', (curve) => {
  const reference = generate('EC', { group: curve });
  const { order, priv, generator, p } = reference.export();
  const size = (generator.length - 1) / 2;
  const inNode = (params) => Key.import(libctx, 'EC', { group: curve, ...params }, { query: NODE });

  test('can be duplicated, and asked late for a deterministic nonce', () => {
    const ctx = inNode({ priv }).newSignatureCtx('sign').update(message);
    const copy = ctx.dup().setParams({ 'nonce-type': 1 });
    expect(copy.sign()).toEqual(reference.sign(message, { 'nonce-type': 1 }));
    const signature = ctx.sign();
    const verify = (bytes) => inNode({ priv }).newSignatureCtx('verify').update(bytes).verify(signature);
    expect([reference.verify(message, signature), verify(message), verify(utf8('other'))]).toEqual([true, true, false]);
  });

  test('verifies where the hash is 0, and where the sum is a doubling or at infinity', () => {
    // With the private key 1 and the nonce 1, r is the generator's x, and s is z + r.
    const r = (BigInt(`0x${toHex(generator.subarray(1, 1 + size))}`) % p) % order;
    const shift = BigInt(8 * size - reference.bits);
    const verify = (z, s) =>
      inNode({ pub: generator })
        .newSignatureCtx('verify-digest')
        .verify(der.sequence(der.integer(r), der.integer(s)), toBytes(z << shift, size));
    expect([verify(0n, r), verify(r, (2n * r) % order), verify(order - r, 1n)]).toEqual([true, true, false]);
  });
});

test("provider-node draws keys and nonces from the application's generator", () => {
  const run = (query) => {
    const hooked = createLibCtx({ hooks: { random: seeded('hook').bytes } });
    const key = Key.generate(hooked, 'EC', { group }, query);
    return [key.export(), key.sign(message), Key.generate(hooked, 'ED25519', {}, query).export()];
  };
  expect(run(NODE)).toEqual(run(DEFAULT));
});

describe('a param that cannot take effect', () => {
  test('SM2 refuses another "distid" once the message has begun', () => {
    const key = generate('SM2');
    const ctx = key.newSignatureCtx('verify', { distid: 'alice' }).update(message);
    expect(codeOf(() => ctx.setParams({ distid: 'bob' }))).toBe('ERR_BAD_STATE');
    expect(ctx.verify(key.sign(message, { distid: 'alice' }))).toBe(true);
  });

  test.each([{ mu: 1 }, { 'message-encoding': 0 }])('ML-DSA refuses a context with %j', (params) => {
    const sign = () => generate('ML-DSA-44').sign(new Uint8Array(64), { ...params, 'context-string': message });
    expect(codeOf(sign)).toBe('ERR_PARAM_INVALID');
  });

  test('generation refuses a size or a curve that contradicts the group', () => {
    expect(codeOf(() => generate('DH', { group: 'ffdhe2048', pbits: 3072 }))).toBe('ERR_PARAM_INVALID');
    const template = generate('EC', { group });
    expect(codeOf(() => template.generate({ group: 'P-384' }))).toBe('ERR_PARAM_INVALID');
    expect(template.generate({ group: 'prime256v1' }).bits).toBe(256);
  });

  test('DH refuses the params of a KDF without its type', () => {
    const key = generate('DH', { group: 'ffdhe2048' });
    expect(codeOf(() => key.derive(key, { 'kdf-outlen': 16 }))).toBe('ERR_PARAM_INVALID');
  });

  test.each(['X25519', 'ML-KEM-512'])('"ikme" serves one encapsulation with %s, and no decapsulation', (type) => {
    const [key, ikme] = [generate(type), random.bytes(32)];
    const ctx = Kem.fetch(libctx, type, DEFAULT).newCtx('encapsulate', key, { ikme });
    const [first, second] = [ctx.encapsulate(), ctx.encapsulate()];
    expect(first).toEqual(key.encapsulate({ ikme }));
    expect(second.secret).not.toEqual(first.secret);
    expect(key.decapsulate(first.ciphertext, { ikme })).toEqual(first.secret);
    expect(warnings).toContain('WARN_PARAM_IGNORED');
  });
});

describe('the work that a key can cause', () => {
  test('a DSA seed is followed only as far as its counter, and that is charged', () => {
    let draws = 0;
    const source = seeded('dsa');
    function draw(length) {
      draws++;
      return source.bytes(length);
    }
    const counted = createLibCtx({ hooks: { random: draw } });
    const domain = Key.generate(counted, 'DSA', { type: 'fips186_4', pbits: 1024, qbits: 160 }).export();
    const validate = (params) => Key.import(counted, 'DSA', { ...domain, ...params }).validate();
    // Every test of a prime draws random bases.
    draws = 0;
    expect([validate({}), draws > 0]).toEqual([true, true]);
    draws = 0;
    expect([validate({ pcounter: domain.pcounter + 1 }), draws]).toEqual([false, 0]);
    counted.setLimits({ primeTests: 11 });
    expect(codeOf(() => validate({}))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test('a compressed point is expanded only when it is used, whatever the form of p', () => {
    // 2^96 divides p - 1 on P-224.
    const key = generate('EC', { group: 'P-224', 'point-format': 'compressed', encoding: 'explicit' });
    const copy = Key.decode(libctx, key.encode({ selection: 'public' }));
    expect(copy.verify(message, key.sign(message))).toBe(true);
    // Modulo 561 the Jacobi symbol of 2 is 1, and yet 2 has no square root: only expanding the point shows that.
    const p = 3n * 11n * 17n;
    const curve = { 'field-type': 'prime-field', p, a: 0n, b: 2n, order: 563n, cofactor: 1n };
    const point = Uint8Array.of(2, 0, 0);
    const pem = Key.import(libctx, 'EC', { ...curve, generator: point, pub: point }).encode();
    const unsound = Key.decode(libctx, Buffer.concat([pem, pem, pem]));
    expect([unsound.validate(), codeOf(() => unsound.getParams(['qy']))]).toEqual([false, 'ERR_KEY_INVALID']);
  });
});
