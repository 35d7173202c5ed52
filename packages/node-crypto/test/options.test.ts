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

test.each([4, 8, 12])('a GCM tag of %i bytes is checked, with a warning if it is short and undeclared', (length) => {
  const [secret, iv] = [Buffer.alloc(16, 1), Buffer.alloc(12, 2)];
  const message = Buffer.alloc(70_000, 3);
  const cipher = native.createCipheriv('aes-128-gcm', secret, iv, { authTagLength: length });
  const ciphertext = Buffer.concat([cipher.update(message), cipher.final()]);
  const tag = cipher.getAuthTag();
  const open = (given, options) =>
    withWarnings((c) => {
      const decipher = c.createDecipheriv('aes-128-gcm', secret, iv, options);
      return Buffer.concat([decipher.update(ciphertext), decipher.setAuthTag(given).final()]).equals(message);
    });
  const warning = { code: 'WARN_SHORT_TAG', message: expect.stringContaining('authTagLength') };
  expect(open(tag)).toEqual({ result: true, warnings: length < 12 ? [warning] : [] });
  expect(open(tag, { authTagLength: length })).toEqual({ result: true, warnings: [] });
  expect(() => open(tag.map((byte) => byte ^ 1))).toThrow('unable to authenticate data');
});
