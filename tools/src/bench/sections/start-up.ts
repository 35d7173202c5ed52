import { hash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { checkout } from '../../workspace/packages.js';
import { outputOf, scratchPath } from '../commands.js';
import { contender, type Row } from '../row.js';

/** The time includes finding and importing the module, its integrity check and its self-tests. */
const LOAD_FIPS = `
  import { LibCtx } from '@provender/core';
  const start = performance.now();
  const provider = await new LibCtx().load('fips');
  console.log((performance.now() - start) * 1e6, provider.name);
`;

const SHA256_ALONE = `
  import { sha256Digest } from '@provender/algorithms/digests';
  import { Digest, LibCtx } from '@provender/core';
  import { defineProvider } from '@provender/core/provider';
  const libctx = new LibCtx().addBuiltin('small', defineProvider({ name: 'small', algorithms: [sha256Digest] }));
  libctx.loadSync('small');
  console.log(Digest.fetch(libctx, 'SHA256').digest(new Uint8Array(0)).join());
`;

function runModule(source: string): string {
  return outputOf(process.execPath, ['--input-type=module', '-e', source]);
}

const fips: Row['prepare'] = async () => {
  const load = (): string[] => runModule(LOAD_FIPS).split(' ');
  return { ours: { name: 'ours', call: () => load()[1], time: () => Number(load()[0]) }, peers: [], expected: 'fips' };
};

const command: Row['prepare'] = async () => {
  const file = scratchPath('small');
  const content = new Uint8Array(1024).fill(7);
  writeFileSync(file, content);
  const args = [join(checkout, 'packages/cli/bin/provender.cjs'), 'dgst', '-sha256', file];
  return {
    ours: contender(
      'ours',
      () => outputOf(process.execPath, args),
      (line) => line.slice(-64),
    ),
    peers: [{ name: 'node -e 0', call: () => outputOf(process.execPath, ['-e', '0']), isIdle: true }],
    expected: hash('sha256', content),
  };
};

const bundle: Row['prepare'] = async () => {
  const stdin = { contents: SHA256_ALONE, resolveDir: checkout };
  const [file] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  }).outputFiles;
  const path = scratchPath('bundle.mjs');
  writeFileSync(path, file.contents);
  if (outputOf(process.execPath, [path]) !== hash('sha256', '', 'buffer').join())
    throw new Error('The bundle gives a wrong hash.');
  return { bytes: gzipSync(file.contents, { level: 9 }).length };
};

const common = { section: 'start-up', group: 'processes' };

export const startUpRows: readonly Row[] = [
  { ...common, name: 'Loading the FIPS-like provider', limit: 1, budget: 100e6, prepare: fips },
  { ...common, name: 'provender dgst -sha256, 1 KiB', limit: 2, prepare: command },
  { ...common, name: 'Browser bundle of core with SHA-256, gzipped', limit: 1, budget: 15_000, prepare: bundle },
];
