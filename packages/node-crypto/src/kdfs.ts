import type { Buffer } from 'node:buffer';
import { Kdf, type LibCtx, type ParamValues } from '@provender/core';
import { copyBytes } from '@provender/core/provider';
import { MAX_UINT32, type Options, requireInteger, requireString } from './calls/arguments.js';
import { toBuffer, toBytes } from './calls/bytes.js';
import { type Failure, nodeError, operationFailed, outOfRange, translating } from './calls/errors.js';
import type { Job } from './calls/job.js';
import { warnOfIgnoredOptions } from './calls/options.js';
import { secretBytes } from './keys/key-object.js';
import { fetchDigest } from './names.js';

const invalidScrypt: Failure = [RangeError, 'ERR_CRYPTO_INVALID_SCRYPT_PARAMS', 'Invalid scrypt params'];

function derivation<T>(
  libctx: LibCtx,
  name: string,
  length: number,
  params: ParamValues,
  toResult: (bytes: Uint8Array) => T,
): Job<T> {
  // Node throws synchronously for a KDF that it lacks. It also accepts a length of 0, which OpenSSL's KDFs refuse.
  const kdf = translating(operationFailed, () => Kdf.fetch(libctx, name));
  const none = new Uint8Array(0);
  return {
    failures: { otherwise: [Error, undefined, 'Deriving bits failed'] },
    secrets: Object.values(params).filter((value) => value instanceof Uint8Array),
    run: () => toResult(length === 0 ? none : kdf.derive(length, params)),
    runAsync: async () =>
      toResult(length === 0 ? none : await (await Kdf.fetchAsync(libctx, name)).deriveAsync(length, params)),
  };
}

const copiedBytes = (value: unknown, name: string): Uint8Array => copyBytes(toBytes(value, name));

/** Implements `crypto.pbkdf2` and `pbkdf2Sync`. */
export function pbkdf2Job(libctx: LibCtx, [password, salt, iterations, keylen, digest]: unknown[]): Job<Buffer> {
  const name = requireString(digest, 'digest');
  const inputs = { pass: copiedBytes(password, 'password'), salt: copiedBytes(salt, 'salt') };
  const iter = requireInteger(iterations, 'iterations', 1);
  const length = requireInteger(keylen, 'keylen');
  return derivation(libctx, 'PBKDF2', length, { ...inputs, iter, digest: fetchDigest(libctx, name).name }, toBuffer);
}

/** Reads an option of scrypt, which may have two names. As in Node, 0 means the default. */
function scryptOption(options: Options | undefined, names: readonly string[], byDefault: number): number {
  const given = names.filter((name) => options?.[name] !== undefined);
  if (given.length > 1) {
    throw nodeError([Error, 'ERR_CRYPTO_SCRYPT_INVALID_PARAMETER', `Give only one of ${names.join(' and ')}`]);
  }
  const max = names[0] === 'maxmem' ? Number.MAX_SAFE_INTEGER : MAX_UINT32;
  return (given.length > 0 && requireInteger(options?.[given[0]], given[0], 0, max)) || byDefault;
}

/** Implements `crypto.scrypt` and `scryptSync`. */
export function scryptJob(libctx: LibCtx, [password, salt, keylen, given]: unknown[]): Job<Buffer> {
  const inputs = { pass: copiedBytes(password, 'password'), salt: copiedBytes(salt, 'salt') };
  const length = requireInteger(keylen, 'keylen');
  const options = given as Options | undefined;
  warnOfIgnoredOptions(libctx, 'scrypt', options);
  const n = scryptOption(options, ['N', 'cost'], 16_384);
  const r = scryptOption(options, ['r', 'blockSize'], 8);
  const p = scryptOption(options, ['p', 'parallelization'], 1);
  const maxmem = scryptOption(options, ['maxmem'], 32 * 2 ** 20);
  // RFC 7914, 2. The KDF checks these too, but Node throws before it starts a job with a callback.
  if (n < 2 || (n & (n - 1)) !== 0 || n >= 2 ** (16 * r) || p * r >= 2 ** 30) throw nodeError(invalidScrypt);
  if (128 * r * (n + p + 2) > maxmem) {
    throw nodeError([RangeError, invalidScrypt[1], `${invalidScrypt[2]}: memory limit exceeded`]);
  }
  return derivation(libctx, 'SCRYPT', length, { ...inputs, n, r, p, maxmem_bytes: BigInt(maxmem) }, toBuffer);
}

/** Implements `crypto.hkdf` and `hkdfSync`. */
export function hkdfJob(libctx: LibCtx, [digest, key, salt, info, keylen]: unknown[]): Job<ArrayBufferLike> {
  const name = requireString(digest, 'digest');
  const inputs = {
    key: copyBytes(secretBytes(key, 'ikm')),
    salt: copiedBytes(salt, 'salt'),
    info: copiedBytes(info, 'info'),
  };
  const length = requireInteger(keylen, 'length', 0, MAX_UINT32);
  if (inputs.info.length > 1024) throw outOfRange('info', 'at most 1024 bytes long');
  const fetched = fetchDigest(libctx, name);
  if (length > 255 * fetched.size) throw nodeError([RangeError, 'ERR_CRYPTO_INVALID_KEYLEN', 'Invalid key length']);
  return derivation(libctx, 'HKDF', length, { ...inputs, digest: fetched.name }, (bytes) =>
    bytes.length === bytes.buffer.byteLength ? bytes.buffer : copyBytes(bytes).buffer,
  );
}
