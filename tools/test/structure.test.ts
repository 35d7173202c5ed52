import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { importCycles } from '../src/structure/cycles.js';
import { ALLOWED_TYPE_IMPORTS, violations } from '../src/structure/rules.js';
import { importsOf, readSources } from '../src/structure/sources.js';
import { checkout, publishablePackages } from '../src/workspace/packages.js';

test.each(publishablePackages().map((entry) => [entry.manifest.name, entry]))(
  '%s keeps the import rules',
  (name, entry) => {
    const sources = readSources(entry);
    expect(sources.size).toBeGreaterThan(0);
    expect(violations(entry.manifest, sources, ALLOWED_TYPE_IMPORTS[name])).toEqual([]);
  },
);

test.each(['tools', 'examples/key-page'])('%s has no circle either', (path) => {
  const sources = readSources({ folder: join(checkout, path), manifest: { name: path } });
  expect(sources.size).toBeGreaterThan(0);
  expect(importCycles(sources)).toEqual([]);
});

/** The violations of a made-up package. */
function check(name, fields, files, allowed) {
  const manifest = { name: `@provender/${name}`, ...fields };
  const sources = new Map(Object.entries(files).map(([file, text]) => [file, importsOf(manifest, file, text)]));
  return violations(manifest, sources, allowed);
}

const peer = { peerDependencies: { '@provender/core': '*' } };

