import { createHash, createPublicKey, diffieHellman, sign, verify } from 'node:crypto';
import { der } from '@provender/asn1';
import { Kem, Key, Signature } from '@provender/core';
import { describe, expect, test } from 'vitest';
import { codeOf, fromHex, seeded, toHex, utf8 } from '../../../tools/src/testing/data.js';
import {
  flip,
  hash,
  join,
  nodePrivate,
  nodePublic,
  orFalse,
  seededContext,
  toBytes,
  toInteger,
} from './curve-fixtures.js';

const { libctx } = seededContext('ecx');
const random = seeded('ecx data');
const ARCS = { X25519: 110, X448: 111, ED25519: 112, ED448: 113 };
const algorithm = (type) => der.sequence(der.oid(`1.3.101.${ARCS[type]}`));
const littleEndian = (value, length) => toBytes(value, length).reverse();
const fromLittleEndian = (bytes) => toInteger(bytes.toReversed());
const P25519 = 2n ** 255n - 19n;
const P448 = 2n ** 448n - 2n ** 224n - 1n;

function bothKeys(type, length) {
  const priv = random.bytes(length);
  const [ours, theirs] = [Key.import(libctx, type, { priv }), nodePrivate(algorithm(type), der.octetString(priv))];
  expect(Buffer.from(ours.export().pub).toString('base64url')).toBe(
    createPublicKey(theirs).export({ format: 'jwk' }).x,
  );
  return { ours, theirs };
}

describe.each([
  ['X25519', 32, P25519],
  ['X448', 56, P448],
])('%s', (type, length, p) => {
  test('agrees with node:crypto on random, unreduced and small-order points', () => {
    const { ours, theirs } = bothKeys(type, length);
    const ofOrder8 = 325606250916557431795983626356110631294008115727848805560023387167927233504n;
    const edges = [0n, 1n, 2n, p - 1n, p, p + 1n, p + 2n, 2n ** 255n, 2n ** BigInt(8 * length) - 1n, ofOrder8];
    const points = [...edges.map((u) => littleEndian(u, length)), ...[1, 2, 3, 4].map(() => random.bytes(length))];
    for (const pub of points) {
      const expected = orFalse(() =>
        diffieHellman({ privateKey: theirs, publicKey: nodePublic(algorithm(type), pub) }),
      );
      const derive = () => ours.derive(Key.import(libctx, type, { pub }));
      if (expected) expect(toHex(derive())).toBe(toHex(expected));
      else expect(codeOf(derive)).toBe('ERR_KEY_INVALID');
    }
  });

  test('DHKEM binds the sender, and refuses a point of small order', () => {
    const [key, sender] = [Key.generate(libctx, type), Key.generate(libctx, type)];
    const kem = Kem.fetch(libctx, type);
    const { ciphertext, secret } = kem.newCtx('encapsulate', key.publicKey(), {}, sender).encapsulate();
    expect(kem.newCtx('decapsulate', key, {}, sender.publicKey()).decapsulate(ciphertext)).toEqual(secret);
    expect(key.decapsulate(ciphertext)).not.toEqual(secret);
    expect(codeOf(() => key.decapsulate(new Uint8Array(length)))).toBe('ERR_KEY_INVALID');
  });
});

test('DHKEM: RFC 9180, A.1.1', () => {
  const ikm = fromHex('6db9df30aa07dd42ee5e8181afdb977e538f5e1fec8a06223f33f7013e525037');
  const ikme = fromHex('7268600d403fce431561aef583ee1613527cff655c1343f29812e66706df3234');
  const { ciphertext, secret } = Key.generate(libctx, 'X25519', { 'dhkem-ikm': ikm }).encapsulate({ ikme });
  expect(toHex(ciphertext)).toBe('37fda3567bdbd628e88668c3c8d7e97d1d1253b6d4ea6d44c150f741f1bf4431');
  expect(toHex(secret)).toBe('fe0e18c9f024ce43799ae393c7e8fe8fce9d218875e8227b0187c04e7d2ea1fc');
});

