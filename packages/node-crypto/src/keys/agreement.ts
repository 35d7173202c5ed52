import type { Buffer } from 'node:buffer';
import type { Key, LibCtx } from '@provender/core';
import { type Options, requireObject } from '../calls/arguments.js';
import { toBuffer } from '../calls/bytes.js';
import { invalidValue, nodeError } from '../calls/errors.js';
import type { Job } from '../calls/job.js';
import { keyInObject } from './read.js';

function keyOption(libctx: LibCtx, options: Options, part: 'public' | 'private'): Key {
  const key = keyInObject(libctx, options[`${part}Key`], part);
  if (!key) throw invalidValue(`options.${part}Key`, 'a KeyObject');
  return key;
}

/** Implements `crypto.diffieHellman`. */
export function diffieHellmanJob(libctx: LibCtx, given: unknown): Job<Buffer> {
  const options = requireObject(given, 'options');
  const key = keyOption(libctx, options, 'private');
  const peer = keyOption(libctx, options, 'public');
  if (key.type !== peer.type || !['DH', 'DHX', 'EC', 'X25519', 'X448'].includes(key.type)) {
    const message = `Incompatible key types for Diffie-Hellman: ${key.type} and ${peer.type}`;
    throw nodeError([Error, 'ERR_CRYPTO_INCOMPATIBLE_KEY', message]);
  }
  // Node keeps the leading zeros of a finite-field secret.
  const params = key.type.startsWith('DH') ? { pad: 1 } : undefined;
  return {
    failures: {
      ERR_KEY_MISMATCH: [Error, 'ERR_OSSL_MISMATCHING_DOMAIN_PARAMETERS', 'mismatching domain parameters'],
      otherwise: [Error, 'ERR_OSSL_FAILED_DURING_DERIVATION', 'failed during derivation'],
    },
    run: () => toBuffer(key.derive(peer, params)),
    runAsync: async () => toBuffer(await key.deriveAsync(peer, params)),
  };
}
