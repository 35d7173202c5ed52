import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { outsideCommand } from '../src/testing/outside-tools.js';
import { checkout } from '../src/workspace/packages.js';

/** Runs `pnpm model`, which exits with 0 only if sequences ran and none differed. */
function expectAgreement(node, ...args) {
  const command = ['--import', 'tsx', 'tools/src/model/main.ts', ...args];
  const { status, stdout, stderr } = spawnSync(node, command, { cwd: checkout, encoding: 'utf8', maxBuffer: 2 ** 26 });
  expect(status, stdout + stderr).toBe(0);
}

test('every provider gives the same bytes or the same code', () => {
  expectAgreement(process.execPath, '--seed', '2', '--count', '4');
});

test('they do so on the newest Node.js too', () => {
  expectAgreement(outsideCommand('node'), '--seed', '3', '--count', '2');
});

test.each([
  ['signature', 'ED25519', '4'],
  ['cipher', 'ChaCha20-Poly1305', '2'],
  ['cipher', 'AES-128-XTS', '2'],
])('%s %s: they do so on both sides of 16 MiB', (operation, algorithm, count) => {
  expectAgreement(process.execPath, '--huge', '--operation', operation, '--algorithm', algorithm, '--count', count);
});
