import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outsideCommand } from '../../src/testing/outside-tools.js';
import { entryPoints } from '../../src/workspace/entry-points.js';
import { checkout, publishablePackages } from '../../src/workspace/packages.js';
import { everything, inFolder, manifests, runModule, tarballOf, tryInFolder, writeFiles } from './sandbox.js';

// Vitest is an optional peer, and is not installed here.
const specifiers = () =>
  publishablePackages()
    .flatMap(entryPoints)
    .map(({ specifier }) => specifier)
    .filter((name) => !name.endsWith('/vitest'));

const SECOND_COPIES = ['core', 'asn1', 'rules', 'algorithms', 'provider-default', 'provider-encoder'].map(
  (name) => `@provender/${name}`,
);

/** Compiles a strict program that checks the declaration files too. Only a Node.js program has Node.js's types. */
export function typeCheck(project, imports, module) {
  const source = `${imports.map((name, index) => `export * as entry${index} from '${name}';`).join('\n')}
    import { createLibCtx, Digest, type Key, readKey } from 'provender';
    using libctx = createLibCtx();
    export const bytes: Uint8Array = Digest.fetch(libctx, 'SHA256').digest(new Uint8Array(1));
    export const key: Key = readKey('');
    // @ts-expect-error
    key.sign(1);`;
  const platform =
    module === 'nodenext'
      ? { lib: ['es2023'], types: ['node'], typeRoots: [join(checkout, 'node_modules/@types')] }
      : { lib: ['es2023', 'esnext.disposable', 'dom'], types: [] };
  const compilerOptions = { strict: true, skipLibCheck: false, noEmit: true, target: 'es2022', module, ...platform };
  writeFiles(project, { 'consumer.ts': source, 'tsconfig.json': { compilerOptions, files: ['consumer.ts'] } });
  const { status, stdout, stderr } = tryInFolder(project, join(checkout, 'node_modules/.bin/tsc'), []);
  return { status, errors: (stdout + stderr).match(/^\S.*/gm) ?? [] };
}

export function testConsumers() {
  test.each([
    ['Node.js', 'nodenext', /algorithms/],
    ['a bundler', 'preserve', /algorithms|node-crypto|\/terminal$/],
  ])('strict TypeScript for %s accepts the entry points', (_, module, leftOut) => {
    const imports = specifiers().filter((name) => !leftOut.test(name));
    expect(typeCheck(everything(), imports, module)).toEqual({ status: 0, errors: [] });
  });

  // The EC types mention those of @noble/curves, one of whose own declarations TypeScript 7 refuses.
  test('strict TypeScript finds no fault of ours in @provender/algorithms', () => {
    const imports = specifiers().filter((name) => name.includes('algorithms'));
    const { errors } = typeCheck(everything(), imports, 'nodenext');
    expect(errors.filter((error) => !error.startsWith('node_modules/@noble/curves/'))).toEqual([]);
  });

  test('require() gives what import gives, for every entry point', () => {
    const source = `(async () => {
      for (const name of ${JSON.stringify(specifiers())}) {
        const [required, imported] = [require(name), await import(name)];
        if (Object.keys(imported).some((key) => required[key] !== imported[key])) throw new Error(name);
      }
      console.log(require('provender').digest('SHA256', new Uint8Array(0)).length);
    })();`;
    expect(inFolder(writeFiles(everything(), { 'main.cjs': source }), process.execPath, ['main.cjs'])).toBe('32\n');
  });

  test.each(manifests)('publint and are-the-types-wrong pass $name', ({ name }) => {
    expect(inFolder(everything(), outsideCommand('publint'), ['run', tarballOf(name), '--strict'])).not.toMatch(
      /Errors|Warnings/,
    );
    const entries = publishablePackages()
      .filter(({ manifest }) => manifest.name === name)
      .flatMap(entryPoints);
    const subpaths = entries.map(({ specifier }) => `.${specifier.slice(name.length)}`);
    const options = ['--profile', 'esm-only', '--no-definitely-typed'];
    // attw's own list of entry points leaves out those that come from a pattern.
    if (subpaths.length > 0)
      inFolder(everything(), outsideCommand('attw'), [tarballOf(name), ...options, '--entrypoints', ...subpaths]);
  });

  test('two copies of core get along', () => {
    const modules = join(everything(), 'node_modules');
    for (const name of SECOND_COPIES)
      cpSync(join(modules, name), join(everything(), 'second/node_modules', name), { recursive: true });
    writeFiles(everything(), { 'second/index.js': "export * from '@provender/core';" });
    expect(runModule(everything(), "import './smoke/two-copies.js';")).toBe('ok');
  });
}