test.each([
  [
    'core',
    { devDependencies: { '@provender/provider-default': '*' } },
    { 'a.ts': "import { a } from '@provender/provider-default';" },
    /may not use provider-default/,
  ],
  ['create-provider', { dependencies: { 'left-pad': '*' } }, {}, /no dependencies/],
  ['provider-x', { ...peer, dependencies: { '@provender/provider-legacy': '*' } }, {}, /may not use provider-legacy/],
  ['provider-x', { dependencies: { '@provender/core': '*' } }, {}, /as a peer/],
  ['provider-x', peer, { 'a.ts': "const a = await import('@noble/hashes/sha2.js');" }, /does not name/],
  ['asn1', {}, { 'a.ts': "import {\n  a,\n} from 'node:fs';" }, /imports node:fs/],
  ['asn1', {}, { 'a.ts': "import '#absent';" }, /imports #absent/],
  ['asn1', {}, { 'a.ts': "import '../../core/src/index.js';" }, /not a source file/],
  ['rules', { dependencies: { '@noble/hashes': '*' } }, {}, /may not use @noble\/hashes/],
  [
    'rules',
    { devDependencies: { '@noble/curves': '*' } },
    { 'a.ts': "import type { A } from '@noble/curves/utils.js';" },
    /may not use @noble\/curves/,
  ],
  ['rules', { dependencies: { '@provender/algorithms': '*' } }, {}, /may not use algorithms/],
  ['rules', {}, { 'a.ts': "const a = () => import('node:crypto');" }, /imports node:crypto/],
  ['rules', {}, { 'a.ts': "import 'crypto';" }, /imports crypto$/],
  ['rules', { imports: { '#a': { node: 'node:crypto' } } }, { 'a.ts': "import '#a';" }, /imports node:crypto/],
])('a fault in %s is found: %#', (name, fields, files, expected) => {
  expect(check(name, fields, files)).toEqual([expect.stringMatching(expected)]);
});

const circle = (entries) => [expect.stringContaining(`circle: ${entries} (`)];

describe.each([
  "import { b } from 'TARGET';",
  "import 'TARGET';",
  "import type { B } from 'TARGET';",
  "import { type B } from 'TARGET';",
  "export * from 'TARGET';",
  "export * as b from 'TARGET';",
  "export { b } from 'TARGET';",
  "export type { B } from 'TARGET';",
  "export const load = async () => (await import('TARGET')).b;",
  'export const load = () =>\n  import(\n    `TARGET`\n  );',
  "export type A = Promise<import('TARGET').B[]>;",
  "export let a: typeof import('TARGET');",
])('%s', (statement) => {
  const to = (target) => statement.replace('TARGET', target);

  test('closes a circle of files', () => {
    expect(check('asn1', {}, { 'a.ts': to('./b.js'), 'b.ts': "import './a.js';" })).toEqual(
      circle('a.ts -> b.ts -> a.ts'),
    );
    expect(check('asn1', {}, { 'a.ts': to('./b.js'), 'b.ts': '' })).toEqual([]);
  });

  test.each(['', 'p/', 'p/q/'])('closes a circle of folders in "%s", though no file is in one', (parent) => {
    const files = {
      [`${parent}x/a.ts`]: to('../y/deep/b.js'),
      [`${parent}y/deep/b.ts`]: '',
      [`${parent}y/c.ts`]: "import '../x/deep/d.js';",
      [`${parent}x/deep/d.ts`]: '',
    };
    expect(check('asn1', {}, files)).toEqual(circle(`${parent}x/ -> ${parent}y/ -> ${parent}x/`));
  });
});

test.each(['types', 'browser', 'node', 'default'])('a # import closes a circle under the condition %s', (condition) => {
  const conditions = {
    types: './dist/low/types.d.ts',
    browser: './dist/low/browser.js',
    node: { import: './dist/low/node.js' },
    default: './dist/low/default.js',
  };
  const files = Object.fromEntries(Object.keys(conditions).map((name) => [`low/${name}.ts`, '']));
  const fields = { imports: { '#low': conditions } };
  files['high/a.ts'] = "import '#low';";
  expect(check('asn1', fields, files)).toEqual([]);
  files[`low/${condition}.ts`] = "import '../high/a.js';";
  expect(check('asn1', fields, files)).toEqual(circle('low/ -> high/ -> low/'));
});

test("an import of the package's own name closes a circle", () => {
  const files = { 'x/index.ts': "import '@provender/rules/y';", 'y/index.ts': "import '../x/index.js';" };
  expect(check('rules', { exports: { './*': './dist/*/index.js' } }, files)).toEqual(circle('x/ -> y/ -> x/'));
});

test('a circle may pass through a file beside a folder', () => {
  const files = { 'x/a.ts': "import '../b.js';", 'b.ts': "import './x/c.js';", 'x/c.ts': '' };
  expect(check('asn1', {}, files)).toEqual(circle('x/ -> b.ts -> x/'));
});

test('an import in a comment or a string is none', () => {
  const text = "/** @example\nimport './a.js';\n*/\nexport const b = `\nimport './a.js';\n`;";
  expect(check('asn1', {}, { 'a.ts': "import './b.js';", 'b.ts': text })).toEqual([]);
});

describe('an allowance', () => {
  const allow = (from, to) => [{ from, to, reason: 'a test' }];
  const unused = expect.stringContaining('the allowance for');
  const pair = (statement) => ({ 'x/a.ts': statement, 'x/b.ts': "import './a.js';" });

  test('lets a type import close a circle of files', () => {
    expect(check('asn1', {}, pair("import type { B } from './b.js';"), allow('x/a.ts', 'x/b.ts'))).toEqual([]);
  });

  test.each(["import { b } from './b.js';", "import { type B } from './b.js';", "import('./b.js');"])(
    'does not cover %s',
    (statement) => {
      expect(check('asn1', {}, pair(statement), allow('x/a.ts', 'x/b.ts'))).toEqual([
        ...circle('x/a.ts -> x/b.ts -> x/a.ts'),
        unused,
      ]);
    },
  );

  test.each([allow('x/a.ts', 'y/b.ts'), allow('x/', 'y/')])('does not cover folders: $from', (allowance) => {
    const files = { 'x/a.ts': "import type { B } from '../y/b.js';", 'y/b.ts': "import '../x/a.js';" };
    expect(check('asn1', {}, files, [allowance])).toEqual([...circle('x/ -> y/ -> x/'), unused]);
  });

  test('is reported once the circle is gone', () => {
    const files = { 'a.ts': "import type { B } from './b.js';", 'b.ts': '' };
    expect(check('asn1', {}, files, allow('a.ts', 'b.ts'))).toEqual([unused]);
  });
});
