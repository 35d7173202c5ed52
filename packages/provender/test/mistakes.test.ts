import * as provender from 'provender';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const { defaultLibCtx, digest, Key, readKey, Store } = provender;
const key = Key.generate(defaultLibCtx(), 'ED25519');
const pem = key.encode();

const takeAContext = Object.entries(provender).flatMap(([name, value]) =>
  ['fetch', 'fetchAsync', 'generate', 'generateAsync', 'import', 'decode', 'open', 'attach']
    .filter((method) => typeof value[method] === 'function')
    .map((method) => [`${name}.${method}`, (libctx) => value[method](libctx, 'X', {})]),
);

test.each([
  ...takeAContext,
  ['randomBytes', (libctx) => provender.randomBytes(libctx, 1)],
  ['loadConfig', (libctx) => provender.loadConfig(libctx, 'x.cnf')],
  ['applyConfig', (libctx) => provender.applyConfig(libctx, '')],
])('%s refuses what is not a context', async (_, call) => {
  for (const libctx of [null, undefined, 'SHA256']) {
    await expect(async () => call(libctx)).rejects.toMatchObject({
      code: 'ERR_INVALID_ARGUMENT',
      message: expect.stringContaining('LibCtx'),
    });
  }
});

test('a misspelt option is refused, so no key is written in the clear by mistake', () => {
  expect(() => key.encode({ pasphrase: 'secret' })).toThrow(/Did you mean "passphrase"/);
  expect(codeOf(() => key.encode({ password: 'secret' }))).toBe('ERR_PARAM_UNKNOWN');
  expect(codeOf(() => readKey(pem, { stict: true }))).toBe('ERR_PARAM_UNKNOWN');
  expect(codeOf(() => Store.attach(defaultLibCtx(), pem, { expects: 'key' }))).toBe('ERR_PARAM_UNKNOWN');
  expect(codeOf(() => Key.import(defaultLibCtx(), 'ED25519', key.export(), { select: 'public' }))).toBe(
    'ERR_PARAM_UNKNOWN',
  );
  expect(codeOf(() => readKey(pem, 'secret'))).toBe('ERR_INVALID_ARGUMENT');
});

test('readKey takes an ArrayBuffer and a parsed JWK, and says so of anything else', () => {
  const jwk = JSON.parse(new TextDecoder().decode(key.encode({ output: 'JWK' })));
  for (const input of [pem.slice().buffer, jwk, { keys: [jwk] }])
    expect(readKey(input).matches(key, 'private')).toBe(true);
  for (const input of [undefined, 7, {}, { kty: 1n }])
    expect(codeOf(() => readKey(input))).toBe('ERR_INVALID_ARGUMENT');
});

test('the default context is made anew once it has been disposed', () => {
  const before = digest('SHA256', pem);
  defaultLibCtx().dispose();
  expect(digest('SHA256', pem)).toEqual(before);
});
