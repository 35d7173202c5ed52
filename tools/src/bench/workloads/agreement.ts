import crypto, { type KeyObject } from 'node:crypto';
import { x25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { ml_kem768 } from '@noble/post-quantum/ml-kem.js';
import sodium from 'libsodium-wrappers-sumo';
import { createLibCtx, Key, type LibCtx } from 'provender';
import { contender } from '../row.js';
import { type SampleKey, type SampleType, sampleKey } from './sample-keys.js';
import { type Competitors, EVERY_CONTEXT, NOT_WASM, randomBytes, type Workload } from './workload.js';

function exchange(type: SampleType, libraries: (own: SampleKey, peer: SampleKey) => Partial<Competitors>): Competitors {
  const [own, peer] = [sampleKey(type), sampleKey(type)];
  const keys = { privateKey: own.privateKey, publicKey: peer.publicKey };
  return {
    ours(libctx) {
      const [key, peerKey] = [Key.decode(libctx, own.pem), Key.decode(libctx, peer.pem).publicKey()];
      return contender('ours', () => key.derive(peerKey));
    },
    node: [contender('node:crypto', () => crypto.diffieHellman(keys))],
    ...libraries(own, peer),
  };
}

function x25519Libraries(own: SampleKey, peer: SampleKey): Partial<Competitors> {
  const [priv, pub] = [own.part('d'), peer.part('x')];
  return {
    noble: contender('noble', () => x25519.getSharedSecret(priv, pub)),
    wasm: [contender('libsodium', () => sodium.crypto_scalarmult(priv, pub))],
  };
}

function p256Libraries(own: SampleKey, peer: SampleKey): Partial<Competitors> {
  const [priv, pub] = [own.part('d'), p256.getPublicKey(peer.part('d'), false)];
  return { noble: contender('noble', () => p256.getSharedSecret(priv, pub).subarray(1)) };
}

/** The KEM functions of Node.js 24.7 and later. */
interface KemPlatform {
  generateKeyPairSync(type: string): { publicKey: KeyObject };
  encapsulate(key: KeyObject): { sharedKey: Uint8Array; ciphertext: Uint8Array };
  decapsulate(key: KeyObject, ciphertext: Uint8Array): Uint8Array;
}

const KEM = 'ML-KEM-768';
const PUBLIC_KEY_SIZE = 1184;
const platform = 'encapsulate' in crypto ? (crypto as unknown as KemPlatform) : undefined;

function kemKeys() {
  const seed = randomBytes(64);
  const importInto = (libctx: LibCtx): Key => Key.import(libctx, KEM, { seed });
  const object = platform && crypto.createPrivateKey(Buffer.from(importInto(createLibCtx()).encode()));
  return { ...ml_kem768.keygen(seed), importInto, object: object as KeyObject };
}

/** Every contender must return the public key as bytes, so that none can defer computing it. */
function generation(): Competitors {
  const isKey = (pub: unknown): boolean => ml_kem768.encapsulate(pub as Uint8Array).sharedSecret.length === 32;
  const onPlatform = (): unknown =>
    platform
      ?.generateKeyPairSync('ml-kem-768')
      .publicKey.export({ format: 'der', type: 'spki' })
      .subarray(-PUBLIC_KEY_SIZE);
  return {
    expected: true,
    ours: (libctx) => contender('ours', () => Key.generate(libctx, KEM).export('public').pub, isKey),
    node: platform && [contender('node:crypto', onPlatform, isKey)],
    noble: contender('noble', () => ml_kem768.keygen().publicKey, isKey),
  };
}

function encapsulation(): Competitors {
  const { publicKey, secretKey, importInto, object } = kemKeys();
  const opens = (ciphertext: Uint8Array, secret: Uint8Array): boolean =>
    Buffer.from(secret).equals(ml_kem768.decapsulate(ciphertext, secretKey));
  return {
    expected: true,
    ours(libctx) {
      const key = importInto(libctx);
      return contender(
        'ours',
        () => key.encapsulate(),
        (sent) => opens(sent.ciphertext, sent.secret),
      );
    },
    node: platform && [
      contender(
        'node:crypto',
        () => platform.encapsulate(object),
        (sent) => opens(sent.ciphertext, sent.sharedKey),
      ),
    ],
    noble: contender(
      'noble',
      () => ml_kem768.encapsulate(publicKey),
      (sent) => opens(sent.cipherText, sent.sharedSecret),
    ),
  };
}

function decapsulation(): Competitors {
  const { publicKey, secretKey, importInto, object } = kemKeys();
  const { cipherText } = ml_kem768.encapsulate(publicKey);
  return {
    ours(libctx) {
      const key = importInto(libctx);
      return contender('ours', () => key.decapsulate(cipherText));
    },
    node: platform && [contender('node:crypto', () => platform.decapsulate(object, cipherText))],
    noble: contender('noble', () => ml_kem768.decapsulate(cipherText, secretKey)),
  };
}

export const agreementWorkloads: readonly Workload[] = [
  {
    name: 'X25519 derive',
    group: 'exchanges',
    contexts: EVERY_CONTEXT,
    competitors: () => exchange('X25519', x25519Libraries),
  },
  { name: 'P-256 derive', group: 'exchanges', contexts: NOT_WASM, competitors: () => exchange('P-256', p256Libraries) },
  { name: `${KEM} generate`, group: 'KEMs', contexts: NOT_WASM, competitors: generation },
  { name: `${KEM} encapsulate`, group: 'KEMs', contexts: NOT_WASM, competitors: encapsulation },
  { name: `${KEM} decapsulate`, group: 'KEMs', contexts: NOT_WASM, competitors: decapsulation },
];
