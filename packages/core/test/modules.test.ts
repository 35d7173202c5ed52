import { cpSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Digest, isProvenderError, Key, LibCtx, ProvenderError } from '@provender/core';
import { buildSync } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { run, scratchFolder } from '../../../tools/src/testing/outside.js';
import { contextWith, errorOf, keyToys, none, provider, sha256, symmetricToys } from './providers.js';

const root = realpathSync(scratchFolder());
const core = fileURLToPath(new URL('..', import.meta.url));
const at = (path) => join(root, path);
const entry = 'export const OSSL_provider_init = () => ({ dispatch: [] });';

const files = {
  'package.json': '{ "type": "module" }',
  'first/all.js': entry,
  'first/all.mjs': entry,
  'first/null.js': entry,
  'first/later.so': '',
  'first/native.so': '',
  'first/empty.js': 'export {};',
  'first/broken.js': 'throw new Error("broken");',
  'first/old/index.js': 'module.exports = Object.assign({}, { OSSL_provider_init: () => ({ dispatch: [] }) });',
  'first/old/package.json': '{}',
  'second/all.js': entry,
  'second/later.mjs': entry,
  'third/later.js': entry,
  'third/folder/package.json': '{ "exports": { ".": { "types": "./no.d.ts", "import": "./lib/main.mjs" } } }',
  'third/folder/lib/main.mjs': entry,
  'app/main.js': '',
  'app/node_modules/provender-provider-all/index.mjs': entry,
  'app/node_modules/provender-provider-both/index.mjs': entry,
  'app/node_modules/@provender/provider-both/index.mjs': entry,
  'app/node_modules/@acme/hsm/index.mjs': entry,
  'store/linked/index.mjs': entry,
  'cwd/planted.js': entry,
  'cwd/node_modules/provender-provider-planted/index.mjs': entry,
};
for (const [path, text] of Object.entries(files)) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), text);
}
symlinkSync(at('store/linked'), at('app/node_modules/provender-provider-linked'), 'junction');
cpSync(join(core, 'dist'), at('copy/dist'), { recursive: true });
cpSync(join(core, 'package.json'), at('copy/package.json'));

afterEach(() => vi.unstubAllEnvs());

function searching() {
  vi.stubEnv('OPENSSL_MODULES', ['', at('missing'), at('second'), at('third')].join(delimiter));
  return new LibCtx({ resolveFrom: [pathToFileURL(at('app/main.js')).href] }).addModuleLocation(at('first'));
}

describe('finding a module', () => {
  test.each([
    ['null', undefined],
    ['all', 'first/all.js'],
    ['all.mjs', 'first/all.mjs'],
    ['later', 'second/later.mjs'],
    ['folder', 'third/folder/lib/main.mjs'],
    ['old', 'first/old/index.js'],
    ['both', 'app/node_modules/@provender/provider-both/index.mjs'],
    ['provender-provider-both', 'app/node_modules/provender-provider-both/index.mjs'],
    ['@acme/hsm', 'app/node_modules/@acme/hsm/index.mjs'],
    ['linked', 'app/node_modules/provender-provider-linked/index.mjs'],
  ])('%s is %s', async (name, path) => {
    expect((await searching().load(name)).modulePath).toBe(path && at(path));
  });

  test('a name may be a path or a URL', async () => {
    for (const name of [at('third/later.js'), pathToFileURL(at('third/later.js')).href]) {
      expect(await new LibCtx().load(name)).toMatchObject({ name, moduleName: 'later.js' });
    }
  });

  test('the default search path takes the place of OPENSSL_MODULES', async () => {
    expect((await searching().setDefaultSearchPath(at('third')).load('later')).modulePath).toBe(at('third/later.js'));
  });

  test.each([
    ['nowhere', 'ERR_PROVIDER_NOT_FOUND', /Searched .*first.*Install "@provender\/provider-nowhere"/],
    ['native', 'ERR_PROVIDER_NOT_FOUND', /native\.so" is a native library/],
    ['/usr/lib/fips.so', 'ERR_PROVIDER_NOT_FOUND', /native library/],
    ['empty', 'ERR_PROVIDER_INVALID', /does not export OSSL_provider_init/],
    ['broken', 'ERR_PROVIDER_FAILED', /could not be imported/],
    ['file:///a%2Fb.js', 'ERR_INVALID_ARGUMENT', /URL/],
  ])('%s fails with %s', async (name, code, message) => {
    await expect(searching().load(name)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('the working directory is searched only when it is named', () => {
    const script = `
      const { LibCtx } = await import(${JSON.stringify(pathToFileURL(at('copy/dist/index.js')))});
      for (const name of ['planted', 'planted.js', './planted.js']) console.log(!!(await new LibCtx().tryLoad(name)));`;
    const options = { cwd: at('cwd'), env: { ...process.env, OPENSSL_MODULES: delimiter } };
    expect(`${run(process.execPath, ['--input-type=module', '-e', script], options)}`).toBe('false\nfalse\ntrue\n');
  });
});

test('two copies of core work together', async () => {
  const copy = await import(/* @vite-ignore */ pathToFileURL(at('copy/dist/index.js')).href);
  expect(copy.LibCtx).not.toBe(LibCtx);
  const ours = contextWith({ a: [...symmetricToys(), ...keyToys()] });
  const theirs = new copy.LibCtx().addBuiltin('a', provider('a', [...symmetricToys(), ...keyToys()]));
  theirs.loadSync('a');
  expect([Digest.fetch(theirs, 'TOY').digest(none), copy.Digest.fetch(ours, 'TOY').digest(none)]).toEqual([
    sha256(),
    sha256(),
  ]);
  expect(Key.generate(ours, 'TOY').derive(copy.Key.generate(theirs, 'TOY'))).toEqual(sha256(new Uint8Array(32)));
  const error = errorOf(() => copy.Digest.fetch(theirs, 'TOY').digest(none, { rounds: 10 }));
  expect([
    error instanceof ProvenderError,
    error instanceof copy.ProvenderError,
    isProvenderError(error, 'ERR_PARAM_INVALID'),
  ]).toEqual([true, true, true]);
});

describe('in a browser bundle', () => {
  const bundle = (names) =>
    buildSync({
      stdin: { contents: `export { ${names} } from './dist/index.js';`, resolveDir: core },
      ...{ bundle: true, format: 'esm', platform: 'browser', write: false },
    }).outputFiles[0].text;

  test('the config parser is there only if it is imported', () => {
    expect(bundle('LibCtx, Digest')).not.toContain('dollarid');
  });

  test('modules load by URL and configs from text, and there are no files', () => {
    writeFileSync(at('browser.js'), bundle('LibCtx, applyConfig, loadConfig'));
    const script = `
      import { LibCtx, applyConfig, loadConfig } from './browser.js';
      const libctx = (await LibCtx.create()).addModuleLocation(new URL('second', import.meta.url).href);
      const [loaded] = await applyConfig(libctx, 'openssl_conf=i\\ni::providers=p\\np::later=s\\ns::activate=1');
      console.log(loaded.moduleName, await loadConfig(libctx, 'package.json').catch((error) => error.code));`;
    expect(`${run(process.execPath, ['--input-type=module', '-e', script], { cwd: root })}`).toBe('later.mjs ERR_IO\n');
  });
});
