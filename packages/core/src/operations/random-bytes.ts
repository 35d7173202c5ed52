import { isBytes } from '../bytes/bytes.js';
import type { LibCtx } from '../context/libctx.js';
import { requireLength, requireLibCtx } from '../errors/arguments.js';
import { ProvenderError } from '../errors/error.js';
import { platformEntropy } from '../host/entropy.js';
import { makeParam } from '../params/param.js';
import { initOrDispose } from './operation-ctx.js';
import { Rand, type RandCtx } from './rand.js';

function contextGenerator(libctx: LibCtx): RandCtx | null {
  const drbg = libctx.candidates(Rand, 'CTR-DRBG').find((candidate) => !candidate.isAsync);
  if (!drbg) return null;
  return initOrDispose(new Rand(drbg).newCtx([makeParam('cipher', 'AES-256-CTR')]), (ctx) =>
    ctx.instantiate({ strength: 256 }),
  );
}

/**
 * Bytes from the context's generator: `RAND_bytes_ex`. That is `hooks.random` if it is set, else a CTR-DRBG fetched
 * with the default properties, else, where no provider offers one, the platform's CSPRNG.
 */
export function randomBytes(libctx: LibCtx, length: number): Uint8Array {
  requireLength(length, 'the length');
  const { random, entropy = platformEntropy } = requireLibCtx(libctx).hooks;
  const bytes = random ? random(length) : (libctx.memo(contextGenerator)?.generate(length) ?? entropy(length));
  if (isBytes(bytes) && bytes.length === length) return bytes;
  throw new ProvenderError('ERR_INVALID_ARGUMENT', `the context's generator did not return the ${length} bytes asked.`);
}
