// Every answer here is what OpenSSL 3 gives for the same input.
import type { ParamValues } from '@provender/core';
import { concatBytes, latin1ToBytes, Select } from '@provender/core/provider';
import { KeyCalls } from './key-calls.js';
import { condensed, counting, hexConstant, type KnownAnswerTest } from './known-answer.js';
import { corrupted } from './runner.js';
import { dsaSample, lmsSample, rsaSample } from './samples.js';

const integer = (hex: string): bigint => BigInt(`0x${hex}`);

function rsaKey(calls: KeyCalls): unknown {
  const [p, q, d] = [rsaSample.p, rsaSample.q, rsaSample.d].map(integer);
  return calls.load({ n: p * q, e: 65_537n, d, 'rsa-factor1': p, 'rsa-factor2': q });
}

function dsaKey(calls: KeyCalls): unknown {
  return calls.load(Object.fromEntries(Object.entries(dsaSample).map(([name, hex]) => [name, integer(hex)])));
}

/** LMS only verifies, so the known answer is that one signature holds for its message and for no other. */
const lmsTest: KnownAnswerTest = {
  type: 'KAT_Signature',
  name: 'LMS',
  covers: / LMS$/,
  passes(libctx, matches) {
    const calls = new KeyCalls(libctx, 'LMS');
    const [key, signature] = [calls.load({ pub: hexConstant(lmsSample.pub) }), hexConstant(lmsSample.signature)];
    const verdicts = [lmsSample.message, ''].map((text) => Number(calls.verify(key, latin1ToBytes(text), signature)));
    return matches(Uint8Array.from(verdicts), '0100');
  },
};

interface SignatureRow {
  readonly name: string;
  readonly covers: RegExp;
  readonly type: string;
  readonly algorithm?: string;
  readonly key: (calls: KeyCalls) => unknown;
  /** What makes its signature repeatable. */
  readonly params?: ParamValues;
  readonly answer: string;
}

function signature({ name, covers, type, algorithm, key: makeKey, params, answer }: SignatureRow): KnownAnswerTest {
  return {
    type: 'KAT_Signature',
    name,
    covers,
    passes(libctx, matches) {
      const calls = new KeyCalls(libctx, type, algorithm);
      const [key, message] = [makeKey(calls), counting(32)];
      const signed = calls.sign(key, message, params);
      return (
        matches(condensed(libctx, signed), answer) &&
        calls.verify(key, message, signed, params) &&
        !calls.verify(key, corrupted(message, true), signed, params)
      );
    },
  };
}

function agreement(
  name: string,
  covers: RegExp,
  type: string,
  keyOf: (first: number) => ParamValues,
  answer: string,
): KnownAnswerTest {
  return {
    type: 'KAT_KA',
    name,
    covers,
    passes(libctx, matches) {
      const calls = new KeyCalls(libctx, type, name);
      return matches(condensed(libctx, calls.derive(calls.load(keyOf(1)), calls.load(keyOf(101)))), answer);
    },
  };
}

function rsaCipher(name: string, passes: KnownAnswerTest['passes']): KnownAnswerTest {
  return { type: 'KAT_AsymmetricCipher', name, covers: /^(asymCipher|kem) RSA$/, passes };
}

const rsaEncryptTest = rsaCipher('RSA_Encrypt', (libctx, matches) => {
  const calls = new KeyCalls(libctx, 'RSA');
  const ciphertext = calls.crypt('encrypt', rsaKey(calls), counting(256), { 'pad-mode': 'none' });
  return matches(condensed(libctx, ciphertext), '84c7b8f1b005dfceae81627711b3b83f3eac71b73568fa876229811e96841ae4');
});

const rsaDecryptTest = rsaCipher('RSA_Decrypt', (libctx, matches) => {
  const calls = new KeyCalls(libctx, 'RSA');
  const oaep = { 'pad-mode': 'oaep', digest: 'SHA2-256' };
  return matches(calls.crypt('decrypt', rsaKey(calls), hexConstant(rsaSample.ciphertext), oaep), counting(32));
});

/** Generation, encapsulation, decapsulation and implicit rejection. */
const mlKemTest: KnownAnswerTest = {
  type: 'KAT_KEM',
  name: 'ML-KEM',
  covers: /ML-?KEM/,
  passes(libctx, matches) {
    const calls = new KeyCalls(libctx, 'ML-KEM-512');
    const key = calls.generate({ seed: counting(64) });
    const { pub, priv } = calls.save(key, Select.keypair) as Record<string, Uint8Array>;
    const { ciphertext, secret } = calls.encapsulate(key, { ikme: counting(32, 64) });
    const rejected = calls.decapsulate(key, corrupted(ciphertext, true));
    return (
      matches(
        condensed(libctx, concatBytes([pub, priv, ciphertext, secret, rejected])),
        '9ffab2c3f45016967ceb60800be81735120fe112c31af5f0c7e90cbe17c4d8c7',
      ) && matches(calls.decapsulate(key, ciphertext), secret)
    );
  },
};