const edwards = [
  {
    type: 'ED25519',
    length: 32,
    p: P25519,
    order: 2n ** 252n + 27742317777372353535851937790883648493n,
    hash: (...parts) => hash('sha512', join(...parts)),
    domain: [],
    prune: (scalar) => (scalar & (2n ** 254n - 8n)) | (2n ** 254n),
    smallOrder: [0x7a03ac9277fdc74ec6cc392cfa53202a0f67100d760b3cba4fd84d3d706a17c7n],
  },
  {
    type: 'ED448',
    length: 57,
    p: P448,
    order: 2n ** 446n - 13818066809895115352007386748515426880336692474882178609894547503885n,
    hash: (...parts) =>
      createHash('shake256', { outputLength: 114 })
        .update(join(...parts))
        .digest(),
    domain: join(utf8('SigEd448'), [0, 0]),
    prune: (scalar) => (scalar & (2n ** 447n - 4n)) | (2n ** 447n),
    smallOrder: [],
  },
];

describe.each(edwards)('$type', ({ type, length, p, order, hash, domain, prune, smallOrder }) => {
  const signBit = 2n ** BigInt(8 * length - 1);

  /** Checks that we and node:crypto give one verdict, and returns it. */
  function verdict(pub, message, signature) {
    const ours = Key.import(libctx, type, { pub }).verify(message, signature);
    const theirs = verify(null, message, nodePublic(algorithm(type), pub), signature);
    expect(ours, `${toHex(pub)} ${toHex(signature)}`).toBe(theirs);
    return ours;
  }

  test('signs as node:crypto does, before and after it builds its tables', () => {
    const { ours, theirs } = bothKeys(type, length);
    for (let round = 0; round < 10; round++) {
      const message = random.bytes(random.int(0, 300));
      const signature = ours.sign(message);
      expect(toHex(signature)).toBe(toHex(sign(null, message, theirs)));
      expect(ours.verify(message, signature)).toBe(true);
      expect(ours.verify(message, flip(signature, random.int(0, 2 * length - 1)))).toBe(false);
    }
  });

  test('refuses a signature of the wrong length or with S unreduced', () => {
    const key = Key.generate(libctx, type);
    const [message, signature] = [utf8('m'), key.sign(utf8('m'))];
    const unreduced = littleEndian(fromLittleEndian(signature.subarray(length)) + order, length);
    for (const spoiled of [join(signature.subarray(0, length), unreduced), join(signature, [0]), new Uint8Array()]) {
      expect(verdict(key.export().pub, message, spoiled)).toBe(false);
    }
  });

  test('judges points of small order and unreduced encodings as node:crypto does', () => {
    const points = [0n, 1n, p - 1n, p, p + 1n, ...smallOrder]
      .flatMap((y) => [y, y + signBit])
      .map((encoded) => littleEndian(encoded, length));
    const verdicts = points.flatMap((pub) =>
      points.map((commitment) => verdict(pub, random.bytes(4), join(commitment, new Uint8Array(length)))),
    );
    expect(new Set(verdicts).size).toBe(2);
  });

  test('judges points with a component of small order as node:crypto does', () => {
    const secret = () => {
      const key = Key.generate(libctx, type).export();
      return { scalar: prune(fromLittleEndian(hash(key.priv).subarray(0, length))), point: key.pub };
    };
    // Adding the point of order 2 negates both coordinates.
    const shifted = (point) => {
      const encoded = fromLittleEndian(point);
      return littleEndian(p - (encoded % signBit) + (encoded < signBit ? signBit : 0n), length);
    };
    const [signer, nonce] = [secret(), secret()];
    const verdicts = [0, 1, 2, 3].flatMap((byte) =>
      [signer.point, shifted(signer.point)].flatMap((pub) =>
        [nonce.point, shifted(nonce.point)].map((commitment) => {
          const s = (nonce.scalar + fromLittleEndian(hash(domain, commitment, pub, [byte])) * signer.scalar) % order;
          return verdict(pub, Uint8Array.of(byte), join(commitment, littleEndian(s, length)));
        }),
      ),
    );
    expect([verdicts[0], verdicts.every(Boolean)]).toEqual([true, type === 'ED448']);
  });

  test('a key whose halves differ does not validate or sign', () => {
    const [key, other] = [Key.generate(libctx, type), Key.generate(libctx, type)];
    const mixed = Key.import(libctx, type, { ...key.export(), pub: other.export().pub });
    expect([key.validate(), mixed.validate(), key.matches(other)]).toEqual([true, false, false]);
    expect(codeOf(() => mixed.sign(utf8('m')))).toBe('ERR_KEY_INVALID');
    expect(Key.import(libctx, type, { pub: littleEndian(2n, length) }).validate()).toBe(false);
    expect(codeOf(() => Key.import(libctx, type, { priv: new Uint8Array(length + 1) }))).toBe('ERR_KEY_LENGTH');
    expect(codeOf(() => Key.import(libctx, type, {}))).toBe('ERR_PARAM_MISSING');
  });
});

