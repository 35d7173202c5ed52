import type { Digest } from '@provender/core';
import {
  type AlgorithmDefinition,
  concatBytes,
  defineKdf,
  invalidParam,
  param,
  required,
  type Values,
  wipe,
} from '@provender/core/provider';
import { checkDigest, digestParams, fetchDigest } from '@provender/rules/digests';
import { extractedSize, hkdfExpand, hkdfExtract } from '@provender/rules/kdfs';
import { bigEndian, noBytes } from '../bytes/strings.js';
import { hmacOver } from '../macs/hmac.js';

const tls13Params = {
  ...digestParams,
  mode: param.choice({ EXTRACT_ONLY: 1, EXPAND_ONLY: 2 }),
  key: param.bytes(),
  salt: param.bytes(),
  prefix: param.bytes(),
  label: param.bytes(),
  data: param.bytes({ max: 255 }),
};

/** HKDF-Expand-Label: RFC 8446, 7.1. */
function expandLabel(
  digest: Digest,
  secret: Uint8Array,
  { prefix = noBytes, label = noBytes, data = noBytes }: Values<typeof tls13Params>,
  length: number,
): Uint8Array {
  const labelLength = prefix.length + label.length;
  if (labelLength > 255) throw invalidParam('label', 'at most 255 bytes long, together with "prefix"');
  const parts = [bigEndian(length, 2), Uint8Array.of(labelLength), prefix, label, Uint8Array.of(data.length), data];
  return hkdfExpand(hmacOver(digest), secret, concatBytes(parts), length);
}

/** Extraction or expansion, as "mode" says, in TLS 1.3's key schedule (RFC 8446, 7.1): EVP_KDF-TLS13_KDF(7). */
export const tls13Kdf: AlgorithmDefinition = defineKdf({
  names: ['TLS13-KDF'],
  params: tls13Params,
  check: checkDigest,
  size: extractedSize,
  unusedParams: ({ mode }) => [mode === 'EXPAND_ONLY' ? 'salt' : 'data'],
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    if (required(params, 'mode') === 'EXPAND_ONLY') return expandLabel(digest, required(params, 'key'), params, length);
    // "salt" is the secret of the stage before, which passes through Derive-Secret first.
    const salt = params.salt
      ? expandLabel(digest, params.salt, { ...params, data: digest.digest(noBytes) }, digest.size)
      : noBytes;
    try {
      return hkdfExtract(hmacOver(digest), salt, params.key ?? new Uint8Array(digest.size), length);
    } finally {
      wipe(salt);
    }
  },
});
