import * as node from 'node:crypto';
import { der } from '@provender/asn1';
import { Key, KeyExchange, LibCtx, Signature } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { hasOpenssl, run } from '../../../tools/src/testing/outside.js';

const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');
libctx.hooks.random = seeded('ffc').bytes;

const random = seeded('ffc data');
const message = utf8('sample');
const toNumber = (bytes) => BigInt(`0x${toHex(bytes)}`);
const toBytes = (value) => fromHex(value.toString(16).replace(/^(.(..)*)$/, '0$1'));
const withOpenssl = hasOpenssl();

function toNode(oid, domain, priv) {
  const algorithm = der.sequence(der.oid(oid), der.sequence(...domain.map((value) => der.integer(value))));
  const key = der.sequence(der.integer(0), algorithm, der.octetString(der.integer(priv)));
  return node.createPrivateKey({ key: Buffer.from(key), format: 'der', type: 'pkcs8' });
}

/** The integers of the parameters that `openssl genpkey` makes. */
function opensslParameters(algorithm, options) {
  const flags = Object.entries(options).flatMap(([name, value]) => ['-pkeyopt', `${name}:${value}`]);
  const input = run('openssl', ['genpkey', '-genparam', '-algorithm', algorithm, ...flags]);
  const listing = run('openssl', ['asn1parse'], { input }).toString();
  return [...listing.matchAll(/INTEGER +:(\w+)/g)].map(([, hex]) => BigInt(`0x${hex}`));
}

function groupNumbers(group) {
  const { p, q, g } = Key.generateParameters(libctx, 'DHX', { group }).export();
  return { p, q, g };
}

describe.each(['dh_1024_160', 'dh_2048_224', 'dh_2048_256'])('DSA in the group %s', (group) => {
  const { p, q, g } = groupNumbers(group);
  const key = Key.import(libctx, 'DSA', { p, q, g }).generate();
  const { priv, pub } = key.export();
  const theirs = toNode('1.2.840.10040.4.1', [p, q, g], priv);

  test.each(['SHA1', 'SHA256', 'SHA512', 'SHA3-224'])('trades signatures with Node, with %s', (digest) => {
    const data = random.bytes(random.int(0, 200));
    const signature = Signature.fetch(libctx, `DSA-${digest}`).sign(key, data);
    expect(signature.length).toBeLessThanOrEqual(key.maxSize);
    expect(node.verify(digest, data, theirs, signature)).toBe(true);
    expect(key.publicKey().verify(data, node.sign(digest, data, theirs), { digest })).toBe(true);
    expect(key.verify(utf8('other'), signature, { digest })).toBe(false);
  });

  test('only strict DER of numbers in range verifies', () => {
    const plain = node.sign('SHA256', message, { key: theirs, dsaEncoding: 'ieee-p1363' });
    const [r, s] = [plain.subarray(0, plain.length / 2), plain.subarray(plain.length / 2)].map(toNumber);
    const pair = (first, second) => der.sequence(der.integer(first), der.integer(second));
    const good = pair(r, s);
    const variants = [
      ...[pair(0n, s), pair(r, 0n), pair(r + q, s), pair(r, s + q), pair(r - q, s), pair(r, q - s), pair(1n, 0n)],
      Uint8Array.of(...good, 0),
      Uint8Array.of(0x30, 0x81, ...good.subarray(1)),
      Uint8Array.of(0x30, 0x80, ...good.subarray(2), 0, 0),
      der.sequence(der.element(2, Uint8Array.of(0, 0), toBytes(r)), der.integer(s)),
      der.sequence(der.integer(r), der.integer(s), der.nullValue()),
      good.subarray(0, -1),
      new Uint8Array(),
    ];
    for (const signature of [good, ...variants]) {
      expect(node.verify('SHA256', message, theirs, signature)).toBe(signature === good);
      expect(key.verify(message, signature)).toBe(signature === good);
    }
  });

  test('a key is completed, matched and validated', () => {
    const completed = Key.import(libctx, 'DSA', { p, q, g, priv });
    expect(completed.export()).toEqual({ p, q, g, priv, pub });
    expect([completed.matches(key), completed.matches(key.generate())]).toEqual([true, false]);
    expect(key.validate({ quick: true })).toBe(true);
    for (const damage of [{ pub: pub + 1n }, { priv: priv + 1n }, { priv: priv + q }, { g: g + 1n }, { q: q + 2n }]) {
      expect(Key.import(libctx, 'DSA', { p, q, g, priv, pub, ...damage }).validate()).toBe(false);
    }
  });
});

