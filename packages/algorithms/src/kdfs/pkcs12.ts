import { type AlgorithmDefinition, concatBytes, defineKdf, param, required, wipe } from '@provender/core/provider';
import { checkDigest, fetchDigest } from '@provender/rules/digests';
import { passwordParams } from '@provender/rules/kdfs';
import { addInto } from '../bytes/strings.js';
import { fillWithBlocks, hashRepeatedly } from '../derivation/blocks.js';

function repeated(bytes: Uint8Array, length: number): Uint8Array {
  return new Uint8Array(length).map((_, index) => bytes[index % bytes.length]);
}

/**
 * The KDF of PKCS#12 (RFC 7292, B.2). It defaults to one iteration. "pass" is used as given, so the caller must encode
 * it as a BMPString: EVP_KDF-PKCS12KDF(7).
 */
export const pkcs12Kdf: AlgorithmDefinition = defineKdf({
  names: ['PKCS12KDF'],
  params: { ...passwordParams, id: param.int({ min: 0, max: 255 }) },
  check: checkDigest,
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider);
    const { blockSize } = digest;
    const { id = 0, iter = 1 } = params;
    const diversifier = new Uint8Array(blockSize).fill(id);
    const parts = [required(params, 'salt'), required(params, 'pass')].map((bytes) =>
      repeated(bytes, Math.ceil(bytes.length / blockSize) * blockSize),
    );
    const input = concatBytes(parts);
    const output = fillWithBlocks(length, (_, previous) => {
      if (previous) {
        const addend = repeated(previous, blockSize);
        for (let at = 0; at < input.length; at += blockSize) addInto(input.subarray(at, at + blockSize), addend, 1);
        wipe(addend);
      }
      return hashRepeatedly(digest, [diversifier, input], iter);
    });
    wipe(input, ...parts);
    return output;
  },
});
