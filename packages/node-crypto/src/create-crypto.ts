import * as native from 'node:crypto';
import { promisify } from 'node:util';
import type { LibCtx } from 'provender';
import { toBytes } from './calls/bytes.js';
import { invalidType } from './calls/errors.js';
import { type Job, requireCallback, runLater, runNow } from './calls/job.js';
import { createCipheriv, createDecipheriv } from './cipher.js';
import { createHash, createHmac, hash } from './hash.js';
import { hkdfJob, pbkdf2Job, scryptJob } from './kdfs.js';
import { diffieHellmanJob } from './keys/agreement.js';
import { generateKeyPairJob, type KeyPair } from './keys/generate.js';
import { KeyObject, SecretKeyObject } from './keys/key-object.js';
import { createPrivateKey, createPublicKey } from './keys/read.js';
import { privateDecrypt, privateEncrypt, publicDecrypt, publicEncrypt } from './keys/rsa-cipher.js';
import { Sign, signJob, Verify, verifyJob } from './keys/sign.js';
import { getCiphers, getHashes } from './names.js';
import { randomBytesJob, timingSafeEqual } from './secrets.js';

/** The part of `node:crypto` that `createCrypto` returns, with Node's own types. */
export type NodeCrypto = Pick<
  typeof native,
  | `create${'Hash' | 'Hmac' | 'Cipheriv' | 'Decipheriv' | 'Sign' | 'Verify'}`
  | `create${'Private' | 'Public' | 'Secret'}Key`
  | `${'pbkdf2' | 'scrypt' | 'hkdf' | 'generateKeyPair'}${'' | 'Sync'}`
  | `${'public' | 'private'}${'Encrypt' | 'Decrypt'}`
  | 'hash'
  | 'getHashes'
  | 'getCiphers'
  | 'randomBytes'
  | 'timingSafeEqual'
  | 'sign'
  | 'verify'
  | 'diffieHellman'
  | 'constants'
> & {
  /** For `instanceof`. Node's own functions do not take these objects. */
  readonly KeyObject: abstract new () => native.KeyObject;
};

/** Runs a job synchronously if there is no callback, and otherwise in a later turn. */
function nowOrLater<T>(job: Job<T>, callback: unknown): T | undefined {
  if (callback === undefined) return runNow(job);
  runLater(job, callback);
  return undefined;
}

function keyPairGenerator(libctx: LibCtx): (type: unknown, ...rest: unknown[]) => void {
  function generateKeyPair(type: unknown, ...rest: unknown[]): void {
    const [options, callback] = typeof rest[0] === 'function' ? [undefined, rest[0]] : rest;
    const done = requireCallback(callback);
    runLater(generateKeyPairJob(libctx, type, options), (error: unknown, pair: KeyPair) =>
      error ? done(error) : done(null, pair.publicKey, pair.privateKey),
    );
  }
  const promised = promisify((type: unknown, options: unknown, callback: unknown) =>
    runLater(generateKeyPairJob(libctx, type, options), callback),
  ) as (type: unknown, options: unknown) => Promise<KeyPair>;
  return Object.assign(generateKeyPair, {
    [promisify.custom]: (type: unknown, options: unknown) => promised(type, options),
  });
}

/**
 * Returns an object shaped like `node:crypto` whose every operation runs on a context, under its policy. The defaults
 * and the error codes are Node's. Its key objects work only with its own functions, not with Node's.
 *
 * @example
 * ```js
 * import { createCrypto } from '@provender/node-crypto';
 * import { createLibCtx } from 'provender';
 *
 * const libctx = createLibCtx();
 * await libctx.load('legacy');
 * createCrypto(libctx).createHash('md4').update('abc').digest('hex'); // => 'a448017aaf21d8525fc10ae87aa6729d'
 * ```
 */
export function createCrypto(libctx: LibCtx): NodeCrypto {
  if (typeof libctx?.fetch !== 'function')
    throw invalidType('libctx', 'a LibCtx, such as createLibCtx() gives', libctx);
  const direct = {
    createHash,
    hash,
    createHmac,
    createCipheriv,
    createDecipheriv,
    getHashes,
    getCiphers,
    createPrivateKey,
    createPublicKey,
    publicEncrypt,
    privateDecrypt,
    privateEncrypt,
    publicDecrypt,
  };
  const bound = Object.entries(direct).map(([name, call]) => [
    name,
    (call as (libctx: LibCtx) => unknown).bind(undefined, libctx),
  ]);
  return {
    ...Object.fromEntries(bound),
    pbkdf2: (...args: unknown[]) => runLater(pbkdf2Job(libctx, args), args[5]),
    pbkdf2Sync: (...args: unknown[]) => runNow(pbkdf2Job(libctx, args)),
    scrypt(...args: unknown[]) {
      const at = args[4] === undefined ? 3 : 4;
      runLater(scryptJob(libctx, args.slice(0, at)), args[at]);
    },
    scryptSync: (...args: unknown[]) => runNow(scryptJob(libctx, args)),
    hkdf: (...args: unknown[]) => runLater(hkdfJob(libctx, args), args[5]),
    hkdfSync: (...args: unknown[]) => runNow(hkdfJob(libctx, args)),
    randomBytes: (size: unknown, callback: unknown) => nowOrLater(randomBytesJob(libctx, size), callback),
    timingSafeEqual,
    createSecretKey: (key: unknown, encoding: unknown) => new SecretKeyObject(toBytes(key, 'key', encoding)),
    generateKeyPair: keyPairGenerator(libctx),
    generateKeyPairSync: (type: unknown, options: unknown) => runNow(generateKeyPairJob(libctx, type, options)),
    sign: (algorithm: unknown, data: unknown, key: unknown, callback: unknown) =>
      nowOrLater(signJob(libctx, algorithm, data, key), callback),
    verify: (algorithm: unknown, data: unknown, key: unknown, signature: unknown, callback: unknown) =>
      nowOrLater(verifyJob(libctx, algorithm, data, key, signature), callback),
    createSign: (algorithm: unknown, options: unknown) => new Sign(libctx, algorithm, options),
    createVerify: (algorithm: unknown, options: unknown) => new Verify(libctx, algorithm, options),
    diffieHellman: (options: unknown, callback: unknown) => nowOrLater(diffieHellmanJob(libctx, options), callback),
    KeyObject,
    constants: native.constants,
  };
}
