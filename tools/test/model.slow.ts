import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { outsideCommand } from '../src/testing/outside-tools.js';
import { checkout } from '../src/workspace/packages.js';

/** Runs `pnpm model`, which must find no difference, and returns how many sequences each provider completed. */
function compare(node, options) {
  const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  const command = ['--import', 'tsx', 'tools/src/model/main.ts', ...flags];
  const { status, stdout, stderr } = spawnSync(node, command, { cwd: checkout, encoding: 'utf8', maxBuffer: 2 ** 26 });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const UNEXERCISED = / 0(,|$)/m;

test('every provider gives the same bytes or the same code', () => {
  expect(compare(process.execPath, { seed: 2, count: 3 })).not.toMatch(UNEXERCISED);
});

test('they do so on the newest Node.js too', () => {
  expect(compare(outsideCommand('node'), { seed: 3, count: 2 })).not.toMatch(UNEXERCISED);
});

// The wasm provider gives libsodium at most 16 MiB in one call.
test.each([
  ['signature', 'ED25519', 2 ** 24, / wasm [1-9].*auto\+wasm [1-9]/],
  ['signature', 'ED25519', 2 ** 24 + 1, / wasm 0.*auto\+wasm [1-9]/],
  ['cipher', 'ChaCha20-Poly1305', 2 ** 24 + 1, / wasm [1-9].*auto\+wasm [1-9]/],
  ['mac', 'HMAC', 2 ** 24 + 1, / wasm [1-9].*auto\+wasm [1-9]/],
])('%s %s: they do so with %i bytes', (operation, algorithm, size, completed) => {
  expect(compare(process.execPath, { operation, algorithm, size, count: 2 })).toMatch(completed);
});
