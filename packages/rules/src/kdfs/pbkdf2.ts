import { type AlgorithmDefinition, defineKdf, invalidParam, param, required, wipe } from '@provender/core/provider';
import { digestParams } from '../digests/index.js';
import { chooseHmac, type HmacPrimitives, type Prf } from '../macs/hmac.js';
import { wrongLength } from './wrong-length.js';

/** The params of the KDFs that hash a password and a salt many times. */
export const passwordParams = {
  ...digestParams,
  pass: param.bytes(),
  salt: param.bytes(),
  iter: param.uint({ min: 1 }),
};

/** RFC 8018, 5.2. */
function deriveBlocks(prf: Prf, size: number, salt: Uint8Array, iterations: number, length: number): Uint8Array {
  const [output, counter] = [new Uint8Array(length), new Uint8Array(4)];
  // The sum is taken a word at a time, so both buffers are rounded up to whole words.
  const [linkWords, sum] = [new Int32Array(Math.ceil(size / 4)), new Int32Array(Math.ceil(size / 4))];
  const link = new Uint8Array(linkWords.buffer, 0, size);
  const previous = [link];
  for (let at = 0; at < length; at += size) {
    new DataView(counter.buffer).setUint32(0, at / size + 1);
    prf([salt, counter], link);
    sum.set(linkWords);
    for (let done = 1; done < iterations; done++) {
      prf(previous, link);
      for (let i = 0; i < sum.length; i++) sum[i] ^= linkWords[i];
    }
    output.set(new Uint8Array(sum.buffer, 0, Math.min(size, length - at)), at);
  }
  wipe(link);
  sum.fill(0);
  return output;
}

/**
 * Defines PBKDF2 (RFC 8018, 5.2). As in OpenSSL it defaults to SHA-1 and 2,048 iterations, which is too weak for new
 * passwords. Setting "pkcs5" to 0 turns on the lower bounds of SP 800-132, 5: EVP_KDF-PBKDF2(7).
 */
export function definePbkdf2(primitives: HmacPrimitives): AlgorithmDefinition {
  return defineKdf({
    names: ['PBKDF2', '1.2.840.113549.1.5.12'],
    params: { ...passwordParams, pkcs5: param.flag() },
    check(params, provider) {
      const { digest, pkcs5 = true, salt, iter } = params;
      if (digest !== undefined) chooseHmac(primitives, params, provider);
      if (pkcs5) return;
      if (salt && salt.length < 16) throw invalidParam('salt', 'at least 16 bytes long while "pkcs5" is 0');
      if (iter && iter < 1000) throw invalidParam('iter', 'at least 1000 while "pkcs5" is 0');
    },
    derive(length, params, provider) {
      const hmac = chooseHmac(primitives, params, provider, 'SHA1');
      const [pass, salt] = [required(params, 'pass'), required(params, 'salt')];
      const { pkcs5 = true, iter = 2048 } = params;
      if (!pkcs5 && length < 14) throw wrongLength('PBKDF2', 'at least 14', length);
      return (
        hmac.pbkdf2?.(pass, salt, iter, length) ??
        hmac.withKey(pass, (prf) => deriveBlocks(prf, hmac.size, salt, iter, length))
      );
    },
  });
}
