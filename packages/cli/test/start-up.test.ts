import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { cleanEnv, executable, provender, spawnProvender } from './harness.js';

const cwd = scratchFolder();
writeFileSync(join(cwd, 'file'), 'abc');
writeFileSync(
  join(cwd, 'report.cjs'),
  `process.on('exit', () => {
    const bundles = Object.keys(require.cache).filter((path) => /bundle/.test(path));
    require('node:fs').writeSync(3, bundles.map((path) => require('node:path').basename(path)).join());
  });`,
);

/** Runs the executable, and returns its output and the bundles that it required. */
function start(...args) {
  const options = { cwd, env: cleanEnv, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe', 'pipe'] };
  const { status, output } = spawnSync(process.execPath, ['-r', './report.cjs', executable, ...args], options);
  return { status, stdout: output[1], bundles: output[3] };
}

test.each(['md5', 'sha256', 'sha3-512'])('%s of a small file needs only the small bundle', (name) => {
  const stdout = expect.stringContaining(`(file)= ${createHash(name).update('abc').digest('hex')}\n`);
  expect(start('dgst', `-${name}`, 'file')).toEqual({ status: 0, stdout, bundles: 'quick-digest.cjs' });
});

test.each([
  ['completion', 'executable.cjs'],
  ['help passwd', 'executable.cjs'],
  ['-h', 'executable.cjs'],
  ['list -options prime', 'executable.cjs'],
  ['storeutl -text .', 'executable.cjs'],
  ['version', 'common.cjs'],
  ['help', 'help.cjs'],
])('%s loads only %s, and no large provider', (line, bundles) => {
  expect(start(...line.split(' '))).toMatchObject({ status: 0, bundles });
});

test('the stored list of commands is that of help', async () => {
  expect(spawnProvender('')).toEqual(await provender('help'));
});
