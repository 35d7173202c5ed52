import { pbkdf2 as noblePbkdf2 } from '@noble/hashes/pbkdf2.js';
import {
  type AlgorithmDefinition,
  copyBytes,
  defineKdf,
  invalidParam,
  param,
  required,
  wipe,
} from '@provender/core/provider';
import { bigEndian, xorInto } from '../bytes/strings.js';
import { fillWithBlocks, wrongLength } from '../derivation/blocks.js';
import { nobleHashOf } from '../digests/noble.js';
import { checkDigest, fetchDigest } from '../fetching/digest.js';
import { type Prf, withHmac } from '../macs/hmac.js';
import { passwordParams } from './password.js';

/** The function F of RFC 8018, 5.2. */
function block(prf: Prf, salt: Uint8Array, iterations: number, counter: number): Uint8Array {
  let link = prf.compute([salt, bigEndian(counter, 4)]);
  const sum = copyBytes(link);
  for (let done = 1; done < iterations; done++) {
    const previous = link;
    link = prf.compute([previous]);
    previous.fill(0);
    xorInto(sum, link);
  }
  wipe(link);
  return sum;
}

/** RFC 8018, 5.2: EVP_KDF-PBKDF2(7). Setting "pkcs5" to 0 turns on the lower bounds of SP 800-132, 5. */
export const pbkdf2: AlgorithmDefinition = defineKdf({
  names: ['PBKDF2', '1.2.840.113549.1.5.12'],
  params: { ...passwordParams, pkcs5: param.flag() },
  check(params, provider) {
    checkDigest(params, provider);
    const { pkcs5 = true, salt, iter } = params;
    if (pkcs5) return;
    if (salt && salt.length < 16) throw invalidParam('salt', 'at least 16 bytes long while "pkcs5" is 0');
    if (iter && iter < 1000) throw invalidParam('iter', 'at least 1000 while "pkcs5" is 0');
  },
  derive(length, params, provider) {
    const digest = fetchDigest(params, provider, 'SHA1');
    const pass = required(params, 'pass');
    const salt = required(params, 'salt');
    const { pkcs5 = true, iter = 2048 } = params;
    if (!pkcs5 && length < 14) throw wrongLength('PBKDF2', 'at least 14', length);
    const hash = nobleHashOf(digest);
    if (hash) return noblePbkdf2(hash, pass, salt, { c: iter, dkLen: length });
    return withHmac(digest, pass, (prf) => fillWithBlocks(length, (counter) => block(prf, salt, iter, counter)));
  },
});
