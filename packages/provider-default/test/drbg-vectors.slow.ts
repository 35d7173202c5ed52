import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { LibCtx, Rand } from '@provender/core';
import { OSSL_provider_init } from '@provender/provider-default';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '../../../tools/src/testing/data.js';
import { outsideFolder } from '../../../tools/src/testing/outside.js';

const vectors = outsideFolder('PROVENDER_VECTORS');
const libctx = new LibCtx();
libctx.addBuiltin('default', OSSL_provider_init);
libctx.loadSync('default');

function answer(name, group, { entropyInput, nonce, persoString, otherInput }) {
  const params =
    name === 'CTR-DRBG'
      ? { cipher: `${group.mode}-CTR`, use_derivation_function: group.derFunc }
      : { digest: group.mode };
  const seed = { strength: 256, test_entropy: fromHex(entropyInput), test_nonce: fromHex(nonce) };
  using source = Rand.fetch(libctx, 'TEST-RAND').newCtx(seed);
  using drbg = Rand.fetch(libctx, name).newCtx(params, source);
  drbg.instantiate({ input: fromHex(persoString) });
  let output = new Uint8Array(0);
  for (const step of otherInput) {
    const options = { input: fromHex(step.additionalInput), predictionResistance: group.predResistance };
    source.setParams({ test_entropy: fromHex(step.entropyInput) });
    if (step.intendedUse === 'reSeed') drbg.reseed(options);
    else output = drbg.generate(group.returnedBitsLen / 8, options);
  }
  return toHex(output).toUpperCase();
}

test.skipIf(!vectors).each([
  ['CTR-DRBG', 'ctrDRBG', 180],
  ['HASH-DRBG', 'hashDRBG', 330],
  ['HMAC-DRBG', 'hmacDRBG', 330],
])("%s passes NIST's ACVP vectors", (name, file, count) => {
  const { testGroups } = JSON.parse(gunzipSync(readFileSync(join(vectors, 'acvp', `${file}-1.0.json.gz`))).toString());
  // OpenSSL has no CTR-DRBG over triple DES either.
  const groups = testGroups.filter(({ mode }) => mode !== 'TDES');
  expect(groups.flatMap(({ tests }) => tests)).toHaveLength(count);
  for (const group of groups) {
    for (const vector of group.tests)
      expect(answer(name, group, vector), `case ${vector.tcId}`).toBe(vector.returnedBits);
  }
});
