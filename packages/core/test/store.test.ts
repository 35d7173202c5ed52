import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Key, Store, StoreLoader } from '@provender/core';
import {
  defineAlgorithm,
  defineKeyManager,
  defineStoreLoader,
  OperationIds,
  param,
  StoreIds,
} from '@provender/core/provider';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, utf8 } from '../../../tools/src/testing/data.js';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { contextWith, text, toyKeySpec, toyKeyType } from './toy-formats.js';

const libctx = contextWith();
const key = Key.import(libctx, 'EC', { group: 'P-256', priv: 5n });
const pem = (options) => text(key.encode(options));
const bundle = pem({ selection: 'parameters' }) + pem() + pem({ selection: 'public' });
const kinds = (store) => [...store].map(({ kind }) => kind);

describe('the file: store', () => {
  const [folder, other] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(folder, 'sub'));
  const files = {
    'a b.pem': bundle,
    'c.txt': 'no key here!',
    '.hidden': pem(),
    'sub/d.der': key.encode({ output: 'DER' }),
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const path = join(folder, 'a b.pem');

  test('reads a bundle by path, by URL and from memory', async () => {
    for (const store of [
      Store.open(libctx, path),
      Store.open(libctx, pathToFileURL(path).href),
      Store.attach(libctx, bundle),
    ]) {
      expect(kinds(store)).toEqual(['parameters', 'private', 'public']);
    }
    const found = [];
    for await (const entry of await Store.openAsync(libctx, path, { expect: 'private' }))
      found.push(entry.key.export());
    expect(found).toEqual([key.export()]);
    expect(StoreLoader.fetch(libctx, 'FILE').provider.name).toBe('encoder');
  });

  test('reads a folder to the depth that is asked', () => {
    expect([...Store.open(libctx, folder)].map(({ kind, uri }) => [kind, uri])).toEqual([
      ['parameters', path],
      ['private', path],
      ['public', path],
      ['name', join(folder, 'sub', 'd.der')],
    ]);
    expect(kinds(Store.open(libctx, folder, { depth: 0 }))).toEqual(['name', 'name', 'name']);
    expect(kinds(Store.open(libctx, folder, { depth: 2, expect: 'private' }))).toEqual(['private', 'private']);
  });

  test('goes on past an entry that fails, and asks for the passphrase once', () => {
    const toyPem = text(Key.import(contextWith(...toyKeyType), 'TOY', { priv: utf8('x') }).encode());
    const locked = pem({ passphrase: 'p', params: { iter: 10 } });
    const passphrase = vi.fn(() => 'p');
    const store = Store.attach(libctx, toyPem + locked + locked, { passphrase });
    expect(codeOf(() => store.load())).toBe('ERR_KEY_TYPE_UNKNOWN');
    expect([store.load().kind, store.load().kind, store.load()]).toEqual(['private', 'private', undefined]);
    expect(passphrase).toHaveBeenCalledTimes(1);
    store.dispose();
    expect(codeOf(() => store.load())).toBe('ERR_DISPOSED');
  });

  test('names the file of a folder that fails, and needs no passphrase to find certificates', () => {
    const locked = join(other, 'locked.pem');
    writeFileSync(locked, pem({ passphrase: 'p', params: { iter: 10 } }));
    expect(codeOf(() => kinds(Store.open(libctx, other)))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(() => kinds(Store.open(libctx, other))).toThrow('locked.pem');
    expect(kinds(Store.open(libctx, locked, { expect: 'certificate' }))).toEqual([]);
  });

  test('says what is wrong', () => {
    const failure = (uri, options, own = libctx) => codeOf(() => kinds(Store.open(own, uri, options)));
    expect(failure(join(folder, 'missing'))).toBe('ERR_IO');
    expect(failure(join(folder, 'c.txt'))).toBe('ERR_FORMAT_UNKNOWN');
    expect(failure(path, { params: { 'input-type': 'DER' } })).toBe('ERR_FORMAT_UNKNOWN');
    const attached = Store.attach(libctx, readFileSync(path), { params: { 'input-type': 'DER' } });
    expect(codeOf(() => kinds(attached))).toBe('ERR_FORMAT_UNKNOWN');
    expect(failure('file:relative.pem')).toBe('ERR_INVALID_ARGUMENT');
    expect(failure(path, { expect: 'keys' })).toBe('ERR_INVALID_ARGUMENT');
    expect(failure(path, {}, contextWith().setLimits({ fileSize: 10 }))).toBe('ERR_LIMIT_EXCEEDED');
    expect(failure('vault:pin-value=1234')).toBe('ERR_FETCH_UNSUPPORTED');
    expect(() => Store.open(libctx, 'vault:pin-value=1234')).toThrow(/^(?!.*1234).*"vault"/s);
    expect(codeOf(() => Store.delete(libctx, path))).toBe('ERR_UNSUPPORTED');
  });
});

describe("a third party's store", () => {
  test('gives keys by reference, asks for a PIN, is closed, and deletes', async () => {
    const [close, remove] = [vi.fn(), vi.fn()];
    const own = contextWith(
      defineKeyManager({ ...toyKeySpec, async: true, load: async (priv) => ({ priv, pub: priv }) }),
      defineStoreLoader({
        names: ['vault'],
        async: true,
        params: { slot: param.uint() },
        async open(uri, { passphrase, params }) {
          const reference = utf8(`${uri} ${text(passphrase('the vault'))} ${params.slot}`);
          return {
            objects: [{ kind: 'key', dataType: 'TOY', part: 'private', reference, description: 'mine' }],
            close,
          };
        },
        delete: remove,
      }),
    );
    expect(codeOf(() => Store.open(own, 'vault:a'))).toBe('ERR_ASYNC_ONLY');
    const entries = [];
    const options = { passphrase: async () => 'pin', params: { slot: 2 } };
    for await (const entry of await Store.openAsync(own, 'VAULT:a', options)) entries.push(entry);
    expect(entries.map(({ description }) => description)).toEqual(['mine']);
    expect(text((await entries[0].key.exportAsync()).pub)).toBe('VAULT:a pin 2');
    expect(close).toHaveBeenCalledTimes(1);
    await Store.deleteAsync(own, 'vault:a');
    expect(remove.mock.calls[0][0]).toBe('vault:a');
  });

  test('works from a raw table, and keeps its bytes', () => {
    const data = key.encode({ output: 'DER' });
    const close = vi.fn();
    const table = [
      [StoreIds.open, () => ({ left: 1 })],
      [StoreIds.setCtxParams, (ctx, [count]) => Object.assign(ctx, { left: count.data })],
      [StoreIds.load, (ctx) => ctx.left-- && { kind: 'data', data, structure: 'PrivateKeyInfo', format: 'DER' }],
      [StoreIds.eof, (ctx) => ctx.left === 0],
      [StoreIds.close, close],
    ];
    const own = contextWith(defineAlgorithm(OperationIds.store, { names: ['raw'] }, () => table));
    expect(kinds(Store.open(own, 'raw:', { params: [{ key: 'count', type: 1, data: 2 }] }))).toEqual([
      'private',
      'private',
    ]);
    for (const _ of Store.open(own, 'raw:')) break;
    expect(close).toHaveBeenCalledTimes(2);
    expect(data).toEqual(key.encode({ output: 'DER' }));
  });
});
