import crypto from 'node:crypto';
import {
  defineAsymCipher,
  defineKeyManager,
  defineProvider,
  defineSignature,
  ProvenderError,
  param,
  Select,
} from '@provender/core/provider';
import { createLibCtx, Key, Signature } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const message = Uint8Array.of(1, 2, 3);
const pair = crypto.generateKeyPairSync('rsa', { modulusLength: 2048 });
const spki = pair.publicKey.export({ type: 'spki', format: 'pem' });

/** An RSA key in a service that signs and decrypts, and leaves all else to core. */
function remoteKey({ facts = {}, signing, decrypting, numbers = {} }) {
  const libctx = createLibCtx();
  const params = { digest: param.text(), 'pad-mode': param.text() };
  const algorithms = [
    defineKeyManager({
      names: ['RSA'],
      keyParams: { n: param.bigint(), e: param.bigint() },
      has: () => true,
      generate: () => ({}),
      describe: () => ({ bits: 2048, 'max-size': 256, ...facts }),
      export(_, selection) {
        if (selection & Select.privateKey) throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'it stays here.');
        return { ...Key.decode(libctx, spki).export(), ...numbers };
      },
    }),
    defineSignature({
      names: ['RSA'],
      params,
      defaults: signing && (() => signing),
      sign(_, bytes, { digest = facts['mandatory-digest'], 'pad-mode': mode }) {
        const padding = mode === 'pss' ? crypto.constants.RSA_PKCS1_PSS_PADDING : undefined;
        return new Uint8Array(crypto.sign(digest, bytes, { key: pair.privateKey, padding }));
      },
    }),
    defineAsymCipher({
      names: ['RSA'],
      params,
      defaults: () => decrypting,
      decrypt: (_, bytes, { digest }) =>
        new Uint8Array(crypto.privateDecrypt({ key: pair.privateKey, oaepHash: digest }, bytes)),
    }),
  ];
  libctx.addBuiltin('remote', defineProvider({ name: 'remote', priority: -1, algorithms })).loadSync('remote');
  return Key.generate(libctx, 'RSA', {}, 'provider=remote');
}

describe.each([
  ['its mandatory digest', { facts: { 'mandatory-digest': 'SHA384' } }],
  ["its provider's defaults", { signing: { digest: 'SHA512', 'pad-mode': 'pss' } }],
])('a key that is verified elsewhere keeps %s', (_, options) => {
  test('and so does its public half, also after the key is gone', () => {
    const key = remoteKey(options);
    const [signature, half] = [key.sign(message), key.publicKey()];
    expect(key.verify(message, signature)).toBe(true);
    key.dispose();
    expect(half.verify(message, signature)).toBe(true);
    expect(half.publicKey().verify(message, signature, {}, 'provider=default')).toBe(true);
  });

  test('unless the caller or the algorithm names another', () => {
    const key = remoteKey(options);
    const signature = new Uint8Array(crypto.sign('SHA256', message, pair.privateKey));
    expect(key.verify(message, signature)).toBe(false);
    expect(key.verify(message, signature, { digest: 'SHA256', 'pad-mode': 'pkcs1' })).toBe(true);
    expect(Signature.fetch(key.libctx, 'RSA-SHA256').verify(key, message, signature)).toBe(true);
  });
});

test('a key that is bound to OAEP decrypts what core encrypted to it elsewhere', () => {
  const key = remoteKey({ decrypting: { 'pad-mode': 'oaep', digest: 'SHA256' } });
  expect(key.decrypt(key.encrypt(message))).toEqual(message);
  expect(key.decrypt(key.publicKey().encrypt(message))).toEqual(message);
  expect(key.encrypt(message, { 'pad-mode': 'pkcs1' })).toHaveLength(256);
});

test('a provider with no check of its own has the public half checked by another', () => {
  expect(remoteKey({}).validate()).toBe(true);
  expect(remoteKey({ numbers: { e: 4n } }).validate()).toBe(false);
});

describe('under fips=yes, a key from before', () => {
  async function earlier(group, query) {
    const libctx = createLibCtx();
    const key = Key.generate(libctx, 'EC', { group }, query);
    await libctx.load('fips');
    libctx.setDefaultProperties('fips=yes');
    return key;
  }

  test.each([undefined, 'provider=default'])(
    'made with %s is a template and is checked in the module',
    async (query) => {
      const key = await earlier('P-256', query);
      expect(key.generate().provider.name).toBe('fips');
      expect((await key.generateAsync()).provider.name).toBe('fips');
      expect(key.validate()).toBe(true);
    },
  );

  test('on a curve that is not approved is refused', async () => {
    const key = await earlier('secp256k1');
    expect(codeOf(() => key.generate())).toBe('ERR_NOT_APPROVED');
    expect(codeOf(() => key.validate())).toBe('ERR_NOT_APPROVED');
  });

  test('is exempt if it was made with "-fips"', async () => {
    const key = await earlier('secp256k1', '-fips');
    expect([key.generate().provider.name, key.validate()]).toEqual(['auto', true]);
  });
});
