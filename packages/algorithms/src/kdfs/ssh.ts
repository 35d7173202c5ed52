import { type AlgorithmDefinition, copyBytes, defineKdf, param, required, wipe } from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { fillWithBlocks, hashParts } from '../derivation/blocks.js';

/** The key derivation of SSH (RFC 4253, 7.2): EVP_KDF-SSHKDF(7). "key" is the shared secret, already encoded as an mpint. */
export const sshKdf: AlgorithmDefinition = defineKdf({
  names: ['SSHKDF'],
  params: {
    ...digestParams,
    key: param.bytes(),
    xcghash: param.bytes(),
    session_id: param.bytes(),
    type: param.choice(['A', 'B', 'C', 'D', 'E', 'F']),
  },
  check: checkDigest,
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const prefix = [required(params, 'key'), required(params, 'xcghash')];
    const start = [Uint8Array.of(required(params, 'type').charCodeAt(0)), required(params, 'session_id')];
    const earlier: Uint8Array[] = [];
    const output = fillWithBlocks(length, (_, previous) => {
      if (previous) earlier.push(copyBytes(previous));
      return hashParts(digest, prefix.concat(previous ? earlier : start));
    });
    for (const block of earlier) wipe(block);
    return output;
  },
});
