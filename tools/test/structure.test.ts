import { expect, test } from 'vitest';
import { violations } from '../src/structure/rules.js';
import { importsOf, readSources } from '../src/structure/sources.js';
import { publishablePackages } from '../src/workspace/packages.js';

test.each(publishablePackages().map((entry) => [entry.manifest.name, entry]))(
  '%s keeps the import rules',
  (_, entry) => {
    const sources = readSources(entry);
    expect(sources.size).toBeGreaterThan(0);
    expect(violations(entry.manifest, sources)).toEqual([]);
  },
);

const peer = { peerDependencies: { '@provender/core': '*' } };

test.each([
  [
    'core',
    { devDependencies: { '@provender/provider-default': '*' } },
    { 'a.ts': "import { a } from '@provender/provider-default';" },
    /may not use provider-default/,
  ],
  ['core', { dependencies: { 'left-pad': '*' } }, {}, /no dependencies/],
  ['provider-x', { ...peer, dependencies: { '@provender/provider-legacy': '*' } }, {}, /may not use provider-legacy/],
  ['provider-x', { dependencies: { '@provender/core': '*' } }, {}, /as a peer/],
  ['provider-x', peer, { 'a.ts': "const a = await import('@noble/hashes/sha2.js');" }, /does not name/],
  ['asn1', {}, { 'a.ts': "import {\n  a,\n} from 'node:fs';" }, /imports node:fs/],
  ['asn1', {}, { 'a.ts': "export * from './b.js';", 'b.ts': "import './a.js';" }, /a.ts -> b.ts -> a.ts/],
  [
    'asn1',
    {},
    { 'x/a.ts': "import { b } from '../y/b.js';", 'y/c.ts': "import { d } from '../x/d.js';" },
    /x\/ -> y\/ -> x\//,
  ],
])('a fault in %s is found: %#', (name, fields, files, expected) => {
  const sources = new Map(Object.entries(files).map(([file, text]) => [file, importsOf(file, text)]));
  expect(violations({ name: `@provender/${name}`, ...fields }, sources)).toEqual([expect.stringMatching(expected)]);
});
