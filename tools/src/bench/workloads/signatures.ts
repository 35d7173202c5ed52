import crypto from 'node:crypto';
import { ed25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import sodium from 'libsodium-wrappers-sumo';
import forge from 'node-forge';
import { Key } from 'provender';
import { type Contender, contender } from '../row.js';
import { type SampleKey, type SampleType, sampleKey } from './sample-keys.js';
import { type Competitors, type ContextName, EVERY_CONTEXT, NOT_WASM, randomBytes, type Workload } from './workload.js';

/** A library, with a key in its own form. */
interface Signer {
  sign(message: Uint8Array): Uint8Array;
  verify(message: Uint8Array, signature: Uint8Array): boolean;
}

type Libraries = (key: SampleKey) => Partial<Record<'noble' | 'libsodium' | 'node-forge', Signer>>;

const ed25519Libraries: Libraries = ({ part }) => {
  const [seed, pub] = [part('d'), part('x')];
  const { privateKey } = sodium.crypto_sign_seed_keypair(seed);
  return {
    noble: {
      sign: (message) => ed25519.sign(message, seed),
      verify: (message, signature) => ed25519.verify(signature, message, pub),
    },
    libsodium: {
      sign: (message) => sodium.crypto_sign_detached(message, privateKey),
      verify: (message, signature) => sodium.crypto_sign_verify_detached(signature, message, pub),
    },
  };
};

const p256Libraries: Libraries = ({ part }) => {
  const priv = part('d');
  const pub = p256.getPublicKey(priv, false);
  const options = { format: 'der', lowS: false } as const;
  return {
    noble: {
      sign: (message) => p256.sign(message, priv, options),
      verify: (message, signature) => p256.verify(signature, message, pub, options),
    },
  };
};

const rsaLibraries: Libraries = ({ pem }) => {
  const privateKey = forge.pki.privateKeyFromPem(pem);
  const publicKey = forge.pki.setRsaPublicKey(privateKey.n, privateKey.e);
  const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
  const hash = (message: Uint8Array): forge.md.MessageDigest => forge.md.sha256.create().update(latin1(message));
  return {
    'node-forge': {
      sign: (message) => Buffer.from(privateKey.sign(hash(message)), 'latin1'),
      verify: (message, signature) => publicKey.verify(hash(message).digest().getBytes(), latin1(signature)),
    },
  };
};

function scheme(
  type: SampleType,
  digest: string | undefined,
  contexts: readonly ContextName[],
  libraries: Libraries,
): Workload[] {
  function competitors(purpose: keyof Signer): Competitors {
    const sample = sampleKey(type);
    const message = randomBytes(64);
    const platform: Signer = {
      sign: (bytes) => crypto.sign(digest, bytes, sample.privateKey),
      verify: (bytes, signature) => crypto.verify(digest, bytes, sample.publicKey, signature),
    };
    const signature = new Uint8Array(platform.sign(message));
    // ECDSA's signatures differ each time, so signatures are verified and not compared.
    const asContender = (name: string, signer: Signer): Contender =>
      purpose === 'sign'
        ? contender(
            name,
            () => signer.sign(message),
            (made) => platform.verify(message, made),
          )
        : contender(name, () => signer.verify(message, signature));
    const { noble, libsodium, 'node-forge': nodeForge } = libraries(sample);
    return {
      expected: true,
      ours(libctx) {
        const key = Key.decode(libctx, sample.pem);
        const params = digest ? { digest } : undefined;
        return asContender('ours', {
          sign: (bytes) => key.sign(bytes, params),
          verify: (bytes, given) => key.verify(bytes, given, params),
        });
      },
      node: [asContender('node:crypto', platform)],
      noble: noble && asContender('noble', noble),
      wasm: libsodium && [asContender('libsodium', libsodium)],
      forge: nodeForge && asContender('node-forge', nodeForge),
    };
  }
  return (['sign', 'verify'] as const).map((purpose) => ({
    name: `${type} ${purpose}`,
    group: 'signatures',
    contexts,
    competitors: () => competitors(purpose),
  }));
}

export const signatureWorkloads: readonly Workload[] = [
  ...scheme('Ed25519', undefined, EVERY_CONTEXT, ed25519Libraries),
  ...scheme('P-256', 'SHA256', NOT_WASM, p256Libraries),
  ...scheme('RSA-2048', 'SHA256', ['standard'], rsaLibraries),
];
