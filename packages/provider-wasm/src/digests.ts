import type { AlgorithmDefinition } from '@provender/core/provider';
import { defineStandardDigest } from '@provender/rules/digests';
import {
  createBLAKE2b,
  createBLAKE2s,
  createKeccak,
  createRIPEMD160,
  createSHA1,
  createSHA3,
  createSHA224,
  createSHA256,
  createSHA384,
  createSHA512,
  createSM3,
  type IHasher,
} from 'hash-wasm';
import { SharedHasher } from './shared-hasher.js';

async function define(name: string, hasher: Promise<IHasher>): Promise<AlgorithmDefinition> {
  return defineStandardDigest(name, new SharedHasher(await hasher));
}

/** Returns the digests of fixed length, with an instance of hash-wasm for each. */
export function digests(): Promise<AlgorithmDefinition[]> {
  return Promise.all([
    define('SHA1', createSHA1()),
    define('SHA2-224', createSHA224()),
    define('SHA2-256', createSHA256()),
    define('SHA2-384', createSHA384()),
    define('SHA2-512', createSHA512()),
    ...([224, 256, 384, 512] as const).flatMap((bits) => [
      define(`SHA3-${bits}`, createSHA3(bits)),
      define(`KECCAK-${bits}`, createKeccak(bits)),
    ]),
    // A shorter BLAKE2 needs an instance of its own, which hash-wasm cannot create synchronously.
    define('BLAKE2S-256', createBLAKE2s(256)),
    define('BLAKE2B-512', createBLAKE2b(512)),
    define('RIPEMD-160', createRIPEMD160()),
    define('SM3', createSM3()),
  ]);
}
