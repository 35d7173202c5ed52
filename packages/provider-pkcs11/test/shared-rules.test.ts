import crypto from 'node:crypto';
import { createLibCtx, Key, Store } from 'provender';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { directly, hasSoftHsm, importKey, makeTokens, modulePath, PIN, refuseSessionObjects } from './softhsm.js';

const folder = scratchFolder();
const message = Uint8Array.of(1, 2, 3);

describe.skipIf(!hasSoftHsm())('on SoftHSM2', () => {
  const libctx = createLibCtx();
  const warnings = [];
  const open = (label) => [...Store.open(libctx, `pkcs11:token=main;object=${label};type=private`)][0].key;
  const generate = (type, params) =>
    Key.generate(libctx, type, { uri: 'pkcs11:token=main', ...params }, 'provider=pkcs11');
  let quirk: { isOn: boolean };

  beforeAll(async () => {
    makeTokens(folder, ['main']);
    const ec = () => crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
    importKey(folder, 'main', crypto.generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey, 'rsa', '01');
    importKey(folder, 'main', ec(), 'first', '02');
    importKey(folder, 'main', ec(), 'second', '03', '--no-public-key');
    quirk = refuseSessionObjects();
    libctx.hooks.warning = ({ message: text }) => warnings.push(text);
    await libctx.load('pkcs11', { params: { 'module-path': modulePath, pin: PIN, 'default-tokn': 'pkcs11:' } });
  });
  afterAll(() => libctx.dispose());

  test('a misspelt setting draws a warning', () => {
    expect(warnings).toEqual([expect.stringContaining('default-tokn')]);
  });

  test('RSA takes a late padding, and has the params of the default provider', () => {
    const key = open('rsa');
    const pss = { 'pad-mode': 'pss' };
    const ctx = key.newSignatureCtx('sign').update(message);
    expect(key.verify(message, ctx.setParams(pss).sign(), pss)).toBe(true);
    const software = Key.import(libctx, 'RSA', key.export('public'), { query: 'provider=default' });
    expect(key.newSignatureCtx('verify').getParams()).toEqual(software.newSignatureCtx('verify').getParams());
    expect(codeOf(() => key.encrypt(message, { digest: 'SHA256' }))).toBe('ERR_PARAM_INVALID');
  });

  test('WebCrypto still works after the token has refused a ciphertext', async () => {
    const secret = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, false, ['encrypt']);
    expect(codeOf(() => open('rsa').decrypt(new Uint8Array(128).fill(1), { 'pad-mode': 'oaep' }))).toBe(
      'ERR_DECRYPT_FAILED',
    );
    const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv: new Uint8Array(12) }, secret, message);
    expect(sealed.byteLength).toBe(19);
  });

  test("validate notices a public key that only shares the private key's id", () => {
    expect([open('rsa').validate(), open('first').validate()]).toEqual([true, true]);
    expect(open('rsa').publicKey().validate({ selection: 'private' })).toBe(false);
    const { cryptoki, constants, template, inSession } = directly('main');
    inSession((session) => {
      cryptoki.C_FindObjectsInit(session, template({ CLASS: constants.CKO_PUBLIC_KEY, LABEL: 'first' }));
      const [handle] = cryptoki.C_FindObjects(session, 1);
      cryptoki.C_FindObjectsFinal(session);
      cryptoki.C_SetAttributeValue(session, handle, template({ LABEL: 'second', ID: Buffer.of(3) }));
    });
    expect([open('second').validate({ quick: true }), open('second').validate()]).toEqual([true, false]);
  });

  test('an exported EC public key can be imported', () => {
    const values = Key.generate(libctx, 'EC', { group: 'P-256' }).export('public');
    expect(Key.import(libctx, 'EC', values, { query: 'provider=pkcs11' }).export('public')).toEqual(values);
  });

  test('a token with no session objects asks for a label or an id', () => {
    quirk.isOn = true;
    expect(codeOf(() => generate('EC', { group: 'P-256' }))).toBe('ERR_PARAM_MISSING');
    expect(generate('EC', { group: 'P-256', label: 'stored' }).has('private')).toBe(true);
    quirk.isOn = false;
  });

  test('deleting with "expect" leaves the other kinds of object', () => {
    const uri = 'pkcs11:token=main;object=rsa';
    expect(codeOf(() => Store.delete(libctx, uri, { expect: 'certificate' }))).toBe('ERR_OBJECT_NOT_FOUND');
    Store.delete(libctx, uri, { expect: 'public' });
    expect([...Store.open(libctx, uri)].map(({ key }) => key.has('private'))).toEqual([true]);
  });
});
