import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { withFips } from './contexts.js';

test('a known-answer test stands before every algorithm', async () => {
  const operations = ['digest', 'cipher', 'mac', 'kdf', 'rand', 'keymgmt', 'keyexch', 'signature', 'asymCipher', 'kem'];
  const healthy = await withFips();
  const untested = [];
  for (const operation of operations) {
    for (const { names } of healthy.libctx.offers(operation)) {
      // The generator is tested before any operation on keys, which says nothing of that operation.
      const isOwn = ({ name }) =>
        operations.indexOf(operation) < 5 || !['CTR', 'AES_CTR', 'AES_CBC', 'RNG', 'SHA2'].includes(name);
      const { libctx, provider } = await withFips({ params: { 'integrity-check': 0 }, corrupt: isOwn });
      // In every one of these tables, function 1 makes a context or a key.
      const [, make] = libctx.offers(operation, names[0])[0].dispatch.find(([id]) => id === 1);
      if (codeOf(() => make(provider.provctx)) !== 'ERR_SELF_TEST_FAILED') untested.push(`${operation} ${names[0]}`);
    }
  }
  const computeNothing = ['HMAC', 'CMAC', 'HKDF', 'TLS1-PRF'].map((name) => `keymgmt ${name}`);
  expect(untested).toEqual(['rand TEST-RAND', 'rand CRNG-TEST', ...computeNothing]);
});
