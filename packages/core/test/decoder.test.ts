import { Decoder, DecoderCtx, Key, LibCtx, MemoryBio, makeParam } from '@provender/core';
import { defineDecoder, defineKeyManager, param } from '@provender/core/provider';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { contextWith, scripted, text, toyKeySpec, toyKeyType } from './toy-formats.js';

const libctx = contextWith();
const [first, second] = [1, 2].map((fill) => Key.import(libctx, 'ED25519', { priv: new Uint8Array(32).fill(fill) }));
const ec = Key.import(libctx, 'EC', { group: 'P-256', priv: 5n });
const pem = (key, options) => text(key.encode(options));
const toyPem = pem(Key.import(contextWith(...toyKeyType), 'TOY', { priv: Uint8Array.of(1) }));
const withScript = (script, more) => contextWith(toyKeyType[0], scripted(script, more));

describe('Key.decode', () => {
  test('takes text, a view of bytes and a BIO, and leaves them as they were', async () => {
    const padded = Buffer.concat([Buffer.alloc(3), first.encode({ output: 'DER' })]);
    const before = toHex(padded);
    for (const input of [pem(first), padded.subarray(3), new MemoryBio(first.encode())]) {
      expect(Key.decode(libctx, input).export()).toEqual(first.export());
    }
    expect(toHex(padded)).toBe(before);
    expect((await Key.decodeAsync(libctx, pem(ec))).matches(ec)).toBe(true);
  });

  test('prefers the private key of a bundle, and accepts the same one twice', () => {
    const bundle =
      pem(second, { selection: 'public' }) + pem(ec, { selection: 'parameters' }) + pem(first) + pem(first);
    expect(Key.decode(libctx, bundle).export()).toEqual(first.export());
    expect(Key.decode(libctx, bundle, { selection: 'public' }).export()).toEqual(first.export('public'));
    expect(Key.decode(libctx, bundle, { selection: 'parameters' }).has('public')).toBe(false);
    expect(Key.decode(libctx, bundle, { structure: 'spki' }).matches(second)).toBe(true);
    expect(Key.decode(libctx, toyPem + pem(first) + pem(ec), { type: 'id-ecPublicKey' }).matches(ec)).toBe(true);
  });

  test.each([
    ['two keys', pem(first) + pem(second), {}, 'ERR_KEY_AMBIGUOUS', /Store/],
    ['two types', pem(first) + pem(ec), {}, 'ERR_KEY_AMBIGUOUS', /Store/],
    ['an unknown type', toyPem, {}, 'ERR_KEY_TYPE_UNKNOWN', /1\.3\.6\.1\.4\.1\.32473\.1/],
    ['another type', pem(first), { type: 'RSA' }, 'ERR_KEY_MISMATCH', /"RSA".*"ED25519"/],
    ['another structure', pem(first), { structure: 'SubjectPublicKeyInfo' }, 'ERR_KEY_MISMATCH', /privatekeyinfo/],
    ['another format', pem(first), { input: 'DER' }, 'ERR_FORMAT_UNKNOWN', /"DER"/],
    ['a public key', pem(first.publicKey()), { selection: 'private' }, 'ERR_KEY_INCOMPLETE', /only a public key/],
    ['a type that the query rules out', pem(first), { query: 'fips=yes' }, 'ERR_FETCH_UNSUPPORTED', /fips=yes/],
    ['other text', 'not a key!', {}, 'ERR_FORMAT_UNKNOWN', /pem/],
    ['nothing', '', {}, 'ERR_FORMAT_UNKNOWN', /empty/],
    ['no input', undefined, {}, 'ERR_INVALID_ARGUMENT', /string/],
  ])('refuses %s', (_, input, options, code, message) => {
    expect(codeOf(() => Key.decode(libctx, input, options))).toBe(code);
    expect(() => Key.decode(libctx, input, options)).toThrow(message);
  });

  test('names the package when no decoder is loaded', () => {
    expect(() => Key.decode(new LibCtx(), pem(first))).toThrow(/provider-encoder/);
  });

  test('holds the limits on size and on chain length', () => {
    const input = pem(first);
    const under = (limits, each = input) => codeOf(() => Key.decode(contextWith().setLimits(limits), each));
    expect(under({ fileSize: input.length, chainLength: 3 })).toBeUndefined();
    expect(under({ fileSize: input.length - 1 })).toBe('ERR_LIMIT_EXCEEDED');
    expect(under({ fileSize: 1000 }, { read: () => new Uint8Array(600) })).toBe('ERR_LIMIT_EXCEEDED');
    expect(under({ chainLength: 2 })).toBe('ERR_LIMIT_EXCEEDED');
    const circle = defineDecoder({ names: ['loop'], input: 'loop', decode: ({ data }) => ({ kind: 'data', data }) });
    expect(codeOf(() => Key.decode(contextWith(circle), '!'))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test('gives the key to the provider that the query picks, and notices a new provider', () => {
    const other = contextWith(defineKeyManager({ ...toyKeySpec, names: ['ED25519'] }), ...toyKeyType);
    expect(Key.decode(other, pem(first)).provider.name).toBe('default');
    expect(Key.decode(other, pem(first), { query: 'provider=toy' }).provider.name).toBe('toy');
    expect(Key.decode(other, toyPem).type).toBe('TOY');
    other.findProvider('toy').unload();
    expect(codeOf(() => Key.decode(other, toyPem))).toBe('ERR_KEY_TYPE_UNKNOWN');
  });

  test('steers by OID, and does not try the decoders of other types', () => {
    const decode = vi.fn();
    const other = contextWith(defineDecoder({ names: ['TOY'], input: 'DER', structure: 'PrivateKeyInfo', decode }));
    for (const output of ['PEM', 'DER']) Key.decode(other, ec.encode({ output }));
    expect(decode).not.toHaveBeenCalled();
  });

  test('loads a reference in its own provider, and exports it to another', () => {
    const manager = defineKeyManager({ ...toyKeySpec, names: ['ED25519'], load: (reference) => reference });
    const byReference = () => ({ kind: 'key', dataType: 'ED25519', part: 'private', reference: first.export() });
    const exportObject = ({ priv }) => [makeParam('priv', priv)];
    const own = contextWith(manager, scripted(byReference, { exportObject }));
    expect(Key.decode(own, '!script').provider.name).toBe('toy');
    expect(Key.decode(own, '!script', { query: 'provider=default' }).encode()).toEqual(first.encode());
    const stuck = contextWith(manager, scripted(byReference));
    expect(codeOf(() => Key.decode(stuck, '!script', { query: 'provider=default' }))).toBe('ERR_KEY_NOT_EXPORTABLE');
  });

  test('uses an async decoder only in async calls, and names a decoder that returns nonsense', async () => {
    const slow = withScript(async (session, key) => session.passphrase('it') && key, { async: true });
    expect(codeOf(() => Key.decode(slow, '!script'))).toBe('ERR_ASYNC_ONLY');
    expect((await Key.decodeAsync(slow, '!script', { passphrase: async () => 'p' })).type).toBe('TOY');
    expect(
      codeOf(() =>
        Key.decode(
          withScript(() => ({ kind: 'key' })),
          '!script',
        ),
      ),
    ).toBe('ERR_PROVIDER_INVALID');
  });
});

describe('the session', () => {
  test('adds up work over the file, and counts a step that is called again once', async () => {
    const costly = withScript((session) => {
      session.spend('bcryptRounds', 600);
      session.passphrase('it');
      session.spend('bcryptRounds', 400n);
    });
    const passphrase = vi.fn(async () => 'p');
    await Key.decodeAsync(costly.setLimits({ bcryptRounds: 1000 }), '!script', { passphrase });
    expect(passphrase.mock.calls).toEqual([[{ info: 'it', verify: false }]]);
    costly.setLimits({ bcryptRounds: 999 });
    expect(codeOf(() => Key.decode(costly, '!script', { passphrase: 'p' }))).toBe('ERR_LIMIT_EXCEEDED');
  });

  test('asks for no passphrase that is not needed, and wipes only its own copies', () => {
    const callback = vi.fn();
    Key.decode(libctx, pem(first), { passphrase: callback });
    expect(callback).not.toHaveBeenCalled();
    const [given, seen] = [utf8('abc'), []];
    const spying = withScript((session, key) => void seen.push(session.passphrase('it'), key.params.priv));
    expect(toHex(Key.decode(spying, '!script', { passphrase: given }).export().priv)).toBe('0102');
    expect([given, ...seen].map(toHex)).toEqual(['616263', '000000', '0000']);
  });

  test('runs an "any" step once ahead of every format, and reports or refuses its repairs', () => {
    const dropTilde = defineDecoder({
      names: ['mended'],
      input: 'any',
      decode({ data }, session) {
        if (data[0] !== 0x7e) return undefined;
        session.repair('tilde', 'a tilde came first');
        return { kind: 'data', data: data.subarray(1) };
      },
    });
    const mending = contextWith(dropTilde);
    const onRepair = vi.fn();
    const damaged = Uint8Array.of(0x7e, ...first.encode({ output: 'DER' }));
    expect(Key.decode(mending, damaged, { onRepair, input: 'DER' }).matches(first)).toBe(true);
    expect(onRepair.mock.calls).toEqual([[{ kind: 'tilde', description: 'a tilde came first' }]]);
    expect(codeOf(() => Key.decode(mending, damaged, { strict: true }))).toBe('ERR_FORMAT_INVALID');
    expect(codeOf(() => Key.decode(mending, Uint8Array.of(0x7e, ...damaged)))).toBe('ERR_FORMAT_UNKNOWN');
  });
});

describe('DecoderCtx', () => {
  test('reports the chain, and what it learnt before a failure', () => {
    const ctx = DecoderCtx.forKey(libctx);
    ctx.decode(pem(ec));
    expect(ctx.report).toMatchObject({ format: 'pem', structure: 'privatekeyinfo', repairs: [] });
    expect(ctx.report.chain.map(({ input, name }) => `${input}>${name}`)).toEqual(['pem>DER', 'der>DER', 'der>EC']);

    const locked = DecoderCtx.forKey(
      withScript((session) => {
        session.note('encryption', 'ROT13');
        session.passphrase('it');
      }),
    );
    expect(codeOf(() => locked.decode('!script'))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(locked.report).toMatchObject({ format: 'script', facts: { encryption: 'ROT13' } });
    expect(locked.setPassphrase('p').decode('!script').type).toBe('TOY');
  });

  test('is built by hand', () => {
    const decoder = Decoder.fetch(libctx, 'EC', 'structure=privatekeyinfo');
    expect([decoder.inputType, decoder.inputStructure, decoder.doesSelection('public')]).toEqual([
      'der',
      'privatekeyinfo',
      true,
    ]);
    const ctx = new DecoderCtx(libctx).addDecoder(decoder);
    expect(ctx.decoderCount).toBe(1);
    expect(ctx.decode(ec.encode({ output: 'DER' })).matches(ec)).toBe(true);
    expect(codeOf(() => ctx.decode(pem(ec)))).toBe('ERR_FORMAT_UNKNOWN');
    ctx.addExtra().setInputType('PEM').setInputStructure('PrivateKeyInfo').setSelection('public');
    expect(ctx.decode(pem(ec)).export()).toEqual(ec.export('public'));
    expect(codeOf(() => ctx.decode(pem(first)))).toBe('ERR_KEY_TYPE_UNKNOWN');
    ctx.dispose();
    expect(codeOf(() => ctx.decode(pem(ec)))).toBe('ERR_DISPOSED');
  });

  test('shows each object to the construct callback, and cleans up', () => {
    const [taken, cleanup] = [[], vi.fn()];
    const ctx = DecoderCtx.forKey(libctx).setConstructData(taken).setCleanup(cleanup);
    ctx.setConstruct((instance, object, list) => instance.inputType === 'pem' && list.push(toHex(object.data)) > 0);
    expect(ctx.construct(pem(first) + pem(ec))).toBe(2);
    expect(taken).toEqual([first, ec].map((key) => toHex(key.encode({ output: 'DER' }))));
    ctx.dispose();
    expect(cleanup.mock.calls).toEqual([[taken]]);
  });

  test('gives params to decoders, and passes over those that do not serve the selection', () => {
    const script = (_, key, { params }) => ({ ...key, params: { priv: Uint8Array.of(params.fill) } });
    const other = withScript(script, { params: { fill: param.uint() }, parts: ['private'] });
    expect(toHex(Key.decode(other, '!script', { params: { fill: 9 } }).export().priv)).toBe('09');
    expect(codeOf(() => DecoderCtx.forKey(other).setParams({ fil: 9 }))).toBe('ERR_PARAM_UNKNOWN');
    expect(codeOf(() => Key.decode(other, '!script', { selection: 'public' }))).toBe('ERR_FORMAT_UNKNOWN');
  });
});
