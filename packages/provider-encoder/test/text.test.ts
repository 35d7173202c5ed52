import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Key, Select } from '@provender/core';
import { describe, expect, it } from 'vitest';
import { hasOpenssl, outsideFolder } from '../../../tools/src/testing/outside.js';
import { bytesOf, newContext, opensslRunner } from './protected.js';

const libctx = newContext();
const openssl = opensslRunner();
const text = (input, selection?) => bytesOf(Key.decode(libctx, input), { output: 'TEXT', selection }).toString();

describe.skipIf(!hasOpenssl())('as openssl prints it', () => {
  const generation = (line) => {
    const [algorithm, ...options] = line.split(' ');
    return ['-algorithm', algorithm, ...options.flatMap((option) => ['-pkeyopt', option])];
  };
  function expectSameDumps(pem) {
    expect(text(pem)).toBe(openssl('pkey', '-in', pem, '-text', '-noout').toString());
    expect(text(pem, 'public')).toBe(openssl('pkey', '-in', pem, '-text_pub', '-noout').toString());
  }

  it.each([
    'RSA rsa_keygen_bits:1024 rsa_keygen_primes:3',
    'RSA rsa_keygen_bits:515 rsa_keygen_pubexp:18446744073709551557',
    'RSA-PSS rsa_keygen_bits:512',
    'RSA-PSS rsa_keygen_bits:512 rsa_pss_keygen_md:sha1',
    'RSA-PSS rsa_keygen_bits:1024 rsa_pss_keygen_md:sha512-256 rsa_pss_keygen_mgf1_md:sha384 rsa_pss_keygen_saltlen:0',
    'ED25519',
    'ED448',
    'X25519',
    'X448',
    'SM2',
  ])('%s', (line) => expectSameDumps(openssl('genpkey', ...generation(line))));

  it.each([
    'EC group:P-521',
    'EC group:brainpoolP256r1',
    'EC group:P-256 encoding:explicit',
    'EC group:secp256k1 encoding:explicit',
    'DSA pbits:1024',
    'DH group:ffdhe2048',
    'DH pbits:512 priv_len:200',
    'DHX dh_rfc5114:1',
    'DHX pbits:1024 qbits:160 type:fips186_2',
  ])('%s, and its parameters', (line) => {
    const parameters = openssl('genpkey', '-genparam', ...generation(line));
    expect(text(parameters)).toBe(openssl('pkeyparam', '-in', parameters, '-text', '-noout').toString());
    expectSameDumps(openssl('genpkey', '-paramfile', parameters));
  });

  it.each(['compressed', 'hybrid'])('%s points', (form) => {
    const pem = openssl('genpkey', ...generation('EC group:P-224'));
    expectSameDumps(openssl('ec', '-in', pem, '-conv_form', form));
    expectSameDumps(openssl('ec', '-in', pem, '-conv_form', form, '-param_enc', 'explicit'));
  });
});

it('pads a short EC scalar, and prints parameters only if they are selected', () => {
  const key = Key.import(libctx, 'EC', { group: 'P-256', priv: 1n });
  const dump = bytesOf(key, { output: 'TEXT', selection: Select.privateKey }).toString();
  expect(dump).toContain(`priv:\n${`    ${'00:'.repeat(15)}\n`.repeat(2)}    00:01\npub:\n    04:6b:17:d1`);
  expect(dump).not.toContain('OID');
});

it('prints SLH-DSA keys', () => {
  const dump = bytesOf(Key.generate(libctx, 'SLH-DSA-SHA2-128f'), { output: 'TEXT' }).toString();
  expect(dump).toMatch(/^SLH-DSA-SHA2-128f Private-Key:\npriv:\n( {4}.+\n){5}pub:\n( {4}.+\n){3}$/);
});

const vectors = outsideFolder('PROVENDER_VECTORS');
it.skipIf(!vectors).each(['ml-dsa', 'ml-kem'])("matches OpenSSL 3.5's dumps of %s", (family) => {
  const folder = join(vectors, 'keys', family);
  const dumps = readdirSync(folder).filter((name) => name.endsWith('.txt'));
  expect(dumps.length).toBeGreaterThan(3);
  for (const name of dumps) {
    const pem = readFileSync(join(folder, name.replace('.txt', name.startsWith('pub') ? '.pem' : '-only.pem')));
    expect(text(pem), name).toBe(readFileSync(join(folder, name), 'utf8'));
  }
});
