// Runs every `@example` of the packages' TSDoc against the built packages, each in its own process and empty folder.
//
// An example is a complete program in a `js` fence, with its own imports. It must exit with status 0 and cause no
// warning. A statement that ends in `// => VALUE`, where VALUE is a JavaScript expression, must have that value.
import { mkdtempSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allExamples, examplesOf, withAssertions } from '../src/testing/examples.js';
import { scratchFolder } from '../src/testing/outside.js';
import { runModule } from '../src/testing/run-sample.js';
import { checkout } from '../src/workspace/packages.js';

const scratch = scratchFolder();
symlinkSync(join(checkout, 'node_modules'), join(scratch, 'node_modules'), 'junction');

async function failureOf(code) {
  const { failure, stderr } = await runModule(withAssertions(code), mkdtempSync(join(scratch, 'example-')));
  return failure ?? (/\bWARN_[A-Z]/.test(stderr) ? stderr : undefined);
}

for (const { file, line, programs, problem } of allExamples()) {
  test.concurrent(`${file}:${line}`, async () => {
    expect(problem).toBeUndefined();
    for (const code of programs) expect(await failureOf(code)).toBeUndefined();
  });
}

describe.concurrent('the runner', () => {
  test('finds each example, and objects to one that it cannot run', () => {
    const source = [
      'class A {',
      '  /**',
      '   * @example A title',
      '   * ```js',
      '   * if (a)',
      '   *   b();',
      '   * ```',
      '   * @example',
      '   * unfenced();',
      '   * @example',
      '   * ```ts',
      '   * typed();',
      '   * ```',
      '   */',
      '  /** @example inline() */',
      '}',
    ].join('\n');
    const problem = expect.stringContaining('js fence');
    expect(examplesOf(source)).toEqual([
      { line: 3, programs: ['if (a)\n  b();\n'], problem: undefined },
      { line: 8, programs: [], problem },
      { line: 10, programs: ['typed();\n'], problem },
      { line: 15, programs: [], problem },
    ]);
  });

  test('passes an example whose values are right', async () => {
    const code = `import { readdirSync } from 'node:fs';
      import { digest } from 'provender';
      const hash = digest('SHA256', new Uint8Array()); /* é */
      const first = hash.slice(0, 2); // => Uint8Array.of(0xe3, 0xb0)
      console.log(first.length); // => 2
      await Promise.resolve(
        readdirSync('.'),
      ); // => []
      try { digest('absent', hash); } catch (error) {
        error.code; // => 'ERR_FETCH_UNSUPPORTED'
      }`;
    expect(await failureOf(code)).toBeUndefined();
  });

  test.each([
    ["import { absent } from '@provender/asn1';", 'absent'],
    ['1 + 1; // => 3', '2 !== 3'],
    ['const a = 1 + 1; // => 3', '2 !== 3'],
    ['console.log(1 + 1); // => 3', '2 !== 3'],
    ['1; // => one or so', 'SyntaxError'],
    ['try {} catch {\n1; // => 1\n}', 'never reached'],
    ["import { LibCtx } from '@provender/core'; new LibCtx().warn('WARN_OPTION_IGNORED', 'a test');", 'a test'],
  ])('fails %j', async (code, expected) => expect(await failureOf(code)).toContain(expected));

  test('objects to a value that belongs to no statement', () => {
    expect(() => withAssertions('1 + 1;\n// => 2\n')).toThrow('on the same line');
  });
});
