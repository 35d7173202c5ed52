import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesMissing, packageReport } from '../src/api/reports.js';
import { scratchFolder } from '../src/testing/outside.js';
import { checkout } from '../src/workspace/packages.js';

const folder = scratchFolder();

const SAMPLE = `interface Options {
    readonly rounds?: number;
}
declare class Base {
    inherited(): void;
}
/** A comment. */
export declare class Box extends Base {
    #private;
    open(key: string, options?: Options): {
        lid: boolean;
    };
}
export type Code = 'ERR_A' | 'ERR_B';
export declare function pack(box: Box): string;
export declare function pack(boxes: Box[]): string[];
export declare const unlisted: number;
`;

function reportOf(text) {
  writeFileSync(join(folder, 'index.d.ts'), "export { Box, type Code, pack as wrap } from './box.js';\n");
  writeFileSync(join(folder, 'box.d.ts'), text);
  const manifest = { name: 'sample', version: '1.0.0', exports: { '.': { types: './index.d.ts' } } };
  return new Map([['sample', packageReport({ folder, manifest })]]);
}

const lostBy = (from, to) => linesMissing(reportOf(SAMPLE), reportOf(SAMPLE.replace(from, to)));

test.each([
  ['a changed argument', 'key: string', 'key: number', 'Box :: open(key: string'],
  ['a changed nested type', 'lid: boolean', 'lid?: boolean', 'lid: boolean'],
  [
    'a removed member of a type that is not exported',
    '    readonly rounds?: number;\n',
    '',
    'Options :: readonly rounds',
  ],
  ['a removed inherited method', '    inherited(): void;\n', '', 'Base :: inherited'],
  ['a removed overload', /.*boxes.*\n/, '', 'pack(boxes'],
  ['a removed code', " | 'ERR_B'", '', 'ERR_B'],
])('%s is caught', (_, from, to, line) => {
  expect(lostBy(from, to)).toEqual([expect.stringContaining(line)]);
});

test.each([
  ['a new method', '#private;', '#private;\n    close(): void;'],
  ['a new code', "'ERR_B'", "'ERR_B' | 'ERR_C'"],
  ['another comment', 'A comment', 'Other words'],
  ['a change to what users cannot reach', 'unlisted: number', 'unlisted: string'],
])('%s is allowed', (_, from, to) => {
  expect(lostBy(from, to)).toEqual([]);
});

test('the check passes after an update, and fails for a changed dispatch ID or a package that has gone', () => {
  const api = (verb) =>
    spawnSync(process.execPath, ['--import=tsx', 'tools/src/api/main.ts', verb, folder], {
      cwd: checkout,
      encoding: 'utf8',
    });
  expect([api('update').status, api('check').status]).toEqual([0, 0]);
  const ids = join(folder, 'dispatch-ids.txt');
  writeFileSync(ids, readFileSync(ids, 'utf8').replace('OperationIds.digest = 1', 'OperationIds.digest = 99'));
  writeFileSync(join(folder, 'gone.txt'), 'gone exports thing\n');
  const { status, stderr } = api('check');
  expect(status).toBe(1);
  expect(stderr).toContain('- dispatch-ids.txt: OperationIds.digest = 99\n- gone.txt: gone exports thing');
});
