import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { register, runNode } from './run-node.js';

const folder = scratchFolder();
const flag = '--openssl-legacy-provider';

function build(flags, output) {
  const config = {
    mode: 'production',
    context: folder,
    entry: './main.js',
    optimization: { moduleIds: 'hashed' },
    output: { path: join(folder, output), filename: '[name].[contenthash].js', chunkFilename: '[chunkhash].js' },
  };
  // The cache is off, so that no build reuses the previous one's hashes.
  const script = `
    const webpack = require('webpack');
    const Terser = require('module').createRequire(require.resolve('webpack'))('terser-webpack-plugin');
    const config = ${JSON.stringify(config)};
    config.optimization.minimizer = [new Terser({ cache: false })];
    webpack(config, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
      console.log(JSON.stringify({ version: webpack.version, hash: stats.hash, names: Object.keys(stats.compilation.assets) }));
    });`;
  const { names, ...facts } = runNode(flags, script);
  return { ...facts, files: names.map((name) => [name, readFileSync(join(folder, output, name), 'utf8')]) };
}

test('webpack 4 builds the same files as with the legacy flag', () => {
  writeFileSync(join(folder, 'main.js'), "import('./later.js').then(({ word }) => console.log(word, 'é'));");
  writeFileSync(join(folder, 'later.js'), "export const word = 'provender';");
  expect(() => build([], 'plain')).toThrow('ERR_OSSL_EVP_UNSUPPORTED');
  const expected = build([flag], 'flag');
  expect(expected).toMatchObject({ version: '4.46.0', files: { length: 2 } });
  expect(build(['--require', register], 'required')).toEqual(expected);
  expect(build(['--import', register], 'imported')).toEqual(expected);
});

test('each digest and cipher that the legacy flag adds gives the same bytes', () => {
  const lists =
    'console.log(JSON.stringify([crypto.getHashes(), crypto.getCiphers().map((name) => [name, crypto.getCipherInfo(name)])]))';
  const [usual, all] = [[], [flag]].map((flags) => runNode(flags, `const crypto = require('crypto'); ${lists}`));
  const hashes = all[0].filter((name) => !usual[0].includes(name));
  // The stitched cipher serves only TLS records.
  const ciphers = all[1].filter(([name]) => !usual[1].some(([other]) => other === name) && name !== 'rc4-hmac-md5');
  const script = `
    const crypto = require('crypto');
    const data = Buffer.from('a message of more than two blocks, and then some more');
    const digests = ${JSON.stringify(hashes)}.map((name) => [name, crypto.hash(name, data), crypto.createHmac(name, 'key').update(data).digest('hex')]);
    const sealed = ${JSON.stringify(ciphers)}.flatMap(([name, { keyLength, ivLength = 0 }]) => [keyLength, 5, 7, 20, 300].map((length) => {
      const start = [name, Buffer.alloc(length, data), data.subarray(9, 9 + ivLength)];
      try {
        const [cipher, decipher] = [crypto.createCipheriv(...start), crypto.createDecipheriv(...start)];
        const parts = [cipher.update(data, null, 'hex'), cipher.final('hex')];
        return [name, length, parts, decipher.update(parts.join(''), 'hex', 'utf8'), decipher.final('utf8')];
      } catch (error) {
        return [name, length, error.code];
      }
    }));
    console.log(JSON.stringify([crypto.getHashes().filter((name) => ${JSON.stringify(hashes)}.includes(name)), digests, sealed]));`;
  expect([hashes.includes('md4'), ciphers.some(([name]) => name === 'bf-cbc')]).toEqual([true, true]);
  expect(runNode(['--require', register], script)).toEqual(runNode([flag], script));
});
