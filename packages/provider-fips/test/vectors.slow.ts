import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkNames, installModule } from '@provender/provider-fips/install';
import { checkProvider } from '@provender/testkit';
import { describe, expect, test } from 'vitest';
import { outsideFolder, run, scratchFolder } from '../../../tools/src/testing/outside.js';

const vectors = outsideFolder('PROVENDER_VECTORS');
const folder = scratchFolder();
const testkit = fileURLToPath(new URL('../../testkit/bin/provender-testkit.js', import.meta.url));

const named = (prefix, names) => names.split(' ').map((name) => `evp${prefix}_${name}.txt`);

/** The files in which the checks make a difference. */
const policed = [
  ...named('ciph', 'aes_common des3_common'),
  ...named('kdf', 'hkdf kbkdf_counter kbkdf_kmac pbkdf2 ss ssh tls12_prf tls13_kdf x942 x963'),
  ...named('mac', 'cmac_des common'),
  ...named('pkey', 'dh dsa dsa_sigalg ecc ecdh ecdsa ecdsa_sigalg ecx ffdhe kas kdf_hkdf'),
  ...named('pkey', 'rsa rsa_common rsa_kem rsa_sigalg'),
];

const others = [
  ...named('ciph', 'aes_ccm_cavs aes_cts aes_wrap'),
  'evpmd_sha.txt',
  'evppbe_pbkdf2.txt',
  ...named('pkey', 'ecx_sigalg kdf_tls1_prf mismatch mismatch_ecx slh_dsa_keygen'),
  ...named('pkey_ml_dsa', 'keygen siggen sigver'),
  ...named('pkey_ml_kem', 'encap_decap keygen'),
  ...[512, 768, 1024].flatMap((size) => named(`pkey_ml_kem_${size}`, 'decap encap keygen')),
];

async function evp(pedantic, files) {
  const config = join(folder, `${pedantic}.cnf`);
  const head = 'openssl_conf = a\n[a]\nproviders = b\n[b]\nfips = fips_sect\nencoder = c\n[c]\nactivate = 1\n';
  writeFileSync(config, head + (await installModule({ pedantic })).text);
  const args = [testkit, 'evp', '--json', '--config', config, ...files];
  const report = JSON.parse(run(process.execPath, args, { cwd: join(vectors, 'evp') }).toString());
  const expected = /^Availablein = (default|legacy)|^FIPSversion = <|MD5/;
  expect(report.skips.filter(({ reason }) => !expected.test(reason))).toEqual([]);
  expect(report.failures).toEqual([]);
  console.log(`${report.passed} passed and ${report.skipped} skipped, pedantic: ${pedantic}`);
  return report.passed;
}

describe.skipIf(!vectors)("OpenSSL's vectors", () => {
  test('pass under the default install', async () =>
    expect(await evp(false, [...policed, ...others])).toBeGreaterThan(5500));

  test('pass under a pedantic install', async () => expect(await evp(true, policed)).toBeGreaterThan(1500));
});

test('the module passes the conformance kit', async () => {
  // The twelve sets of SLH-DSA share one definition, and most take seconds to sign.
  const skip = ['SLH-DSA-*s', 'SLH-DSA-*-192f', 'SLH-DSA-*-256f', 'SLH-DSA-SHAKE-*'];
  const params = Object.fromEntries(
    checkNames.filter((name) => /disabled|signature/.test(name)).map((name) => [name, 0]),
  );
  const { findings, unexercised, algorithms } = await checkProvider('fips', { skip, params });
  expect(findings).toEqual([]);
  expect(unexercised.filter(({ reason }) => /no guessed params|want of a key of/.test(reason))).toEqual([]);
  expect(algorithms).toBeGreaterThan(150);
});
