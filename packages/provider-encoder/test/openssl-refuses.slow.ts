import { createPrivateKey, createPublicKey } from 'node:crypto';
import { writePem } from '@provender/asn1';
import { Key } from '@provender/core';
import { expect, test } from 'vitest';
import { keyFiles } from '../../../tools/src/fuzz/key-files.js';
import { SampleKeys } from '../../../tools/src/fuzz/keys.js';
import { mutateDer } from '../../../tools/src/fuzz/mutations/der.js';
import { Random } from '../../../tools/src/fuzz/random.js';
import { mutatePem } from '../../../tools/src/fuzz/targets/pem.js';
import { codeOf } from '../../../tools/src/testing/data.js';

const keys = new SampleKeys(1);
const platformReads = (pem, isPrivate) => !codeOf(() => (isPrivate ? createPrivateKey : createPublicKey)(pem));

/** Valid BER that OpenSSL stumbles on, as docs/keys-and-formats.md says: strings in deep pieces, and a long form of 0. */
const BEYOND_OPENSSL = /(2480){6}|8400000000/;

function read(pem) {
  try {
    return Key.decode(keys.libctx, pem, { strict: true });
  } catch {
    return undefined;
  }
}

test('node:crypto reads every mutated DER or PEM key that we read without a repair', () => {
  const files = [...new Set(keyFiles(keys))].filter(
    ({ label, bytes }) => label.endsWith('KEY') && platformReads(writePem(label, bytes), label.includes('PRIVATE')),
  );
  const types = new Set(files.map(({ label, bytes }) => read(writePem(label, bytes)).type));
  const differences = [];
  let compared = 0;
  for (let index = 0; index < 12_000; index++) {
    const random = new Random(1, index);
    const file = random.pick(files);
    const bytes = index % 4 ? mutateDer(file.bytes, random) : file.bytes;
    const armoured = Buffer.from(writePem(file.label, bytes));
    const pem = Buffer.from(index % 4 ? armoured : mutatePem(armoured, random));
    const key = read(pem);
    if (!key || !types.has(key.type) || BEYOND_OPENSSL.test(Buffer.from(bytes).toString('hex'))) continue;
    compared++;
    if (!platformReads(pem, key.has('private')))
      differences.push(`${index}: ${key.type} ${Buffer.from(bytes).toString('hex', 0, 60)}`);
  }
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(1000);
});
