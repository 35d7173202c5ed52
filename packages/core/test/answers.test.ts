import { Digest, Kdf, Key, LibCtx, Mac, Rand } from '@provender/core';
import {
  defineDigest,
  defineKdf,
  defineKeyManager,
  defineMac,
  defineProvider,
  defineRand,
  defineSignature,
  KeyManagerIds,
  param,
  roleOf,
} from '@provender/core/provider';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const none = new Uint8Array(0);

function contextWith(...algorithms) {
  const warnings = [];
  const libctx = new LibCtx({ hooks: { warning: ({ code }) => warnings.push(code) } });
  libctx.addBuiltin('p', defineProvider({ name: 'p', algorithms })).loadSync('p');
  return { libctx, warnings };
}

describe("a provider's answer of the wrong length is not passed on", () => {
  test.each([false, true])('from a digest (async: %s)', async (async) => {
    const digest = () => (async ? Promise.resolve(new Uint8Array(3)) : new Uint8Array(3));
    const md = Digest.fetch(contextWith(defineDigest({ names: ['D'], size: 1, async, digest })).libctx, 'D');
    await expect(md.digestAsync(none)).rejects.toMatchObject({ code: 'ERR_PROVIDER_INVALID' });
    await expect(md.newCtx().finalAsync()).rejects.toMatchObject({ code: 'ERR_PROVIDER_INVALID' });
  });

  test('from a KDF or a generator', () => {
    const { libctx } = contextWith(
      defineKdf({ names: ['K'], params: {}, derive: () => new Uint8Array(4) }),
      defineRand({ names: ['R'], create: () => ({ generate: () => new Uint8Array(4) }) }),
    );
    expect(Kdf.fetch(libctx, 'K').derive(4, {})).toHaveLength(4);
    expect(codeOf(() => Kdf.fetch(libctx, 'K').derive(32, {}))).toBe('ERR_PROVIDER_INVALID');
    expect(codeOf(() => Rand.fetch(libctx, 'R').newCtx().generate(32))).toBe('ERR_PROVIDER_INVALID');
  });
});

describe('no argument is dropped', () => {
  const counting = (name) => defineDigest({ names: [name], size: 8, digest: () => new TextEncoder().encode(name) });
  const keys = defineKeyManager({ names: ['T'], has: () => true, generate: () => ({}), validate: () => true });

  test('core hashes with a digest that is set late, for a provider that signs only digests', () => {
    const echo = defineSignature({
      names: ['T'],
      params: { digest: param.text() },
      signDigest: (_, hash) => hash.slice(),
    });
    const key = Key.generate(contextWith(keys, echo, counting('A'), counting('B')).libctx, 'T');
    const ctx = key.newSignatureCtx('sign', { digest: 'A' }).update(none).setParams({ digest: 'B' });
    expect(new TextDecoder().decode(ctx.sign())).toBe('B');
    expect(codeOf(() => ctx.setParams({ digest: 'A' }))).toBe('ERR_BAD_STATE');
  });

  test('a message is refused where nothing would read it', () => {
    const recovering = defineSignature({ names: ['T'], recover: (_, signature) => signature.slice() });
    const key = Key.generate(contextWith(keys, recovering).libctx, 'T');
    expect(codeOf(() => key.newSignatureCtx('verify-recover').update(none))).toBe('ERR_BAD_STATE');
  });

  test('a refused reset does not reopen a finished context', () => {
    const mac = defineMac({ names: ['M'], create: () => ({ size: 1, update() {}, final: () => Uint8Array.of(1) }) });
    const ctx = Mac.fetch(contextWith(mac).libctx, 'M').newCtx(none);
    ctx.final();
    expect(codeOf(() => ctx.reset(none, { sise: 1 }))).toBe('ERR_PARAM_UNKNOWN');
    expect(codeOf(() => ctx.final())).toBe('ERR_BAD_STATE');
  });

  test('misspelt options are refused by a generator, and draw a warning where the result is sound', () => {
    const rand = defineRand({ names: ['R'], create: () => ({ generate: (length) => new Uint8Array(length) }) });
    const { libctx, warnings } = contextWith(keys, rand);
    const generator = Rand.fetch(libctx, 'R').newCtx();
    expect(codeOf(() => generator.generate(1, { predictionResistence: true }))).toBe('ERR_PARAM_UNKNOWN');
    expect(codeOf(() => generator.instantiate({ strength: '256' }))).toBe('ERR_INVALID_ARGUMENT');
    expect(codeOf(() => Rand.fetch(libctx, 'R').newCtx({}, {}))).toBe('ERR_INVALID_ARGUMENT');
    const key = Key.generate(libctx, 'T');
    expect([key.validate({ quik: true }), key.validate({ quik: true })]).toEqual([true, true]);
    expect(warnings).toEqual(['WARN_OPTION_IGNORED']);
  });
});

test('options that are false count as none, and other values that are no object draw a warning', () => {
  const keys = defineKeyManager({ names: ['T'], has: () => true, generate: () => ({}), validate: () => true });
  const { libctx, warnings } = contextWith(keys);
  const key = Key.generate(libctx, 'T', false);
  expect([new LibCtx(false).disposed, key.validate(false), warnings]).toEqual([false, true, []]);
  expect([key.validate('public'), warnings]).toEqual([true, ['WARN_OPTION_IGNORED']]);
});

test('the functions that free are those that still run after an unload', () => {
  expect(Object.keys(KeyManagerIds).filter((name) => roleOf(name) === 'free')).toEqual(['genCleanup', 'free']);
  expect(['freeWidget', 'spin', 'constructor'].map(roleOf)).toEqual(['free', undefined, undefined]);
});
