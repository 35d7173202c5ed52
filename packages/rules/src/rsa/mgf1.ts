import type { Digest } from '@provender/core';
import { concatBytes, type ProviderContext, wipe } from '@provender/core/provider';
import { fetchDigest } from '../digests/index.js';

/** The two digests of OAEP and PSS. */
export interface PaddingDigests {
  readonly digest: Digest;
  readonly mgf1: Digest;
}

/** Fetches the digests that params name. As in PKCS#1, the digest is by default SHA-1, and MGF1 follows it. */
export function paddingDigests(
  params: { readonly digest?: string; readonly 'mgf1-digest'?: string },
  properties: string | undefined,
  mgf1Properties: string | undefined,
  provider: ProviderContext,
): PaddingDigests {
  const { digest: name = 'SHA1', 'mgf1-digest': mgf1Name = name } = params;
  const digest = fetchDigest({ digest: name, properties }, provider);
  const isSame = mgf1Name === name && mgf1Properties === properties;
  return { digest, mgf1: isSame ? digest : fetchDigest({ digest: mgf1Name, properties: mgf1Properties }, provider) };
}

/** Returns the inputs whose hashes make up MGF1's mask of some length: RFC 8017, B.2.1. */
export function mgf1Inputs(digest: Digest, seed: Uint8Array, length: number): Uint8Array[] {
  const inputs: Uint8Array[] = [];
  for (let i = 0; i * digest.size < length; i++) inputs.push(concatBytes([seed, Uint8Array.of(0, 0, i >> 8, i)]));
  return inputs;
}

/** XORs the target with a mask that comes in parts, and wipes them. */
export function applyMask(parts: readonly Uint8Array[], target: Uint8Array): void {
  let at = 0;
  for (const part of parts) for (let i = 0; i < part.length && at < target.length; i++) target[at++] ^= part[i];
  wipe(...parts);
}

/** XORs the target with MGF1 of the seed. */
export function applyMgf1(digest: Digest, seed: Uint8Array, target: Uint8Array): void {
  const inputs = mgf1Inputs(digest, seed, target.length);
  applyMask(
    inputs.map((input) => digest.digest(input)),
    target,
  );
  wipe(...inputs);
}
