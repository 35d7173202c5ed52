import type { Buffer } from 'node:buffer';
import { timingSafeEqual as areEqual, type LibCtx, randomBytes } from '@provender/core';
import { MAX_INT32 } from './calls/arguments.js';
import { isBinary, toBuffer, viewOf } from './calls/bytes.js';
import { invalidType, nodeError, operationFailed, outOfRange } from './calls/errors.js';
import type { Job } from './calls/job.js';

/** `crypto.randomBytes`, from the context's generator. */
export function randomBytesJob(libctx: LibCtx, size: unknown): Job<Buffer> {
  if (typeof size !== 'number') throw invalidType('size', 'of type number', size);
  if (!(size >= 0 && size <= MAX_INT32)) throw outOfRange('size', `from 0 to ${MAX_INT32}`);
  const run = (): Buffer => toBuffer(randomBytes(libctx, Math.trunc(size)));
  return { failures: operationFailed, run, runAsync: async () => run() };
}

/** `crypto.timingSafeEqual`, which unlike core's throws if the lengths differ. */
export function timingSafeEqual(first: unknown, second: unknown): boolean {
  const [a, b] = [first, second].map((value, index) => {
    if (isBinary(value)) return viewOf(value);
    throw invalidType(`buf${index + 1}`, 'an ArrayBuffer, a Buffer, a TypedArray or a DataView', value);
  });
  if (a.length === b.length) return areEqual(a, b);
  const message = 'Input buffers must have the same byte length';
  throw nodeError([RangeError, 'ERR_CRYPTO_TIMING_SAFE_EQUAL_LENGTH', message]);
}
