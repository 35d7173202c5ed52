import { Digest, LibCtx } from '@provender/core';
import { defineDigest, defineProvider } from '@provender/core/provider';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

/** Loads one provider for each argument, which lists algorithms as names joined by colons. */
function contextOf(...providers) {
  const libctx = new LibCtx();
  for (const [index, lists] of providers.entries()) {
    const algorithms = lists.map((list) =>
      defineDigest({ names: list.split(':'), size: 1, digest: () => Uint8Array.of(0) }),
    );
    libctx.addBuiltin(`p${index}`, defineProvider({ name: `p${index}`, algorithms })).loadSync(`p${index}`);
  }
  return libctx;
}

const servers = (libctx, name) => libctx.candidates(Digest, name).map(({ names }) => names.join(':'));

test.each([
  ['an OID', 'A:1.2.3', 'B:1.2.3'],
  ['an OID listed first', '1.2.3:A', '1.2.3:B'],
  ['an alias', 'A:SHARED', 'B:shared'],
  ['a main name, with other OIDs', 'X:A:1.2.3', 'X:B:1.2.4'],
])('sharing %s does not make two algorithms one', (_, first, second) => {
  const libctx = contextOf([first], [second]);
  expect([servers(libctx, 'A'), servers(libctx, 'B')]).toEqual([[first], [second]]);
  expect(Digest.fetch(libctx, 'A').is('B')).toBe(false);
  expect(codeOf(() => Digest.fetch(libctx, 'B', 'provider=p0'))).toBe('ERR_FETCH_UNSUPPORTED');
});

test("an entry that lists another's main name is the same algorithm", () => {
  const libctx = contextOf(['SHA256'], ['SHA2-256:SHA256:1.2.3']);
  expect(servers(libctx, '1.2.3')).toEqual(['SHA256', 'SHA2-256:SHA256:1.2.3']);
  expect(Digest.fetch(libctx, 'SHA256').is('sha2-256')).toBe(true);
});

test('an entry that claims the names of two algorithms does not join them', () => {
  const libctx = contextOf(['C:A:B'], ['A:A2', 'B'], ['B']);
  expect([servers(libctx, 'A'), servers(libctx, 'A2'), servers(libctx, 'C')]).toEqual([
    ['C:A:B', 'A:A2'],
    ['A:A2'],
    ['C:A:B'],
  ]);
});

test('declared names add aliases in any order, and take over no OID or name of another algorithm', () => {
  const libctx = contextOf(['A:1.2.3'], ['B'], ['C:1.2.4']);
  libctx.addNames(['third', 'second']).addNames(['second', '1.2.3']).addNames(['B', '1.2.3']).addNames(['A', 'C']);
  expect(['third', 'B', '1.2.3', 'C'].map((name) => servers(libctx, name))).toEqual([
    ['A:1.2.3'],
    ['B'],
    ['A:1.2.3'],
    ['C:1.2.4'],
  ]);
});
