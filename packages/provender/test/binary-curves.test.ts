import { getCurves } from 'node:crypto';
import { der } from '@provender/asn1';
import { defineProvider } from '@provender/core/provider';
import { createLibCtx, Key, KeyExchange, LibCtx } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { primeAndBinaryEcAlgorithms } from '../../algorithms/dist/binary-ec/index.js';
import { ecKeys } from '../../algorithms/dist/ec/index.js';

const libctx = createLibCtx();
const message = utf8('message');
const toBytes = (value, length) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex');
const generate = (group, params = {}) => Key.generate(libctx, 'EC', { group, ...params }, 'provider=default');
const holders = getCurves().includes('sect163k1') ? ['default', 'node'] : ['default'];

describe.each(holders)('binary curves in %s', (name) => {
  const importEc = (params) => Key.import(libctx, 'EC', params, { query: `provider=${name}` });
  const group = 'K-163';
  const { pub, priv, order, generator } = generate(group).export();
  // On a curve with b = 1, (0, 1) has the order 2.
  const smallPoint = Buffer.concat([Buffer.of(4), toBytes(1n, 42)]);

  function derive(key, peer, mode) {
    const ecdh = KeyExchange.fetch(libctx, 'ECDH', `provider=${name}`);
    return toHex(ecdh.newCtx(key, peer, { 'ecdh-cofactor-mode': mode }, { validatePeer: false }).derive());
  }

  test.each([
    ['the point at infinity', { pub: Uint8Array.of(0) }],
    ['a point off the curve', { pub: pub.with(42, pub[42] ^ 1) }],
    ['an x outside the field', { pub: pub.with(1, pub[1] | 8) }],
    ['a y outside the field', { pub: pub.with(22, pub[22] | 8) }],
    ['an x with no y', { pub: Buffer.concat([Buffer.of(2), toBytes(1n, 21)]) }],
    ['a scalar that is the order', { priv: order }],
  ])('refuse %s', (_, params) => {
    expect(codeOf(() => importEc({ group, ...params }))).toBe('ERR_KEY_INVALID');
  });

  test('take a hybrid point with only one parity', () => {
    const hybrid = importEc({ group, pub, 'point-format': 'hybrid' }).export().pub;
    expect(importEc({ group, pub: hybrid }).matches(importEc({ group, pub }))).toBe(true);
    expect(codeOf(() => importEc({ group, pub: hybrid.with(0, hybrid[0] ^ 1) }))).toBe('ERR_KEY_INVALID');
  });

  test('multiply by the least and the greatest scalar', () => {
    expect(importEc({ group, priv: 1n }).export().pub).toEqual(generator);
    const negated = generator.map((byte, at) => (at > 21 ? byte ^ generator[at - 21] : byte));
    expect(importEc({ group, priv: order - 1n }).export().pub).toEqual(negated);
  });

  test('refuse a point of small order, with or without the cofactor', () => {
    const [key, peer] = [importEc({ group, priv }), importEc({ group, pub: smallPoint })];
    expect(peer.validate()).toBe(false);
    expect(peer.verify(message, key.sign(message))).toBe(false);
    for (const mode of [0, 1]) expect(codeOf(() => derive(key, peer, mode))).toBe('ERR_KEY_INVALID');
  });

  test('tell the points outside the subgroup from those in it', () => {
    const key = importEc({ group, priv });
    const verdicts = new Set();
    for (let x = 2n; x < 30n; x++) {
      const params = { group, pub: Buffer.concat([Buffer.of(2), toBytes(x, 21)]) };
      if (codeOf(() => importEc(params)) === 'ERR_KEY_INVALID') continue;
      const peer = importEc(params);
      // Here a point is in the subgroup if the trace of its x is 1, and below t^157 only the constant term has a trace.
      expect(peer.validate()).toBe(x % 2n === 1n);
      verdicts.add(peer.validate());
      if (!peer.validate()) expect(codeOf(() => key.derive(peer))).toBe('ERR_KEY_INVALID');
      expect(derive(importEc({ group, priv: 5n }), peer, 1)).toBe(derive(importEc({ group, priv: 10n }), peer, 0));
    }
    expect(verdicts.size).toBe(2);
  });

  test('sign alike with a deterministic nonce, and verify a hash', () => {
    const params = { 'nonce-type': 1, digest: 'SHA256' };
    const key = importEc({ group, priv });
    const expected = Key.import(libctx, 'EC', { group, priv }, { query: 'provider=default' }).sign(message, params);
    expect(key.sign(message, params)).toEqual(expected);
    expect([key.verify(message, expected), key.verify(utf8('other'), expected)]).toEqual([true, false]);
  });

  test('describe their field', () => {
    const names = ['field-type', 'basis-type', 'm', 'tp', 'k1', 'k2', 'k3'];
    const field = { 'field-type': 'characteristic-two-field' };
    expect(importEc({ group, pub }).getParams(names)).toEqual({
      ...field,
      'basis-type': 'ppBasis',
      m: 163,
      k1: 3,
      k2: 6,
      k3: 7,
    });
    expect(importEc({ group: 'B-233', priv }).getParams(names)).toEqual({
      ...field,
      'basis-type': 'tpBasis',
      m: 233,
      tp: 74,
    });
  });
});

