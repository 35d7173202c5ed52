import type { Digest } from '@provender/core';
import { type AlgorithmDefinition, defineKdf, invalidParam, param, required, wipe } from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { xorInto } from '../bytes/strings.js';
import { fillWithBlocks } from '../derivation/blocks.js';
import { hmacOver } from '../macs/hmac.js';

/** P_hash: RFC 5246, 5. */
function expandSecret(digest: Digest, secret: Uint8Array, seed: Uint8Array, length: number): Uint8Array {
  return hmacOver(digest).withKey(secret, (prf) => {
    const chain = new Uint8Array(digest.size);
    const output = fillWithBlocks(length, (counter) => {
      prf([counter === 1 ? seed : chain], chain);
      return prf([chain, seed], new Uint8Array(digest.size));
    });
    wipe(chain);
    return output;
  });
}

/** As in OpenSSL, every "seed" adds to those before it until the context is reset. */
export const tls1PrfParams = {
  ...digestParams,
  secret: param.bytes(),
  seed: { ...param.bytes({ joined: true }), accumulates: true },
};

/** The PRF of TLS 1.2, or with the digest MD5-SHA1 that of TLS 1.0 and 1.1: EVP_KDF-TLS1_PRF(7). */
export const tls1Prf: AlgorithmDefinition = defineKdf({
  names: ['TLS1-PRF'],
  params: tls1PrfParams,
  check: checkDigest,
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const secret = required(params, 'secret');
    const seed = required(params, 'seed');
    if (seed.length === 0) throw invalidParam('seed', 'at least 1 byte long');
    if (!digest.is('MD5-SHA1')) return expandSecret(digest, secret, seed, length);
    // RFC 2246, 5: the halves of a secret of odd length share its middle byte.
    const half = Math.ceil(secret.length / 2);
    const named = (name: string): Digest => fetchDigest({ ...params, digest: name }, provider);
    const output = expandSecret(named('MD5'), secret.subarray(0, half), seed, length);
    const mask = expandSecret(named('SHA1'), secret.subarray(secret.length - half), seed, length);
    xorInto(output, mask);
    wipe(mask);
    return output;
  },
});
