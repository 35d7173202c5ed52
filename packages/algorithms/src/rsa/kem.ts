import { bigintToBytes, bytesToBigint } from '@provender/asn1';
import { type AlgorithmDefinition, decryptFailed, defineKem, param, wipe } from '@provender/core/provider';
import { randomScalar } from '@provender/rules/integers';
import { type RsaKey, requirePlainKey, rsaNames } from './key.js';
import { decryptBlock, publicOperation, requireUsable } from './primitives.js';

const kemParams = { operation: param.choice(['RSASVE']) };

/** RSASVE of SP 800-56B revision 2, 7.2.1: EVP_KEM-RSA(7). The secret is as long as the modulus, and needs a KDF. */
export const rsaKem: AlgorithmDefinition = defineKem<RsaKey, typeof kemParams>({
  names: rsaNames,
  params: kemParams,
  check(key) {
    requirePlainKey(key);
    requireUsable(key);
  },
  encapsulate(key, _params, { libctx }) {
    const secret = randomScalar(libctx, key.n - 2n) + 1n;
    return {
      ciphertext: bigintToBytes(publicOperation(key, secret), key.size),
      secret: bigintToBytes(secret, key.size),
    };
  },
  decapsulate(key, ciphertext) {
    if (ciphertext.length !== key.size) throw decryptFailed();
    const value = bytesToBigint(ciphertext);
    if (value < 2n || value > key.n - 2n) throw decryptFailed();
    const block = decryptBlock(key, value);
    const secret = block.slice();
    wipe(block);
    return secret;
  },
});