describe('DSA', () => {
  const domain = groupNumbers('dh_1024_160');
  const key = Key.import(libctx, 'DSA', { ...domain, priv: 0x1234567890abcdefn });

  test('nonces differ, unless they are those of RFC 6979', () => {
    expect(key.sign(message)).not.toEqual(key.sign(message));
    const signature = key.sign(message, { 'nonce-type': 1 });
    expect(key.sign(message, { 'nonce-type': 1 })).toEqual(signature);
    expect(key.verify(message, signature)).toBe(true);
  });

  test.each([0n, 1n, domain.p - 1n])('a degenerate generator neither signs nor verifies (%#)', (g) => {
    const weak = Key.import(libctx, 'DSA', { ...domain, g, priv: 5n, pub: 1n });
    expect(codeOf(() => weak.sign(message))).toBe('ERR_KEY_INVALID');
    expect(weak.verify(message, der.sequence(der.integer(1), der.integer(1)))).toBe(false);
  });

  test('a hash of the wrong length is refused', () => {
    const ctx = key.newSignatureCtx('sign-digest', { digest: 'SHA256' });
    expect(codeOf(() => ctx.sign(new Uint8Array(20)))).toBe('ERR_DATA_LENGTH');
  });

  describe.each([
    { type: 'fips186_4', pbits: 1024, qbits: 160, digest: 'SHA256', gindex: 7 },
    { type: 'fips186_2', pbits: 1024, qbits: 160, digest: 'SHA1' },
    { type: 'fips186_2', pbits: 768, qbits: 224, digest: 'SHA224' },
  ])('parameters by %o', (params) => {
    const generated = Key.generateParameters(libctx, 'DSA', params);
    const values = generated.export();

    test('are held to their seed', () => {
      expect(generated.bits).toBe(params.pbits);
      expect(Key.import(libctx, 'DSA', values).validate()).toBe(true);
      const seed = values.seed.with(0, values.seed[0] ^ 1);
      expect(Key.import(libctx, 'DSA', { ...values, seed }).validate()).toBe(false);
    });

    test.skipIf(!withOpenssl)('are those that OpenSSL makes of the seed', () => {
      const expected = opensslParameters('DSA', { ...params, hexseed: toHex(values.seed) });
      expect([values.p, values.q, values.g]).toEqual(expected);
    });
  });

  test.each([{ qbits: 100 }, { pbits: 511 }, { qbits: 256, digest: 'SHA1' }, { seed: new Uint8Array(28) }])(
    'generation refuses %o',
    (params) => {
      expect(codeOf(() => Key.generateParameters(libctx, 'DSA', params))).toBe('ERR_PARAM_INVALID');
    },
  );
});

