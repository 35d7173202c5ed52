import native from 'node:crypto';
import { createCrypto } from '@provender/node-crypto';
import { createLibCtx } from 'provender';
import { expect, test } from 'vitest';

const pem = { type: 'pkcs8', format: 'pem' };
const key = native.generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export(pem);
const data = Buffer.from('abc');

function withWarnings(call) {
  const warnings = [];
  const result = call(createCrypto(createLibCtx({ hooks: { warning: (warning) => warnings.push(warning) } })));
  return { result, warnings };
}

test.each([
  ['cost', (c) => c.scryptSync('a', 'b', 16, { cots: 2 })],
  ['padding', (c) => c.sign('sha256', data, { key, paddign: native.constants.RSA_PKCS1_PSS_PADDING })],
  ['passphrase', (c) => c.createPrivateKey(key).export({ ...pem, passphrse: 'secret' })],
  ['privateKeyEncoding', (c) => c.generateKeyPairSync('ed25519', { privateKeyEncodng: pem }).privateKey.type],
])('a misspelt %s is ignored as Node.js ignores it, with a warning', (meant, call) => {
  expect(withWarnings(call)).toEqual({
    result: call(native),
    warnings: [{ code: 'WARN_OPTION_IGNORED', message: expect.stringContaining(`"${meant}"?`) }],
  });
});

test("Node's own options cause no warning, even where they do not apply", () => {
  const { warnings } = withWarnings((c) => {
    const privateKeyEncoding = { ...pem, cipher: 'aes-128-cbc', passphrase: 'secret' };
    const pair = c.generateKeyPairSync('ec', { namedCurve: 'P-256', modulusLength: 2048, privateKeyEncoding });
    c.sign('sha256', data, { key: pair.privateKey, ...privateKeyEncoding, dsaEncoding: 'der' });
    c.sign('sha256', data, { key, padding: native.constants.RSA_PKCS1_PADDING, saltLength: 20 });
    c.publicEncrypt({ key, padding: native.constants.RSA_PKCS1_PADDING, oaepHash: 'sha256' }, data);
    c.scryptSync('a', 'b', 16, { N: 2, blockSize: 1, p: 1, maxmem: 2 ** 20 });
  });
  expect(warnings).toEqual([]);
});
