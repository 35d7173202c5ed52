import crypto from 'node:crypto';
import { Digest } from '@provender/core';
import type { ProviderContext } from '@provender/core/provider';
import { feed, LARGEST_CALL, lazily, succeeds, unsupported } from './platform.js';

/** A hash that the platform may have. */
export interface PlatformHash {
  /** What `node:crypto` calls it. */
  readonly id: string;
  readonly names: readonly string[];
  readonly size: number;
  readonly blockSize: number;
  readonly xof: boolean;
}

function row(id: string, size: number, blockSize: number, ...names: string[]): PlatformHash {
  return { id, names, size, blockSize, xof: id.startsWith('shake') };
}

const NIST = '2.16.840.1.101.3.4.2';

/** The hashes that the running platform computes. */
export const platformHashes: () => readonly PlatformHash[] = lazily(() =>
  [
    row('sha256', 32, 64, 'SHA2-256', 'SHA-256', 'SHA256', `${NIST}.1`),
    row('sha384', 48, 128, 'SHA2-384', 'SHA-384', 'SHA384', `${NIST}.2`),
    row('sha512', 64, 128, 'SHA2-512', 'SHA-512', 'SHA512', `${NIST}.3`),
    row('sha224', 28, 64, 'SHA2-224', 'SHA-224', 'SHA224', `${NIST}.4`),
    row('sha512-224', 28, 128, 'SHA2-512/224', 'SHA-512/224', 'SHA512-224', `${NIST}.5`),
    row('sha512-256', 32, 128, 'SHA2-512/256', 'SHA-512/256', 'SHA512-256', `${NIST}.6`),
    row('sha3-224', 28, 144, 'SHA3-224', `${NIST}.7`),
    row('sha3-256', 32, 136, 'SHA3-256', `${NIST}.8`),
    row('sha3-384', 48, 104, 'SHA3-384', `${NIST}.9`),
    row('sha3-512', 64, 72, 'SHA3-512', `${NIST}.10`),
    row('shake128', 0, 168, 'SHAKE-128', 'SHAKE128', `${NIST}.11`),
    row('shake256', 0, 136, 'SHAKE-256', 'SHAKE256', `${NIST}.12`),
    row('sha1', 20, 64, 'SHA1', 'SHA-1', 'SSL3-SHA1', '1.3.14.3.2.26'),
    row('md5', 16, 64, 'MD5', 'SSL3-MD5', '1.2.840.113549.2.5'),
    row('blake2b512', 64, 128, 'BLAKE2B-512', 'BLAKE2b512', '1.3.6.1.4.1.1722.12.2.1.16'),
    row('blake2s256', 32, 64, 'BLAKE2S-256', 'BLAKE2s256', '1.3.6.1.4.1.1722.12.2.2.8'),
    row('ripemd160', 20, 64, 'RIPEMD-160', 'RIPEMD160', 'RIPEMD', 'RMD160', '1.3.36.3.2.1'),
    row('sm3', 32, 64, 'SM3', '1.2.156.10197.1.401'),
  ].filter(({ id, size, xof }) =>
    succeeds(() =>
      xof
        ? crypto.createHash(id, { outputLength: 1 }).copy({ outputLength: 7 }).digest().length === 7
        : crypto.createHash(id).copy().digest().length === size,
    ),
  ),
);

/** The hash of a whole message, as latin1. */
export function hashWhole(id: string, bytes: Uint8Array): string {
  if (crypto.hash !== undefined && bytes.length <= LARGEST_CALL) return crypto.hash(id, bytes, 'binary');
  const hash = crypto.createHash(id);
  feed(hash, bytes);
  return hash.digest('binary');
}

/** The params by which an algorithm names the digest that it builds on. */
export interface DigestChoice {
  readonly digest?: string | undefined;
  readonly properties?: string | undefined;
}

/** The platform's hash of a name, if the context's default properties and the caller's query let it be used. */
export function chosenHash(provider: ProviderContext, name: string, properties: string | undefined): PlatformHash {
  for (const candidate of provider.libctx.candidates(Digest, name, properties)) {
    const hash = candidate.provctx === provider && candidate.memo(hashOf);
    if (hash && !hash.xof) return hash;
  }
  // A name that nobody has deserves the fetch's own error.
  Digest.fetch(provider.libctx, name, properties);
  throw unsupported('this with the digest that was asked for');
}

function hashOf({ names }: { readonly names: readonly string[] }): PlatformHash | undefined {
  return platformHashes().find((hash) => hash.names[0] === names[0]);
}