describe('DH', () => {
  const sizes = [2048, 3072, 4096, 6144, 8192];
  const modpGroups = [['modp_1536', 'modp5'], ...sizes.map((bits, index) => [`modp_${bits}`, `modp${14 + index}`])];

  test.each(modpGroups)('%s is the group that Node calls %s, and is recognised', (group, name) => {
    const p = toNumber(node.getDiffieHellman(name).getPrime());
    expect(Key.import(libctx, 'DH', { p, g: 2n }).export()).toEqual({ p, q: p / 2n, g: 2n, group });
    expect(Key.import(libctx, 'DH', { p, g: 5n }).export()).toEqual({ p, g: 5n });
  });

  test.skipIf(!withOpenssl).each([...sizes.map((bits) => `ffdhe${bits}`), 'dh_1024_160', 'dh_2048_224', 'dh_2048_256'])(
    "%s is OpenSSL's",
    (group) => {
      const { p, q, g } = groupNumbers(group);
      expect([p, g, q]).toEqual(opensslParameters('DHX', { group }));
    },
  );

  test.each([
    ['DH', 'ffdhe2048'],
    ['DH', 'modp_1536'],
    ['DHX', 'dh_2048_256'],
  ])('%s in %s agrees with Node', (type, group) => {
    const [alice, bob] = [1, 2].map(() => Key.generate(libctx, type, { group }));
    const [privateKey, publicKey] = [alice, bob].map((key) => {
      const { p, g, priv } = key.export();
      return toNode('1.2.840.113549.1.3.1', [p, g], priv);
    });
    expect(alice.validate()).toBe(true);
    expect(toNumber(alice.derive(bob.publicKey()))).toBe(toNumber(node.diffieHellman({ privateKey, publicKey })));
    expect(bob.derive(alice)).toEqual(alice.derive(bob));
  });

  test('a key pair is by default in ffdhe2048', () => {
    const facts = { group: 'ffdhe2048', bits: 2048, 'security-bits': 112, 'max-size': 256 };
    expect(Key.generate(libctx, 'DH').getParams()).toMatchObject(facts);
  });

  test('leading zeros are kept only with "pad"', () => {
    const key = Key.import(libctx, 'DH', { group: 'ffdhe2048', priv: 3n });
    const peer = Key.import(libctx, 'DH', { group: 'ffdhe2048', pub: 4n });
    expect(toHex(key.derive(peer))).toBe('40');
    expect(toHex(key.derive(peer, { pad: 1 }))).toBe('40'.padStart(512, '0'));
  });

  test.each(['ffdhe2048', 'dh_2048_256'])('a peer outside the subgroup of %s is refused', (group) => {
    const key = Key.generate(libctx, 'DHX', { group });
    const { p, pub: member } = key.export();
    for (const pub of [0n, 1n, p - 1n, p, p + member, p - member]) {
      const peer = Key.import(libctx, 'DHX', { group, pub });
      expect(peer.validate()).toBe(false);
      expect(codeOf(() => key.derive(peer))).toBe('ERR_KEY_INVALID');
    }
  });

  test.each([
    ['DH', 'DH', { group: 'ffdhe2048' }],
    ['ECDH', 'EC', { group: 'P-256' }],
    ['X25519', 'X25519', {}],
  ])('%s refuses to derive before it has a peer', (name, type, params) => {
    const ctx = KeyExchange.fetch(libctx, name).newCtx(Key.generate(libctx, type, params));
    expect(codeOf(() => ctx.derive())).toBe('ERR_BAD_STATE');
  });

  test('a peer of another group, and a secret of 1, are refused', () => {
    const key = Key.generate(libctx, 'DH', { group: 'ffdhe2048' });
    expect(codeOf(() => key.derive(Key.generate(libctx, 'DH', { group: 'modp_2048' })))).toBe('ERR_KEY_MISMATCH');
    const weak = Key.import(libctx, 'DH', { group: 'ffdhe2048', priv: key.export().q });
    expect(codeOf(() => weak.derive(key))).toBe('ERR_KEY_INVALID');
  });

  test('a public key travels as "encoded-pub-key"', () => {
    const key = Key.generate(libctx, 'DH', { group: 'modp_1536' });
    const received = Key.generateParameters(libctx, 'DH', { group: 'modp_1536' });
    expect(codeOf(() => received.setParams({ 'encoded-pub-key': new Uint8Array(192) }))).toBe('ERR_PARAM_INVALID');
    expect(received.setParams(key.getParams(['encoded-pub-key'])).matches(key)).toBe(true);
    expect(key.derive(received)).toEqual(key.derive(key));
  });

  test('a new safe prime passes the checks of Node', () => {
    const parameters = Key.generateParameters(libctx, 'DH', { pbits: 512 });
    const { p, g } = parameters.export();
    expect([parameters.bits, g, p % 24n]).toEqual([512, 2n, 23n]);
    expect([p, p / 2n].map((value) => node.checkPrimeSync(value))).toEqual([true, true]);
    const [alice, bob] = [parameters.generate(), parameters.generate({ priv_len: 200 })];
    expect(bob.export().priv.toString(2)).toHaveLength(200);
    expect([alice.validate(), bob.validate()]).toEqual([true, true]);
    expect(alice.derive(bob)).toEqual(bob.derive(alice));
    expect(Key.import(libctx, 'DH', { p: p + 24n, g }).validate()).toBe(false);
  });

  test.each([
    [{ group: '__proto__' }, 'ERR_PARAM_INVALID'],
    [{ group: 'ffdhe2048', g: 5n }, 'ERR_PARAM_INVALID'],
    [{ g: 2n }, 'ERR_PARAM_MISSING'],
    [{ p: 0n, g: 2n }, 'ERR_KEY_INVALID'],
    [{ p: 2n ** 16384n + 1n, g: 2n }, 'ERR_LIMIT_EXCEEDED'],
  ])('import refuses bad parameters (%#)', (params, code) => {
    expect(codeOf(() => Key.import(libctx, 'DH', params))).toBe(code);
  });
});
