import { createPrivateKey, diffieHellman, generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { provender, spawnProvender } from './harness.js';

const cwd = scratchFolder();
const pairs = {
  ec: generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  x: generateKeyPairSync('x25519'),
  rsa: generateKeyPairSync('rsa', { modulusLength: 1024 }),
};
for (const [name, { privateKey }] of Object.entries(pairs))
  writeFileSync(join(cwd, `${name}.pem`), privateKey.export({ type: 'pkcs8', format: 'pem' }));

describe("the library's warnings", () => {
  writeFileSync(
    join(cwd, 'warner.mjs'),
    `export function OSSL_provider_init(handle, core) {
      const getLibctx = new Map(core).get(4);
      for (const _ of [1, 2]) getLibctx(handle).warn('WARN_CONFIG_IGNORED', 'first line\\n  second line');
      return { provctx: {}, dispatch: [[1027, () => undefined]] };
    }`,
  );
  const flags = '-provider ./warner.mjs -provider default';

  test.each([
    ['dgst', provender],
    ['dgst', spawnProvender],
    ['SHA2-256', provender],
  ])('are one plain line from %s: %#', async (name, run) => {
    const { status, text, stderr } = await run(`${name} ${flags}`, { cwd, stdin: 'abc' });
    expect([status, text]).toEqual([0, expect.stringContaining('= ba7816bf')]);
    expect(stderr).toBe(`provender ${name}: warning: first line second line\n`);
  });
});

test.each([
  ['pkcs8 -topk8 -nocrypt -in ec.pem', '-iter 5', '-iter has no effect with -nocrypt'],
  ['pkcs8 -nocrypt -in ec.pem', '-v2 aes128', '-v2 has no effect without -topk8'],
  ['pkcs8 -topk8 -scrypt_N 16 -passout pass:abcd -in ec.pem', '-iter 5', '-iter has no effect with scrypt'],
  [
    'pkcs8 -topk8 -scrypt_N 16 -passout pass:abcd -in ec.pem',
    '-v2prf hmacWithSHA1',
    '-v2prf has no effect with scrypt',
  ],
  [`enc -aes-128-ecb -K ${'01'.repeat(16)}`, '-iter 5', '-iter has no effect with -K'],
  ['pkey -in rsa.pem -outform PVK', '-passout pass:abcd', '-passout has no effect without a cipher'],
  ['pkcs12 -export -nocerts -in ec.pem -iter 5 -passout pass:a -nomac', '-macalg SHA512', '-macalg has no effect'],
  ['pkcs12 -export -nocerts -in ec.pem -iter 5 -passout pass:a', '-pbmac1_pbkdf2_md SHA512', 'without -pbmac1_pbkdf2'],
  ['pkcs8 -topk8 -outform OpenSSH -passout pass:abcd -in ec.pem', '-noiter', '-noiter has no effect with OpenSSH'],
  [
    'pkeyutl -encrypt -inkey rsa.pem -pkeyopt rsa_padding_mode:pkcs1',
    '-pkeyopt rsa_oaep_md:sha256',
    'unless the padding',
  ],
  [
    'version -provider default -provparam ml-kem.output_formats=seed-only',
    '-provparam colour=blue',
    '"colour" has no effect',
  ],
  ['version -provider default -provider base', '-provparam colour=blue', '"colour" has no effect'],
  [
    'pkcs12 -export -nocerts -in ec.pem -iter 5 -passout pass:a',
    '-CAfile ec.pem',
    '-CAfile has no effect without -chain',
  ],
  ['passwd -stdin', '-salt 123456789', '-salt is cut to 8 bytes'],
  ['crl2pkcs7 -nocrl', '-certfile ec.pem', 'holds no certificate'],
  ['pkeyutl -derive -inkey x.pem -peerkey x.pem', '-kdflen 16', '-kdflen has no effect'],
])('%s warns only of %s', async (line, unused, warning) => {
  expect(await provender(line, { cwd })).toMatchObject({ status: 0, stderr: '' });
  const { status, stderr } = await provender(`${line} ${unused}`, { cwd });
  expect([status, stderr.trim().split('\n')]).toEqual([0, [expect.stringContaining(warning)]]);
});

test.each([
  ['pkcs8 -topk8 -outform OpenSSH -passout pass:abcd -in ec.pem -iter 5000000', '-iter cannot be used with OpenSSH'],
  ['pkcs8 -topk8 -outform OpenSSH -passout pass:abcd -in ec.pem -saltlen 32', '-saltlen cannot be used with OpenSSH'],
  ['pkeyutl -encrypt -inkey rsa.pem -pkeyopt rsa_oaep_md:sha256', 'oaep'],
])('%s is refused, since the result would be weaker than was asked for', async (line, message) => {
  expect(await provender(line, { cwd })).toMatchObject({
    status: 1,
    text: '',
    stderr: expect.stringContaining(message),
  });
});

test('pkcs8 writes the key that was asked for, though it warns', async () => {
  const { text } = await provender('pkcs8 -topk8 -scrypt_N 16 -iter 5 -passout pass:abcd -in ec.pem', { cwd });
  expect(createPrivateKey({ key: text, passphrase: 'abcd' }).equals(pairs.ec.privateKey)).toBe(true);
});

test.each([
  [16, 16],
  [64, 32],
])('-kdflen %i cuts an ECDH secret to %i bytes, as in OpenSSL', async (asked, length) => {
  const { stdout, stderr } = await provender(`pkeyutl -derive -inkey ec.pem -peerkey ec.pem -kdflen ${asked}`, { cwd });
  expect([stdout, stderr]).toEqual([diffieHellman(pairs.ec).subarray(0, length), '']);
});

test('run warns its caller of a misspelt option, once', async () => {
  const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  try {
    for (let time = 0; time < 2; time++)
      expect(await provender('version', { sdtin: '' })).toMatchObject({ status: 0, stderr: '' });
    expect(emitWarning.mock.calls).toEqual([
      [expect.stringContaining('Did you mean "stdin"?'), expect.objectContaining({ code: 'WARN_OPTION_IGNORED' })],
    ]);
  } finally {
    emitWarning.mockRestore();
  }
});