describe('EdDSA instances', () => {
  const fromSecret = (hex) => Key.import(libctx, 'ED25519', { priv: fromHex(hex) });

  test('Ed25519ctx: RFC 8032, 7.2', () => {
    const key = fromSecret('0305334e381af78f141cb666f6199f57bc3495335a256a95bd2a55bf546663f6');
    const message = fromHex('f726936d19c800494e3fdaff20b276a8');
    const signature = fromHex(`55a4cc2f70a54e04288c5f4cd1e45a7bb520b36292911876cada7323198dd87a
      8b36950b95130022907a7fb7c4e9b2d5f6cca685a587b4b21f4b888e4e7edb0d`);
    expect(key.sign(message, { instance: 'Ed25519ctx', 'context-string': 'foo' })).toEqual(signature);
    expect(key.verify(message, signature, { instance: 'Ed25519ctx', 'context-string': 'bar' })).toBe(false);
  });

  test('Ed25519ph: RFC 8032, 7.3, whole, streamed and from the hash', () => {
    const key = fromSecret('833fe62409237b9d62ec77587520911e9a759cec1d19755b7da901b96dca3d42');
    const signature = fromHex(`98a70222f0b8121aa9d30f813d683f809e462b469c7ff87639499bb94e6dae41
      31f85042463c2a355a2003d062adf5aaa10b8c61e636062aaad11c2a26083406`);
    const ph = Signature.fetch(libctx, 'Ed25519ph');
    expect(key.sign(utf8('abc'), { instance: 'Ed25519ph' })).toEqual(signature);
    expect(ph.newCtx('sign', key).update(utf8('a')).dup().sign(utf8('bc'))).toEqual(signature);
    expect(ph.newCtx('sign-digest', key).sign(hash('sha512', utf8('abc')))).toEqual(signature);
    expect(key.newSignatureCtx('sign', { instance: 'Ed25519ph' }).update(utf8('abc')).sign()).toEqual(signature);
    expect(ph.verify(key, utf8('abc'), signature)).toBe(true);
    expect(codeOf(() => ph.newCtx('sign-digest', key).sign(utf8('abc')))).toBe('ERR_DATA_LENGTH');
  });

  test('what an instance cannot do is refused', () => {
    const key = Key.generate(libctx, 'ED25519');
    const wrong = [{ 'context-string': 'x' }, { instance: 'Ed25519ctx' }, { instance: 'Ed448' }, { digest: 'SHA512' }];
    for (const params of wrong) expect(codeOf(() => key.sign(utf8('m'), params))).toBe('ERR_PARAM_INVALID');
    expect(codeOf(() => key.newSignatureCtx('sign-digest').sign(new Uint8Array(64)))).toBe('ERR_UNSUPPORTED');
    expect(codeOf(() => Signature.fetch(libctx, 'Ed448ph').sign(key, utf8('m')))).toBe('ERR_KEY_MISMATCH');
  });
});
