import { createECDH, diffieHellman, ECDH, getCurves, sign, verify } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { der, namedCurves, readSequence } from '@provender/asn1';
import { Kem, Key, KeyExchange, Signature } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { hasOpenssl, run, scratchFolder } from '../../../tools/src/testing/outside.js';
import {
  ecAlgorithm,
  ecPrivateKey,
  flip,
  hash,
  join,
  nodePrivate,
  nodePublic,
  orFalse,
  pkcs8,
  seededContext,
  toBytes,
  toInteger,
} from './curve-fixtures.js';

const { libctx, provider } = seededContext('ec');
const random = seeded('ec data');
const message = utf8('sample');
const generate = (group, params = {}) => Key.generate(libctx, 'EC', { group, ...params });
const importEc = (params) => Key.import(libctx, 'EC', params);
const pair = (r, s) => der.sequence(der.integer(r), der.integer(s));
const spelledOut = (key) => ({ ...key.export(), group: undefined, encoding: undefined });

describe('curves', () => {
  const shared = namedCurves.filter(
    ({ name, field }) => field === 'prime' && name !== 'SM2' && getCurves().includes(name),
  );

  test.each(shared.map(({ name }) => name))('%s agrees with node:crypto both ways', (group) => {
    const [key, peer] = [generate(group), generate(group)];
    const theirs = nodePrivate(ecAlgorithm(group), ecPrivateKey(key));
    const data = random.bytes(random.int(0, 200));
    const digest = ['sha1', 'sha256', 'sha512', 'sha3-384'][random.int(0, 3)];
    expect(verify(digest, data, theirs, key.sign(data, { digest }))).toBe(true);
    expect(key.publicKey().verify(data, sign(digest, data, theirs), { digest })).toBe(true);
    const secret = diffieHellman({ privateKey: theirs, publicKey: nodePublic(ecAlgorithm(group), peer.export().pub) });
    expect(toHex(key.derive(peer))).toBe(toHex(secret));
  });

  test('a curve is found by any of its names, and exported by its short name', () => {
    for (const group of ['P-256', 'p-256', 'secp256r1', '1.2.840.10045.3.1.7']) {
      expect(generate(group).getParams(['group'])).toEqual({ group: 'prime256v1' });
    }
    const key = generate('P-521');
    expect([key.bits, key.securityBits, key.maxSize]).toEqual([521, 256, 139]);
  });

  test('a curve that is unknown or missing is refused', () => {
    for (const group of ['sect163k2', 'P-257', '__proto__']) {
      expect(codeOf(() => generate(group))).toBe('ERR_UNSUPPORTED');
      expect(() => importEc({ group })).toThrow(group);
    }
    expect(codeOf(() => importEc({ 'field-type': 'characteristic-two-field' }))).toBe('ERR_PARAM_MISSING');
    expect(codeOf(() => Key.generate(libctx, 'EC'))).toBe('ERR_PARAM_MISSING');
  });

  test('explicit parameters of a named curve are recognised and stay explicit', () => {
    const key = generate('P-384');
    const copy = importEc({ ...spelledOut(key), cofactor: undefined });
    expect(copy.export()).toEqual({ ...key.export(), encoding: 'explicit', 'decoded-from-explicit': 1 });
    expect(copy.matches(key)).toBe(true);
    expect(
      importEc({ ...spelledOut(key), seed: undefined })
        .publicKey()
        .export().seed,
    ).toBeUndefined();
  });

  describe('an unnamed curve', () => {
    const named = generate('prime192v1');
    const domain = { ...spelledOut(named), generator: named.export().pub, pub: undefined, priv: undefined };

    test('works as it does in node:crypto', () => {
      const key = Key.generate(libctx, 'EC', { ...domain, 'decoded-from-explicit': undefined, cofactor: undefined });
      const { group, p, a, b, generator, order, cofactor, pub } = key.export();
      expect([group, cofactor, key.validate()]).toEqual([undefined, 1n, true]);
      const parameters = der.sequence(
        der.integer(1),
        der.sequence(der.oid('1.2.840.10045.1.1'), der.integer(p)),
        der.sequence(der.octetString(toBytes(a, 24)), der.octetString(toBytes(b, 24))),
        der.octetString(generator),
        der.integer(order),
        der.integer(cofactor),
      );
      const theirs = nodePublic(der.sequence(der.oid('1.2.840.10045.2.1'), parameters), pub);
      expect(verify('sha256', message, theirs, key.sign(message))).toBe(true);
      const peer = importEc(key.generate().export());
      expect(key.derive(peer)).toEqual(peer.derive(key));
      expect(codeOf(() => key.derive(named))).toBe('ERR_KEY_MISMATCH');
      expect(codeOf(() => key.setParams({ encoding: 'named_curve' }))).toBe('ERR_PARAM_INVALID');
      expect(key.setParams({ 'group-check': 'named' }).validate()).toBe(false);
    });

    test('is refused if its numbers are unsound', () => {
      for (const change of [{ b: domain.b + 1n }, { p: domain.p + 1n }, { p: 2n ** 662n - 1n }, { order: 0n }]) {
        expect(codeOf(() => importEc({ ...domain, ...change }))).toBe('ERR_KEY_INVALID');
      }
      const otherPrime = generate('prime192v2').export().order;
      for (const change of [{ order: domain.order + 2n }, { order: otherPrime }, { cofactor: 2n }]) {
        const key = importEc({ ...domain, ...change, priv: 5n });
        expect(key.validate()).toBe(false);
        expect(codeOf(() => key.sign(message))).toBe('ERR_KEY_INVALID');
      }
    });
  });
});

