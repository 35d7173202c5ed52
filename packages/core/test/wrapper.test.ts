import { Digest, LibCtx, Signature } from '@provender/core';
import { defineDigest, defineProvider, wrapAlgorithms } from '@provender/core/provider';
import { createLibCtx } from 'provender';
import { expect, test } from 'vitest';

function wrapped(libctx) {
  const calls = [];
  const algorithms = (provider, operationId) =>
    wrapAlgorithms(provider, operationId, (call, name, target) => {
      if (name !== 'digest') return undefined;
      return (...args) => {
        calls.push(target.provider.name);
        return call(...args);
      };
    });
  libctx.addBuiltin('spy', defineProvider({ name: 'spy', priority: 100, algorithms })).loadSync('spy');
  return { libctx, calls };
}

/** Its digest is its own state, so a result shows whose provider context it was given. */
function add(libctx, name, mark, spec = {}) {
  const answer = (_, { state }) => Uint8Array.of(state);
  const digest = defineDigest({
    names: ['MARK'],
    size: 1,
    digest: spec.async ? async (...args) => answer(...args) : answer,
    ...spec,
  });
  return libctx.addBuiltin(name, defineProvider({ name, setup: () => mark, algorithms: [digest] })).loadSync(name);
}

const none = new Uint8Array();

test.each([
  ['', undefined, 'one'],
  ['', 'grade=high', 'two'],
  ['', '?grade=high', 'two'],
  ['', 'provider!=one', 'two'],
  ['', 'provider=spy,grade=high', 'two'],
  ['grade=high', undefined, 'two'],
  ['grade=high', '-grade', 'one'],
])('with the defaults "%s", the query "%s" reaches %s through the wrapper', (defaults, query, expected) => {
  const { libctx, calls } = wrapped(new LibCtx());
  add(libctx, 'one', 1);
  add(libctx, 'two', 2, { properties: 'grade=high' });
  const [mark] = Digest.fetch(libctx.setDefaultProperties(defaults), 'MARK', query).digest(none);
  expect([calls, mark]).toEqual([[expected], expected === 'one' ? 1 : 2]);
});

test('a wrapper goes with what it wraps, and is async if that is', async () => {
  const { libctx, calls } = wrapped(new LibCtx());
  const slow = add(libctx, 'slow', 3, { async: true });
  const digest = Digest.fetch(libctx, 'MARK');
  expect([digest.isAsync, [...(await digest.digestAsync(none))], calls]).toEqual([true, [3], ['slow']]);
  slow.unload();
  await expect(digest.digestAsync(none)).rejects.toMatchObject({ code: 'ERR_PROVIDER_UNLOADED' });
  expect(() => Digest.fetch(libctx, 'MARK')).toThrow(expect.objectContaining({ code: 'ERR_FETCH_UNSUPPORTED' }));
});

test('an algorithm that itself forwards is told the query, and keys are left alone', () => {
  const { libctx, calls } = wrapped(createLibCtx());
  const digest = Digest.fetch(libctx, 'SHA256', 'provider!=node');
  expect(digest.digest(none)).toEqual(Digest.fetch(libctx, 'SHA256', 'provider=default').digest(none));
  expect(calls).toEqual(['auto']);
  expect(libctx.offers(Signature).filter(({ provider }) => provider.name === 'spy')).toEqual([]);
});