describe('an explicit binary curve', () => {
  const named = generate('sect163r2');
  const numbers = { ...named.export('parameters'), group: undefined, encoding: undefined };
  const unnamed = { ...numbers, generator: named.export().pub };
  const importEc = (params) => Key.import(libctx, 'EC', params, { selection: 'parameters' });
  const isSound = (params) => importEc(params).validate({ selection: 'parameters' });

  test('is recognised, or else checked', () => {
    expect(importEc(numbers).getParams(['group', 'encoding'])).toEqual({ group: 'sect163r2', encoding: 'explicit' });
    expect(importEc({ ...unnamed, cofactor: undefined }).getParams(['group', 'cofactor'])).toEqual({ cofactor: 2n });
    expect(isSound(unnamed)).toBe(true);
    for (const wrong of [
      { cofactor: 4n },
      { order: numbers.order + 2n },
      { order: 2n * numbers.order, cofactor: 1n },
    ]) {
      expect(isSound({ ...unnamed, ...wrong })).toBe(false);
      expect(codeOf(() => importEc({ ...unnamed, ...wrong }).generate())).toBe('ERR_KEY_INVALID');
    }
  });

  test.each([
    [{ p: (1n << 163n) | 3n }, /reducible/],
    [{ p: numbers.p ^ 0b110n }, /pentanomial/],
    [{ p: (1n << 662n) | 3n }, /661/],
    [{ p: 0n }, /pentanomial/],
    [{ a: 1n << 163n }, /does not fit/],
    [{ b: numbers.b ^ 1n }, /generator/],
    [{ order: 1n << 170n }, /order/],
  ])('is refused with wrong numbers: %#', (wrong, reason) => {
    expect(codeOf(() => importEc({ ...unnamed, ...wrong }))).toBe('ERR_KEY_INVALID');
    expect(() => importEc({ ...unnamed, ...wrong })).toThrow(reason);
  });

  test.each([
    [2 ** 30, 2, der.integer(1), /more than 661 bits/],
    [163, 2, der.integer(2 ** 30), /out of order/],
    [163, 3, der.sequence(der.integer(7), der.integer(6), der.integer(3)), /out of order/],
    [163, 1, Uint8Array.of(5, 0), /no trinomial or pentanomial basis/],
  ])('is refused with a wrong basis: %#', (m, arc, basis, reason) => {
    const field = der.sequence(der.integer(m), der.oid(`1.2.840.10045.1.2.3.${arc}`), basis);
    const curve = der.sequence(der.integer(1), der.sequence(der.oid('1.2.840.10045.1.2'), field));
    const info = der.sequence(der.sequence(der.oid('1.2.840.10045.2.1'), curve), der.bitString(numbers.generator));
    expect(() => Key.decode(libctx, info)).toThrow(reason);
  });

  test('is charged to keyWork', () => {
    const limited = createLibCtx({ limits: { keyWork: 30 } });
    const file = (group) => generate(group, { encoding: 'explicit' }).publicKey().encode();
    expect(Key.decode(limited, file('P-256')).bits).toBe(256);
    expect(codeOf(() => Key.decode(limited, file('B-163')))).toBe('ERR_LIMIT_EXCEEDED');
  });
});

test('a provider has binary curves only if it asks for them', () => {
  function bitsWith(algorithms, params) {
    const own = new LibCtx().addBuiltin('own', defineProvider({ name: 'own', algorithms }));
    own.loadSync('own');
    return Key.generateParameters(own, 'EC', params).bits;
  }
  expect(bitsWith(primeAndBinaryEcAlgorithms, { group: 'B-233' })).toBe(233);
  for (const params of [{ group: 'B-233' }, { 'field-type': 'characteristic-two-field' }]) {
    expect(codeOf(() => bitsWith([ecKeys], params))).toBe('ERR_UNSUPPORTED');
  }
});
