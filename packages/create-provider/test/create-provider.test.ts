import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { checkout, publishablePackages, readManifest } from '../../../tools/src/workspace/packages.js';

const bin = fileURLToPath(new URL('../bin/create-provider.js', import.meta.url));
const scratch = scratchFolder();
const newFolder = () => mkdtempSync(join(scratch, 'folder-'));
const create = (cwd, ...args) => spawnSync(process.execPath, [bin, ...args], { cwd, encoding: 'utf8' });

test.each(['acme-2', 'provender-provider-acme-2'])('%s gives a package with core as its peer', (name) => {
  const cwd = newFolder();
  expect(create(cwd, name).status).toBe(0);
  const manifest = readManifest(join(cwd, 'provender-provider-acme-2'));
  expect(manifest.name).toBe('provender-provider-acme-2');
  expect(manifest.peerDependencies).toEqual({ '@provender/core': '>=0.1.0 <1.0.0' });
  const { typescript, vitest } = readManifest(checkout).devDependencies;
  expect(manifest.devDependencies).toMatchObject({ typescript, vitest });
});

const ownProviders = publishablePackages().flatMap(({ manifest }) => /\/provider-(.*)/.exec(manifest.name)?.[1] ?? []);

test.each([
  ...['', '../up', 'Acme', "a'b", '2fa', 'a--b', 'a\n'].map((name) => [[name], 'cannot name a provider']),
  ...ownProviders.map((name) => [[name], 'own providers']),
  [['a'.repeat(196)], 'at most 195'],
  [[], 'Usage'],
  [['a', 'b', 'c'], 'Usage'],
  [['a', '--force'], '--force'],
  [['a', '--description', 'two\nlines'], 'one line'],
])('%j is refused, and nothing is written', (args, message) => {
  const cwd = newFolder();
  const { status, stderr } = create(cwd, ...args);
  expect([status, readdirSync(cwd)]).toEqual([1, []]);
  expect(stderr).toContain(message);
});

test('a description stays text', () => {
  const cwd = newFolder();
  const description = '1. ", "scripts": {} <b>`$&`</b> [a](b) */ \\';
  expect(create(cwd, 'acme', '.', '--description', description).status).toBe(0);
  expect(readManifest(cwd).description).toBe(description);
  expect(readFileSync(join(cwd, 'README.md'), 'utf8').split('\n')[2]).toBe(
    '1\\. ", "scripts": {} \\<b\\>\\`\\$\\&\\`\\</b\\> \\[a\\](b) \\*/ \\\\',
  );
});

test('a file that is in the way is kept, and nothing else is written', () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'test'));
  writeFileSync(join(cwd, 'test/tsconfig.json'), 'mine');
  const { status, stderr } = create(cwd, 'acme', '.');
  expect([status, readdirSync(cwd), readFileSync(join(cwd, 'test/tsconfig.json'), 'utf8')]).toEqual([
    1,
    ['test'],
    'mine',
  ]);
  expect(stderr).toContain('already has test/tsconfig.json');
});

test.each([
  ['src', '.'],
  ['README.md', 'absent'],
])('nothing is written through a link called %s', (link, target) => {
  const [cwd, elsewhere] = [newFolder(), newFolder()];
  symlinkSync(join(elsewhere, target), join(cwd, link), 'junction');
  expect([create(cwd, 'acme', '.').status, readdirSync(cwd), readdirSync(elsewhere)]).toEqual([1, [link], []]);
});
