import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LibCtx } from '@provender/core';
import { testVectors } from '@provender/testkit/vitest';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../tools/src/testing/outside.js';

const folder = scratchFolder();
const bin = fileURLToPath(new URL('../bin/provender-testkit.js', import.meta.url));
const testkit = (...args) =>
  spawnSync(process.execPath, [bin, ...args], { cwd: folder, encoding: 'utf8', timeout: 60_000 });

// RFC 1321 and RFC 1320, A.5.
const md5 = 'Digest = MD5\nInput = "abc"\nOutput = 900150983cd24fb0d6963f7d28e17f72\n\n';
const md4 = 'Digest = MD4\nInput = "abc"\nOutput = a448017aaf21d8525fc10ae87aa6729d\n\n';
const sum = (init, start = '') => `export function OSSL_provider_init() {
  ${start}
  const dispatch = [
    [1, () => ({ sum: 0 })],
    [2, (ctx) => { ${init} }],
    [3, (ctx, bytes) => { for (const byte of bytes) ctx.sum += byte; }],
    [4, (ctx) => Uint8Array.of(ctx.sum)],
    [6, () => {}],
    [8, (request) => { for (const wanted of request) if (wanted.key === 'size') wanted.data = 1; }],
  ];
  return { dispatch: [[1027, (_, id) => (id === 1 ? { algorithms: [{ names: 'SUM8', dispatch }] } : undefined)]] };
}`;

for (const [name, text] of Object.entries({
  'good.txt': md5 + md4,
  'bad.txt': md5 + md5.replace('72\n', '73\n'),
  'legacy.cnf': 'openssl_conf = init\n[init]\nproviders = list\n[list]\nlegacy = on\n[on]\nactivate = 1\n',
  'sound.mjs': sum('ctx.sum = 0;'),
  'broken.mjs': sum(''),
  'ticking.mjs': sum('ctx.sum = 0;', 'setInterval(() => {}, 1000);'),
})) {
  writeFileSync(join(folder, name), text);
}

const libctx = await LibCtx.create();

describe('evp', () => {
  testVectors(libctx, join(folder, 'good.txt'));

  test('gives the file, line and reason of a failure, then the totals', () => {
    const { status, stdout } = testkit('evp', 'good.txt', 'bad.txt');
    expect(stdout).toMatch(/^bad.txt:5: Digest = MD5: DIGEST_MISMATCH: .*\n2 passed, 1 failed, 1 skipped\n$/);
    expect(status).toBe(1);
  });

  test.each([
    [['--config', 'legacy.cnf'], 1],
    [['--provider', 'default', '--provider', 'legacy', '--propquery', 'provider=default'], 5],
  ])('obeys %s', (options, line) => {
    const { status, stdout } = testkit('evp', '--json', ...options, 'good.txt');
    const skips = [{ file: 'good.txt', line, reason: expect.stringMatching(/ERR_FETCH_UNSUPPORTED/) }];
    expect(JSON.parse(stdout)).toMatchObject({ passed: 1, failed: 0, skipped: 1, skips });
    expect(status).toBe(0);
  });
});

describe('check', () => {
  test('passes a sound module', () => {
    const { status, stdout } = testkit('check', 'sound.mjs');
    expect(stdout).toMatch(/Not exercised in digest SUM8: dup.*\n.*1 algorithm, \d+ checks, 0 findings\n$/);
    expect(status).toBe(0);
  });

  test.each([
    ['./broken.mjs', 'reset'],
    ['./ticking.mjs', 'teardown'],
  ])('finds the fault of %s', (module, check) => {
    const { status, stdout } = testkit('check', '--json', module);
    expect(JSON.parse(stdout).findings).toMatchObject([{ check }]);
    expect(status).toBe(1);
  });

  test('takes a name and filters', () => {
    expect(testkit('check', 'legacy', '--only', 'md*', '--skip', 'MDC2').stdout).toMatch(/^legacy: 2 algorithms/);
  });
});

test.each([
  [['evp', 'missing.txt'], /missing.txt/],
  [['evp', '--propquery', '=', 'good.txt'], /ERR_PROPERTY_SYNTAX/],
  [['check', 'nonesuch'], /ERR_PROVIDER_NOT_FOUND/],
  [['check', './sound.mjs', '--only', 'nonesuch'], /nothing that matches/],
])('%s cannot run, and exits with 2', (args, message) => {
  expect(testkit(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
