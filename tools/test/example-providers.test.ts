import { createHmac, createPublicKey, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { Cipher, Digest, Key, LibCtx, Mac, Store } from '@provender/core';
import { expect, onTestFinished, test } from 'vitest';
import { startMockService } from '../../examples/providers/mock-service.js';
import { scratchFolder } from '../src/testing/outside.js';
import { checkout } from '../src/workspace/packages.js';

const scratch = scratchFolder();
const pathOf = (name) => join(checkout, 'examples/providers', `${name}.js`);
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const failure = (code) => expect.objectContaining({ code });
const message = Buffer.from('a message');

async function contextWith(name, params = {}) {
  const libctx = new LibCtx();
  onTestFinished(() => libctx.dispose());
  await libctx.load(pathOf(name), { params });
  await libctx.load('default');
  await libctx.load('encoder');
  return libctx;
}

test.each([
  ['adler32', 20],
  ['xtea', 50],
])('%s has at most %i lines', (name, most) => {
  expect(readFileSync(pathOf(name), 'utf8').trimEnd().split('\n').length).toBeLessThanOrEqual(most);
});

test("ADLER-32 is the checksum that ends zlib's output", async () => {
  const bytes = Buffer.alloc(10_000, message);
  const digest = Digest.fetch(await contextWith('adler32'), 'ADLER-32');
  expect(hex(digest.digest(bytes))).toBe(hex(deflateSync(bytes).subarray(-4)));
});

test('XTEA-CTR gives a known answer, and heeds and checks its param', async () => {
  const cipher = Cipher.fetch(await contextWith('xtea'), 'XTEA-CTR');
  const key = Uint8Array.from({ length: 16 }, (_, index) => index);
  const keystream = (params) => hex(cipher.encrypt(key, Buffer.from('ABCDEFGH'), new Uint8Array(8), params));
  expect([keystream({}), keystream({ cycles: 32 })]).toEqual(['497df3d072612cb5', '497df3d072612cb5']);
  expect(keystream({ cycles: 64 })).not.toBe(keystream({}));
  expect(() => keystream({ cycles: 1 })).toThrow(failure('ERR_PARAM_INVALID'));
  expect(() => keystream({ cycle: 32 })).toThrow(failure('ERR_PARAM_UNKNOWN'));
});

test.each(['ED25519', 'X25519'])('a key line of %s is detected, and a broken one is refused', async (type) => {
  const libctx = await contextWith('key-line');
  const key = Key.generate(libctx, type);
  for (const selection of ['private', 'public']) {
    const line = key.encode({ output: 'LINE', selection });
    expect(Key.decode(libctx, line).encode()).toEqual(key.encode({ selection }));
    expect(() => Key.decode(libctx, line.subarray(0, -3))).toThrow(failure('ERR_FORMAT_INVALID'));
  }
  expect(() => key.encode({ output: 'LINE', passphrase: 'secret' })).toThrow(failure('ERR_UNSUPPORTED'));
});

test('a remote key signs, is found again by its URI, and never leaves', async () => {
  const libctx = await contextWith('remote-signer');
  const made = await Key.generateAsync(libctx, 'ED25519', {}, 'provider=remote');
  const { key } = await (await Store.openAsync(libctx, made.reference())).loadAsync();
  const signature = await key.signAsync(message);
  const pem = Buffer.from(await made.encodeAsync({ selection: 'public' }));
  expect(verify(null, message, createPublicKey(pem), signature)).toBe(true);
  expect(await key.verifyAsync(message, signature)).toBe(true);
  expect(() => key.sign(message)).toThrow(failure('ERR_ASYNC_ONLY'));
  await expect(key.encodeAsync({ selection: 'private' })).rejects.toEqual(failure('ERR_KEY_NOT_EXPORTABLE'));
  await expect(Store.openAsync(libctx, 'remote:absent')).rejects.toEqual(failure('ERR_PROVIDER_FAILED'));
  expect((await Key.generateAsync(libctx, 'ED25519')).provider.name).toBe('default');
});

test('a signing service that has stopped is an error with its own code', async () => {
  const service = await startMockService();
  const libctx = await contextWith('remote-signer', { url: service.url });
  const key = await Key.generateAsync(libctx, 'ED25519', {}, 'provider=remote');
  service.close();
  await expect(key.signAsync(message)).rejects.toEqual(failure('ERR_IO'));
});

test('the audit log tells of each use, holds no data, and obeys the query', async () => {
  const file = join(scratch, 'audit.log');
  const libctx = await contextWith('audit-log', { file });
  const tag = Mac.fetch(libctx, 'HMAC').compute(message, message, { digest: 'SHA256' });
  expect(hex(tag)).toBe(createHmac('sha256', message).update(message).digest('hex'));
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
    time: expect.any(String),
    operation: Mac.operation.name,
    algorithm: 'HMAC',
    provider: 'default',
    call: expect.stringMatching(/^(init|compute)$/),
  });
  expect(() => Digest.fetch(libctx, 'SHA256', 'provider!=default')).toThrow(failure('ERR_FETCH_UNSUPPORTED'));
});
