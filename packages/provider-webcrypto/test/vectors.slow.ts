import { join } from 'node:path';
import { LibCtx } from '@provender/core';
import { testProvider, testVectors } from '@provender/testkit/vitest';
import { describe } from 'vitest';
import { outsideFolder } from '../../../tools/src/testing/outside.js';

const vectors = outsideFolder('PROVENDER_VECTORS');
const libctx = new LibCtx();
for (const name of ['webcrypto', 'encoder']) await libctx.load(name);

testProvider('webcrypto');

describe.skipIf(!vectors)("OpenSSL's vectors, with no other provider to fall back on", () => {
  const keyFiles = ['ecc', 'ecdh', 'ecdsa', 'ecx', 'kas', 'mismatch', 'mismatch_ecx', 'rsa', 'rsa_common'];
  const files = ['ciph_aes_common', 'kdf_hkdf', 'kdf_pbkdf2', 'mac_common', 'md_sha', 'pbe_pbkdf2'];
  for (const name of [...files, ...keyFiles.map((file) => `pkey_${file}`)]) {
    testVectors(libctx, join(vectors, 'evp', `evp${name}.txt`));
  }
});
