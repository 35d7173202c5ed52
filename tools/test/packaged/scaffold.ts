import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isOurs, readManifest } from '../../src/workspace/packages.js';
import { inFolder, installWithNpm, lazily, newProject, runModule, tarballOf, writeFiles } from './sandbox.js';

const scaffolded = lazily(() => {
  const project = installWithNpm(['@provender/create-provider']);
  const parent = newProject();
  inFolder(parent, join(project, 'node_modules/.bin/create-provider'), ['acme-hash']);
  const folder = join(parent, 'provender-provider-acme-hash');
  const needs = Object.entries(readManifest(folder).devDependencies);
  // Outside packages are cached first, so that the install that names our packages can run offline.
  const devDependencies = Object.fromEntries(needs.filter(([name]) => !isOurs(name)));
  inFolder(newProject({ devDependencies }), 'npm', ['install', '--ignore-scripts']);
  const ours = needs.flatMap(([name]) => (isOurs(name) ? tarballOf(name) : []));
  inFolder(folder, 'npm', ['install', '--offline', '--no-save', ...ours]);
  return folder;
});

// A key type with no type arguments, as in the guide. If its type were inferred as `any`, the expected error would not
// occur.
const KEY_TYPE = `import { defineKeyManager, param, required } from '@provender/core/provider';
interface MyKey { pub: Uint8Array }
export const keys = defineKeyManager({
  names: ['MINE'],
  keyParams: { pub: param.bytes(), size: param.uint() },
  generationParams: { bits: param.uint() },
  has: (key: MyKey, selection) => key.pub.length > selection,
  generate: ({ bits = 8 }) => ({ pub: new Uint8Array(bits / 8) }),
  import: (values) => ({ pub: required(values, 'pub').subarray(values.size) }),
  export: (key) => ({ pub: key.pub }),
  // @ts-expect-error
  destroy: (key) => key.absent,
});
`;

export function testScaffold() {
  test('it builds, and passes its own tests and the conformance kit', () => {
    const folder = writeFiles(scaffolded(), { 'test/key-type.ts': KEY_TYPE });
    expect(inFolder(folder, 'npm', ['test'])).toMatch(/Tests +3 passed/);
    expect(inFolder(folder, 'npm', ['run', 'check'])).toMatch(/1 algorithm, \d+ checks, 0 findings/);
  });

  test('packed and installed elsewhere, it loads by its short name, as its README shows', () => {
    const folder = scaffolded();
    inFolder(folder, 'npm', ['pack']);
    const application = newProject();
    const packed = join(folder, 'provender-provider-acme-hash-0.1.0.tgz');
    inFolder(application, 'npm', ['install', '--offline', tarballOf('@provender/core'), packed]);
    const [, sample] = /```js\n(.*?)```/s.exec(readFileSync(join(folder, 'README.md'), 'utf8'));
    expect(sample).toContain("libctx.load('acme-hash')");
    expect(runModule(application, sample)).toContain('191, 156, 249, 104');
  });
}
