import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { algorithmsPage } from '../src/docs/algorithm-tables.js';
import { checkout, publishablePackages } from '../src/workspace/packages.js';

const read = (path) => readFileSync(join(checkout, path), 'utf8').replaceAll('\r\n', '\n');

test('docs/algorithms.md is what `pnpm docs:algorithms` writes', async () => {
  const unpadded = (page) => page.replace(/ *\| */g, '|').replace(/-{3,}/g, '---');
  expect(unpadded(read('docs/algorithms.md'))).toBe(unpadded(await algorithmsPage()));
});

test('docs/errors.md has exactly the codes that the source raises', () => {
  // The adapter raises Node.js's own codes, and the scaffold's are its template's.
  const folders = publishablePackages()
    .filter(({ manifest }) => !/node-crypto|create-provider/.test(manifest.name))
    .map(({ folder }) => join(folder, 'src'));
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => readFileSync(join(folder, file), 'utf8')),
  );
  const codes = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();
  // A code that is only compared with, such as one of Node.js's, is not raised.
  const raised = codes(sources.join(''), /(?<![!=]== )'(ERR_[A-Z_]+[A-Z])'/g);
  expect(codes(read('docs/errors.md'), /`(ERR_[A-Z_]+)`/g)).toEqual(raised);
});