describe('keys', () => {
  test.each(['prime256v1', 'secp224r1', 'secp224k1'])('points of %s take each form', (group) => {
    const key = generate(group);
    const { pub } = key.export();
    for (const format of ['compressed', 'hybrid', 'uncompressed']) {
      const expected = new Uint8Array(ECDH.convertKey(pub, group, undefined, undefined, format));
      expect(key.setParams({ 'point-format': format }).export().pub).toEqual(expected);
      expect(importEc({ group, pub: expected }).getParams(['encoded-pub-key'])['encoded-pub-key']).toEqual(pub);
    }
  });

  test('a point is accepted exactly when node:crypto accepts it', () => {
    const group = 'secp521r1';
    const { pub, p } = generate(group).export();
    const [x, y] = [pub.subarray(1, 67), pub.subarray(67)];
    const unreduced = (bytes) => toBytes(toInteger(bytes) + p, 66);
    const candidates = [
      ...[0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((prefix) => [join([prefix], x, y), join([prefix], x)]),
      ...Array.from({ length: 8 }, (_, small) => join([2], toBytes(small, 66))),
      join([4], unreduced(x), y),
      join([4], x, unreduced(y)),
      join([2], unreduced(x)),
      join([4], new Uint8Array(132)),
      join(pub, [0]),
      flip(pub, 100),
    ];
    for (const candidate of candidates) {
      const isAccepted = orFalse(() => ECDH.convertKey(candidate, group));
      expect(codeOf(() => importEc({ group, pub: candidate }))).toBe(isAccepted ? undefined : 'ERR_KEY_INVALID');
    }
    for (const empty of [Uint8Array.of(0), new Uint8Array()]) {
      expect(codeOf(() => importEc({ group, pub: empty }))).toBe('ERR_KEY_INVALID');
    }
  });

  test('a private key must be from 1 to the order - 1', () => {
    const { order, generator } = generate('P-256').export();
    for (const priv of [0n, order, order + 1n]) {
      expect(codeOf(() => importEc({ group: 'P-256', priv }))).toBe('ERR_KEY_INVALID');
    }
    expect(importEc({ group: 'P-256', priv: 1n }).export().pub).toEqual(generator);
    expect(importEc({ group: 'P-256', priv: order - 1n }).validate()).toBe(true);
  });

  test('match and validate look at the selected parts', () => {
    const [key, other] = [generate('P-256'), generate('P-256')];
    expect([key.matches(key.publicKey()), key.matches(other), key.matches(other, 'parameters')]).toEqual([
      true,
      false,
      true,
    ]);
    expect(key.matches(generate('secp256k1'), 'parameters')).toBe(false);
    const mixed = importEc({ ...key.export(), pub: other.export().pub });
    expect([mixed.validate(), mixed.validate({ selection: 'public' })]).toEqual([false, true]);
    expect(key.export('public').priv).toBeUndefined();
    expect(key.getParams().priv).toBeUndefined();
  });

  test('a point outside the subgroup is never multiplied by a secret', () => {
    const key = generate('secp112r2');
    const group = 'secp112r2';
    const points = Array.from({ length: 40 }, () => join([2, 0], random.bytes(13))).filter((pub) =>
      orFalse(() => ECDH.convertKey(pub, group)),
    );
    // The one point of order 2.
    points.push(join([4], fromHex('b1fd8de127d4656b573eb513984d'), new Uint8Array(14)));
    const privateKey = nodePrivate(ecAlgorithm(group), ecPrivateKey(key));
    const verdicts = points.map((pub) => {
      const peer = importEc({ group, pub });
      const theirs = orFalse(() => diffieHellman({ privateKey, publicKey: nodePublic(ecAlgorithm(group), pub) }));
      expect(peer.validate()).toBe(Boolean(theirs));
      expect(codeOf(() => key.derive(peer))).toBe(theirs ? undefined : 'ERR_KEY_INVALID');
      expect(peer.verify(message, key.sign(message))).toBe(false);
      return Boolean(theirs);
    });
    expect(new Set(verdicts).size).toBe(2);
  });
});

describe('ECDSA', () => {
  const key = importEc({ group: 'P-256', priv: 0xc9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721n });
  const r = 0xefd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716n;
  const s = 0xf7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8n;

  test('RFC 6979, A.2.5, by every route', () => {
    const params = { 'nonce-type': 1 };
    expect(key.sign(message, { ...params, digest: 'SHA256' })).toEqual(pair(r, s));
    expect(Signature.fetch(libctx, 'ecdsa-with-SHA256').sign(key, message, params)).toEqual(pair(r, s));
    const ctx = key.newSignatureCtx('sign-digest', { ...params, digest: 'SHA256' });
    expect(toHex(ctx.getParams(['algorithm-id'])['algorithm-id'])).toBe('300a06082a8648ce3d040302');
    expect(ctx.sign(hash('sha256', message))).toEqual(pair(r, s));
    expect(key.sign(message)).not.toEqual(key.sign(message));
  });

  test('verdicts on odd signatures are those of node:crypto', () => {
    const { order, pub } = key.export();
    const theirs = nodePublic(ecAlgorithm('P-256'), pub);
    const good = pair(r, s);
    const edges = [0n, 1n, order, order - s, order + s, -s, s - order, order + r];
    const candidates = [
      good,
      ...edges.flatMap((edge) => [pair(r, edge), pair(edge, s), pair(edge, edge)]),
      join(good, [0]),
      join([0x30, 0x81], good.subarray(1)),
      join([0x30, 0x80], good.subarray(2), [0, 0]),
      der.sequence(der.integer(r), der.integer(s), der.nullValue()),
      der.sequence(der.element(2, toBytes(r, 34)), der.integer(s)),
      der.sequence(der.element(2, toBytes(r, 32)), der.integer(s)),
      der.sequence(der.element(2), der.integer(s)),
      join(toBytes(r, 32), toBytes(s, 32)),
      ...Array.from(good, (_, at) => [flip(good, at), good.subarray(0, at)]).flat(),
    ];
    const verdicts = candidates.map((candidate) => key.verify(message, candidate));
    expect(verdicts).toEqual(candidates.map((candidate) => verify('sha256', message, theirs, candidate)));
    expect(verdicts.filter(Boolean)).toHaveLength(2);
  });

  test.each(['P-256', 'secp256k1'])('%s refuses a sum at infinity, with and without tables', (group) => {
    const signer = generate(group);
    const { order, priv } = signer.export();
    const signature = signer.sign(message);
    for (let use = 1n; use < 12n; use++) {
      const cancelling = toBytes(order - ((use * priv) % order), 32);
      expect(signer.newSignatureCtx('verify-digest').verify(pair(use, 7n), cancelling)).toBe(false);
      expect(signer.verify(message, signature)).toBe(true);
    }
  });
});

describe('ECDH', () => {
  test('X9.63 derivation, and truncation without it', () => {
    const [key, peer] = [generate('P-256'), generate('P-256')];
    const [secret, ukm] = [key.derive(peer), random.bytes(9)];
    const blocks = [1, 2].map((counter) => hash('sha256', join(secret, [0, 0, 0, counter], ukm)));
    const params = { 'kdf-type': 'X963KDF', 'kdf-digest': 'SHA256', 'kdf-outlen': 40, 'kdf-ukm': ukm };
    expect(key.derive(peer, params)).toEqual(join(...blocks).slice(0, 40));
    expect(codeOf(() => key.derive(peer, { ...params, 'kdf-digest': undefined }))).toBe('ERR_PARAM_MISSING');
    expect(KeyExchange.fetch(libctx, 'ECDH').newCtx(key, peer).derive(5)).toEqual(secret.slice(0, 5));
  });

  test('a peer outside the subgroup is taken only if the caller waives validation', () => {
    const key = generate('secp112r2');
    const theirs = createECDH('secp112r2');
    theirs.setPrivateKey(toBytes(key.export().priv, 14));
    const derive = (pub, params = {}) =>
      KeyExchange.fetch(libctx, 'ECDH')
        .newCtx(key, importEc({ group: 'secp112r2', pub }), params, { validatePeer: false })
        .derive();
    const outside = join([2], new Uint8Array(14));
    expect(codeOf(() => key.derive(importEc({ group: 'secp112r2', pub: outside })))).toBe('ERR_KEY_INVALID');
    expect(toHex(derive(outside))).toBe(theirs.computeSecret(outside).toString('hex'));
    expect(derive(outside, { 'ecdh-cofactor-mode': 1 })).not.toEqual(derive(outside));
    const ofOrder2 = join([2], fromHex('b1fd8de127d4656b573eb513984d'));
    expect(codeOf(() => derive(ofOrder2))).toBe('ERR_KEY_INVALID');
  });

  test('cofactor mode multiplies by the cofactor', () => {
    const [key, peer] = [generate('secp128r2'), generate('secp128r2')];
    const { priv, order, cofactor } = key.export();
    const theirs = createECDH('secp128r2');
    theirs.setPrivateKey(toBytes((priv * cofactor) % order, 16));
    const expected = new Uint8Array(theirs.computeSecret(peer.export().pub));
    expect(key.derive(peer, { 'ecdh-cofactor-mode': 1 })).toEqual(expected);
    expect(key.setParams({ 'use-cofactor-flag': 1 }).derive(peer)).toEqual(expected);
    expect(key.derive(peer, { 'ecdh-cofactor-mode': 0 })).not.toEqual(expected);
  });
});

describe('DHKEM', () => {
  const kem = () => Kem.fetch(libctx, 'EC');

  test('RFC 9180, A.3.3: P-256 with a sender', () => {
    const key = importEc({ group: 'P-256', priv: 0xd929ab4be2e59f6954d6bedd93e638f02d4046cef21115b00cdda2acb2a4440en });
    const sender = importEc({
      group: 'P-256',
      priv: 0x1120ac99fb1fccc1e8230502d245719d1b217fe20505c7648795139d177f0de9n,
    });
    const ikme = fromHex('798d82a8d9ea19dbc7f2c6dfa54e8a6706f7cdc119db0813dacf8440ab37c857');
    const { ciphertext, secret } = kem().newCtx('encapsulate', key, { operation: 'DHKEM', ikme }, sender).encapsulate();
    expect(toHex(secret)).toBe('d4aea336439aadf68f9348880aa358086f1480e7c167b6ef15453ba69b94b44f');
    expect(generate('P-256', { 'dhkem-ikm': ikme }).export().pub).toEqual(ciphertext);
    expect(kem().newCtx('decapsulate', key, {}, sender.publicKey()).decapsulate(ciphertext)).toEqual(secret);
  });

  test('RFC 9180, A.6.1: P-521', () => {
    const priv = fromHex(`01462680369ae375e4b3791070a7458ed527842f6a98a79ff5e0d4cbde83c27196
      a3916956655523a6a2556a7af62c5cadabe2ef9da3760bb21e005202f7b2462847`);
    const ikme = fromHex(`7f06ab8215105fc46aceeb2e3dc5028b44364f960426eb0d8e4026c2f8b5d7e7a9
      86688f1591abf5ab753c357a5d6f0440414b4ed4ede71317772ac98d9239f70904`);
    expect(importEc({ group: 'P-521', priv: toInteger(priv) }).encapsulate({ ikme }).secret).toEqual(
      fromHex(`776ab421302f6eff7d7cb5cb1adaea0cd50872c71c2d63c30c4f1d5e43653336
        fef33b103c67e7a98add2d3b66e2fda95b5b2a667aa9dac7e59cc1d46d30e818`),
    );
  });

  test('bad input is refused', () => {
    const key = generate('P-384');
    const { ciphertext, secret } = key.encapsulate();
    expect(key.decapsulate(ciphertext)).toEqual(secret);
    expect(codeOf(() => key.decapsulate(flip(ciphertext, 9)))).toBe('ERR_KEY_INVALID');
    expect(codeOf(() => key.decapsulate(ciphertext.subarray(1)))).toBe('ERR_DATA_LENGTH');
    expect(codeOf(() => key.encapsulate({ ikme: new Uint8Array(47) }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => kem().newCtx('encapsulate', key, {}, generate('P-256')).encapsulate())).toBe(
      'ERR_KEY_MISMATCH',
    );
    expect(codeOf(() => generate('secp256k1').encapsulate())).toBe('ERR_UNSUPPORTED');
  });
});

describe('SM2', () => {
  const priv = 0x3945208f7b2144b13f36e38ac6d39f95889393692860b51a42fb81ef4df7c5b8n;
  const key = Key.import(libctx, 'SM2', { priv });
  const distid = utf8('1234567812345678');

  test('the signature of GB/T 32918.5, annex A', () => {
    const signature = pair(
      0xf5a03b0648d2c4630eeac513e1bb81a15944da3827d5b74143ac7eaceee720b3n,
      0xb1b6aa29df212fd8763182bc0d421ca1bb9038fd1f7f42d4840b69c485bbc1aan,
    );
    expect(key.verify(utf8('message digest'), signature, { distid })).toBe(true);
    expect(key.verify(utf8('message digest'), signature)).toBe(false);
    expect(key.verify(utf8('message digest'), join(signature, [0]), { distid })).toBe(false);
  });

  test('every change to a ciphertext is refused', () => {
    const ciphertext = key.encrypt(message);
    expect(key.decrypt(ciphertext)).toEqual(message);
    const fields = readSequence(ciphertext);
    const [x, y, tag, masked] = [0, 1, 2, 3].map(() => fields.element().encoding);
    const spoiled = [
      ...[0, 1, 10, 50, 90, ciphertext.length - 1].map((at) => flip(ciphertext, at)),
      join(ciphertext, [0]),
      der.sequence(x, y, der.octetString(tag.subarray(2, 18)), masked),
      der.sequence(x, y, tag, der.octetString(new Uint8Array())),
      der.sequence(der.integer(0), der.integer(0), tag, masked),
    ];
    expect(key.decrypt(der.sequence(x, y, tag, masked))).toEqual(message);
    for (const bytes of spoiled) expect(codeOf(() => key.decrypt(bytes))).toBe('ERR_DECRYPT_FAILED');
  });

  test('what cannot work is refused', () => {
    expect(codeOf(() => Key.import(libctx, 'SM2', { priv: key.export().order - 1n }))).toBe('ERR_KEY_INVALID');
    expect(codeOf(() => Key.generate(libctx, 'SM2', { group: 'P-256' }))).toBe('ERR_KEY_INVALID');
    expect(codeOf(() => key.sign(message, { digest: 'SHA256' }))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => key.encrypt(new Uint8Array()))).toBe('ERR_DATA_LENGTH');
  });

  const folder = scratchFolder();
  test.skipIf(!hasOpenssl())('agrees with the openssl command both ways', () => {
    writeFileSync(`${folder}/key`, pkcs8(ecAlgorithm('SM2'), ecPrivateKey(key)));
    const pkeyutl = (input, ...args) => {
      writeFileSync(`${folder}/in`, input);
      return new Uint8Array(run('openssl', ['pkeyutl', '-inkey', `${folder}/key`, '-in', `${folder}/in`, ...args]));
    };
    const data = random.bytes(100);
    expect(key.decrypt(pkeyutl(data, '-encrypt'))).toEqual(data);
    expect(pkeyutl(key.encrypt(data), '-decrypt')).toEqual(data);
    const signing = ['-rawin', '-digest', 'sm3', '-pkeyopt', 'distid:1234567812345678'];
    expect(key.verify(data, pkeyutl(data, '-sign', ...signing), { distid })).toBe(true);
    writeFileSync(`${folder}/signature`, key.sign(data, { distid }));
    const verdict = pkeyutl(data, '-verify', '-sigfile', `${folder}/signature`, ...signing);
    expect(Buffer.from(verdict).toString()).toContain('Verified Successfully');
  });
});

describe('TLS-GROUP', () => {
  const groups = provider.getCapabilities('TLS-GROUP');

  test('has the numbers, versions and KEM flags of the registry', () => {
    const named = (name) => groups.find((group) => group['tls-group-name'] === name);
    expect(named('P-256')).toEqual({
      'tls-group-name': 'P-256',
      'tls-group-name-internal': 'prime256v1',
      'tls-group-alg': 'EC',
      'tls-group-id': 23,
      'tls-group-sec-bits': 128,
      'tls-min-tls': 0x0301,
      'tls-max-tls': 0,
      'tls-min-dtls': 0xfeff,
      'tls-max-dtls': 0,
      'tls-group-is-kem': 0,
    });
    expect(named('X25519MLKEM768')).toMatchObject({
      'tls-group-id': 4588,
      'tls-group-is-kem': 1,
      'tls-min-tls': 0x0304,
    });
    expect(named('ffdhe2048')).toMatchObject({ 'tls-group-id': 256, 'tls-group-alg': 'DH', 'tls-min-dtls': -1 });
  });

  // The large groups are slow, and differ from the others only in their constants.
  const quick = groups.filter((group) => !/512r1|521|384r1|ffdhe[3-8]|P-/.test(group['tls-group-name']));
  test.each(quick.map((group) => [group['tls-group-name'], group]))('%s serves a handshake', (_name, listed) => {
    const start = (make) => make(libctx, listed['tls-group-alg'], { group: listed['tls-group-name-internal'] });
    const received = (key) => start(Key.generateParameters).setParams(key.getParams(['encoded-pub-key']));
    const client = start(Key.generate);
    if (listed['tls-group-is-kem']) {
      const { ciphertext, secret } = received(client).encapsulate();
      expect(client.decapsulate(ciphertext)).toEqual(secret);
    } else {
      const server = start(Key.generate);
      expect(client.derive(received(server))).toEqual(server.derive(received(client)));
    }
  });
});