/** The tests of algorithms with keys. A key type waits for the tests of its operations. */
export function asymmetricTests(): KnownAnswerTest[] {
  const scalar = (first: number): bigint => counting(32, first).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const rfc6979 = { 'nonce-type': 1 };
  const deterministic = { deterministic: 1 };
  const signatures: SignatureRow[] = [
    {
      name: 'RSA',
      covers: /^(keymgmt|signature) RSA/,
      type: 'RSA',
      key: rsaKey,
      answer: '755a9d12f40145f41c422a1c6a08a053a2d0ba0ddb01c185fdedfe84eac8f9f0',
    },
    {
      name: 'RSA_PSS',
      covers: /^signature RSA/,
      type: 'RSA',
      key: rsaKey,
      params: { 'pad-mode': 'pss', saltlen: 0 },
      answer: '64141addcd64bc63d8ada5e48d2615f185dfbafafa5391090fa1b7f4f29f3c49',
    },
    {
      name: 'DSA',
      covers: / DSA/,
      type: 'DSA',
      key: dsaKey,
      params: rfc6979,
      answer: '309d329c2f094ae53ed6ccfa812e38d431503a79c6a2bd52cec8a0a81299046a',
    },
    {
      name: 'ECDSA',
      covers: / (EC$|ECDSA)/,
      type: 'EC',
      algorithm: 'ECDSA',
      key: (calls) => calls.load({ group: 'P-256', priv: scalar(1) }),
      params: rfc6979,
      answer: '32bce673132d4042dc79cfbc0f47eff00f339f71bd9005040d01166aa9336025',
    },
    {
      name: 'ECDSA_BINARY',
      covers: / (EC$|ECDSA)/,
      type: 'EC',
      algorithm: 'ECDSA',
      key: (calls) => calls.load({ group: 'B-233', priv: scalar(1) >> 24n }),
      params: rfc6979,
      answer: '2bbc6a5243b164d7aa38771157327725df83e9ab12104a1f4fc3fe0d2194daad',
    },
    {
      name: 'ED25519',
      covers: / ED25519/,
      type: 'ED25519',
      key: (calls) => calls.load({ priv: counting(32) }),
      answer: '715cc6592dea8478250ea9b4ae8ae47cb195f41ac9defd43eb6b834316bc8f1c',
    },
    {
      name: 'ED448',
      covers: / ED448/,
      type: 'ED448',
      key: (calls) => calls.load({ priv: counting(57) }),
      answer: '006e1d060b748cf53eabdca577dcc367f56fe81ab7552c68c6e09bb122a5f660',
    },
    {
      name: 'ML-DSA',
      covers: / ML-DSA/,
      type: 'ML-DSA-44',
      key: (calls) => calls.generate({ seed: counting(32) }),
      params: deterministic,
      answer: '5d62141734a3a86236d79c48bb5ba6034e4c50488bec61a1cc50c763a84fabaf',
    },
    {
      name: 'SLH-DSA-SHA2',
      covers: / SLH-DSA-SHA2/,
      type: 'SLH-DSA-SHA2-128f',
      key: (calls) => calls.generate({ seed: counting(48) }),
      params: deterministic,
      answer: '2252f4aa998ad71c0912d3c2730b6093973c44a74f8b8fc53d77fa888301e012',
    },
    {
      name: 'SLH-DSA-SHAKE',
      covers: / SLH-DSA-SHAKE/,
      type: 'SLH-DSA-SHAKE-128f',
      key: (calls) => calls.generate({ seed: counting(48) }),
      params: deterministic,
      answer: '90532f092afd4a7d95466a7bc5e78c7cbde6db9f0810c78beee218cba54a6dbe',
    },
  ];
  return [
    rsaEncryptTest,
    rsaDecryptTest,
    agreement(
      'DH',
      / DHX?$/,
      'DH',
      (first) => ({ group: 'ffdhe2048', priv: scalar(first) }),
      'a85e4e22b45f65ac6f13b6023d09a5013f8fcd0d68682577dffa25e6be8e82eb',
    ),
    agreement(
      'ECDH',
      / (ECDH|SecP)/,
      'EC',
      (first) => ({ group: 'P-256', priv: scalar(first) }),
      'cfcc10f0512e6a30a5a4425b6839ff9242aa7d4b124e92d61f7ad0b3055c43bd',
    ),
    agreement(
      'X25519',
      / X25519/,
      'X25519',
      (first) => ({ priv: counting(32, first) }),
      'f260a8a0779be4cca2374f946500397453f229afa7fb5ee11f878c4f625ab4b1',
    ),
    agreement(
      'X448',
      / X448/,
      'X448',
      (first) => ({ priv: counting(56, first) }),
      '33e3e2b196bae603db3ed0c1b41be44e1f70162bfa8885c3a58d3951648c9463',
    ),
    mlKemTest,
    lmsTest,
    ...signatures.map(signature),
  ];
}
