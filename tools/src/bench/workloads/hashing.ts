import crypto from 'node:crypto';
import { argon2id } from '@noble/hashes/argon2.js';
import { blake2b } from '@noble/hashes/blake2.js';
import { hmac } from '@noble/hashes/hmac.js';
import { pbkdf2 } from '@noble/hashes/pbkdf2.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import * as hashWasm from 'hash-wasm';
import sodium from 'libsodium-wrappers-sumo';
import { Digest, Kdf, type LibCtx, Mac, type ParamValues } from 'provender';
import { type Contender, contender } from '../row.js';
import { atEachSize, EVERY_CONTEXT, randomBytes, type Workload } from './workload.js';

/** A hash in each peer library. A hash with no peers is timed only on provider-wasm. */
type Peers = readonly [node: string, noble: (message: Uint8Array) => Uint8Array];

function hashWasmContender(hasher: hashWasm.IHasher, message: Uint8Array): Contender {
  return contender('hash-wasm', () => hasher.init().update(message).digest('binary'));
}

function digest(name: string, create: () => Promise<hashWasm.IHasher>, peers?: Peers): Workload[] {
  const [id = '', noble] = peers ?? [];
  return atEachSize(
    { name, group: peers ? 'digests' : 'more digests', contexts: peers ? EVERY_CONTEXT : ['wasm'] },
    async (message) => ({
      ours(libctx) {
        const method = Digest.fetch(libctx, name);
        return contender('ours', () => method.digest(message));
      },
      node: peers && [contender('node:crypto', () => crypto.hash(id, message, 'buffer'))],
      noble: noble && contender('noble', () => noble(message)),
      wasm: [hashWasmContender(await create(), message)],
    }),
  );
}

const macs = atEachSize({ name: 'HMAC-SHA-256', group: 'MACs', contexts: EVERY_CONTEXT }, async (message) => {
  const key = randomBytes(32);
  const keyObject = crypto.createSecretKey(key);
  return {
    ours(libctx) {
      const method = Mac.fetch(libctx, 'HMAC');
      return contender('ours', () => method.compute(key, message, { digest: 'SHA256' }));
    },
    node: [
      contender('node:crypto', () => crypto.createHmac('sha256', key).update(message).digest()),
      contender('node:crypto (KeyObject)', () => crypto.createHmac('sha256', keyObject).update(message).digest()),
    ],
    noble: contender('noble', () => hmac(sha256, key, message)),
    wasm: [
      contender('libsodium', () => sodium.crypto_auth_hmacsha256(message, key)),
      hashWasmContender(await hashWasm.createHMAC(hashWasm.createSHA256(), key), message),
    ],
  };
});

function deriving(name: string, params: ParamValues): (libctx: LibCtx) => Contender {
  return (libctx) => {
    const method = Kdf.fetch(libctx, name);
    return contender('ours', () => method.derive(32, params));
  };
}

function pbkdf2With(
  digestName: string,
  noble: typeof sha256 | typeof sha512,
  create: () => Promise<hashWasm.IHasher>,
): Workload {
  const [pass, salt, iter] = [randomBytes(12), randomBytes(16), 2000];
  return {
    name: `PBKDF2-${digestName}, ${iter} iterations`,
    group: 'KDFs',
    contexts: EVERY_CONTEXT,
    competitors() {
      const options = { password: pass, salt, iterations: iter, hashLength: 32, hashFunction: create() };
      return {
        ours: deriving('PBKDF2', { digest: digestName, pass, salt, iter }),
        node: [contender('node:crypto', () => crypto.pbkdf2Sync(pass, salt, iter, 32, digestName))],
        noble: contender('noble', () => pbkdf2(noble, pass, salt, { c: iter, dkLen: 32 })),
        // libsodium has no PBKDF2 to compare with.
        wasm: [contender('hash-wasm', () => hashWasm.pbkdf2({ ...options, outputType: 'binary' }))],
      };
    },
  };
}

const argon2: Workload = {
  name: 'Argon2id, 4 MiB, 2 passes',
  group: 'KDFs',
  contexts: ['default', 'wasm'],
  competitors() {
    const [pass, salt, iter, memcost] = [randomBytes(12), randomBytes(16), 2, 4096];
    const options = { password: pass, salt, iterations: iter, memorySize: memcost, parallelism: 1, hashLength: 32 };
    const algorithm = sodium.crypto_pwhash_ALG_ARGON2ID13;
    return {
      ours: deriving('ARGON2ID', { pass, salt, iter, memcost }),
      noble: contender('noble', () => argon2id(pass, salt, { t: iter, m: memcost, p: 1, dkLen: 32 })),
      wasm: [
        contender('libsodium', () => sodium.crypto_pwhash(32, pass, salt, iter, 1024 * memcost, algorithm)),
        contender('hash-wasm', () => hashWasm.argon2id({ ...options, outputType: 'binary' })),
      ],
    };
  },
};

export const hashingWorkloads: readonly Workload[] = [
  ...digest('SHA-256', hashWasm.createSHA256, ['sha256', sha256]),
  ...digest('SHA-512', hashWasm.createSHA512, ['sha512', sha512]),
  ...digest('BLAKE2b-512', hashWasm.createBLAKE2b, ['blake2b512', blake2b]),
  ...digest('BLAKE2s-256', hashWasm.createBLAKE2s),
  ...digest('SHA-1', hashWasm.createSHA1),
  ...digest('SHA3-256', () => hashWasm.createSHA3(256)),
  ...digest('RIPEMD-160', hashWasm.createRIPEMD160),
  ...digest('SM3', hashWasm.createSM3),
  ...macs,
  pbkdf2With('SHA-256', sha256, hashWasm.createSHA256),
  pbkdf2With('SHA-512', sha512, hashWasm.createSHA512),
  argon2,
];
