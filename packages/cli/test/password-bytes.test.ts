import { createHmac, hkdfSync, pbkdf2Sync } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasTool, scratchFolder } from '../../../tools/src/testing/outside.js';
import { provender, shell } from './harness.js';

const cwd = scratchFolder();
const put = (name, contents) => writeFileSync(join(cwd, name), contents);
const keyFor = (password) => `key=${pbkdf2Sync(password, '', 1, 16, 'sha256').toString('hex').toUpperCase()}\n`;
const SHOW_KEY = 'aes-128-ecb -iter 1 -nosalt -P';

describe('a password with a NUL byte', () => {
  put('nul', 'ab\0cd\n');
  put('nul-first', '\0cd\n');
  const withRule = (flags, rule) =>
    provender(`${SHOW_KEY} ${flags}`, { cwd, stdin: 'ab\0cd\n', env: { PROVENDER_PASSWORD_NUL: rule } });

  test.each(['-pass file:nul', '-kfile nul', '-pass stdin'])(
    'from %s is read whole, or as OpenSSL does',
    async (flags) => {
      const advice = expect.stringContaining('PROVENDER_PASSWORD_NUL=stop');
      expect(await withRule(flags, undefined)).toMatchObject({ text: keyFor('ab\0cd'), stderr: advice });
      expect(await withRule(flags, 'keep')).toMatchObject({ text: keyFor('ab\0cd'), stderr: '' });
      expect(await withRule(flags, 'stop')).toMatchObject({ text: keyFor('ab'), stderr: '' });
    },
  );

  test.each([
    ['-pass file:nul-first', 'stop', 'it is empty'],
    ['-pass file:nul', 'yes', 'stop or keep'],
  ])('from %s is refused under the rule %s', async (flags, rule, message) => {
    expect(await withRule(flags, rule)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  test('is refused by passwd', async () => {
    expect(await provender('passwd -in nul', { cwd })).toMatchObject({ status: 1, text: '' });
  });
});

test('-pkeyopt_passin passes on bytes that are not UTF-8', async () => {
  const key = Buffer.of(0xe9, 0xe8);
  put('binary', key);
  const line = 'pkeyutl -kdf HKDF -kdflen 8 -pkeyopt md:sha256 -pkeyopt_passin key:file:binary';
  expect((await provender(line, { cwd })).stdout).toEqual(Buffer.from(hkdfSync('sha256', key, '', '', 8)));
});

test('run refuses a lone surrogate, which has no UTF-8', async () => {
  expect(await provender('dgst -hmac \ud800')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not UTF-8'),
  });
});

describe.skipIf(process.platform !== 'linux' || !hasTool('bash'))('arguments that are not UTF-8', () => {
  const withBytes = (script) => shell(`export BAD=$'\\xe9\\xe8'; ${script}`, { cwd });

  test.each([
    'dgst -hmac $BAD',
    'aes-128-cbc -iter 1 -k=a$BAD',
    'aes-128-cbc -iter 1 -pass env:BAD',
    'genpkey -algorithm ED25519 -aes128 -pass pass:$BAD',
    'kdf -keylen 4 -digest sha256 -kdfopt key:$BAD HKDF',
    'passwd $BAD',
    'rand -out $BAD 4',
  ])('are refused in %s', (line) => {
    const before = readdirSync(cwd);
    expect(withBytes(`provender ${line}`)).toMatchObject({
      status: 1,
      text: '',
      stderr: expect.stringContaining('not UTF-8'),
    });
    expect(readdirSync(cwd)).toEqual(before);
  });

  test('still open what was encrypted with them, with a warning', async () => {
    put('collapsed', '\ufffd\ufffd');
    await provender('aes-128-cbc -iter 1 -kfile collapsed -out old.enc', { cwd, stdin: 'hello' });
    await provender('genpkey -algorithm ED25519 -aes128 -pass file:collapsed -out old.pem', { cwd });
    const warned = { status: 0, stderr: expect.stringMatching(/warning: .* is not UTF-8/) };
    expect(withBytes('provender aes-128-cbc -d -iter 1 -k $BAD -in old.enc')).toMatchObject({
      ...warned,
      text: 'hello',
    });
    expect(withBytes('provender pkey -passin env:BAD -in old.pem')).toMatchObject(warned);
  });

  test('name the file to read', () => {
    expect(withBytes('printf abc >é$BAD; provender base64 -in=é$BAD').text).toBe('YWJj\n');
  });

  test('are told from a U+FFFD that was typed', () => {
    const mac = createHmac('sha256', '\ufffd').digest();
    expect(shell('provender dgst -binary -hmac \ufffd')).toMatchObject({ status: 0, stdout: mac });
  });
});
