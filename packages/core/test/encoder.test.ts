import { Encoder, EncoderCtx, Key, LibCtx, MemoryBio, ParamType, ProvenderError, Select } from '@provender/core';
import {
  defineAlgorithm,
  defineEncoder,
  defineKeyManager,
  defineProvider,
  EncoderIds,
  OperationIds,
} from '@provender/core/provider';
import { OSSL_provider_init as defaultInit } from '@provender/provider-default';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, toHex, utf8 } from '../../../tools/src/testing/data.js';
import { contextWith, hexFormat, text, toyKeySpec, toyKeyType } from './toy-formats.js';

const edKey = (libctx) => Key.import(libctx, 'ED25519', { priv: new Uint8Array(32).fill(7) });
const toyKey = (libctx) => Key.import(libctx, 'TOY', { priv: Uint8Array.of(1, 2, 3) });
const labelOf = (pem) => /BEGIN (.*?)-/.exec(text(pem))[1];

/** Writes what it was asked to encrypt with. */
const sealed = (more = {}) =>
  defineEncoder({
    names: ['DER'],
    input: 'PrivateKeyInfo',
    output: 'sealed',
    encrypts: 'optionally',
    encodeData: (_, { cipher, cipherQuery, passphrase }) =>
      utf8(cipher ? `${cipher}|${cipherQuery}|${text(passphrase('a seal'))}|${text(passphrase('again'))}` : 'plain'),
    ...more,
  });

describe('key.encode', () => {
  const key = edKey(contextWith());

  test('defaults to PEM in the usual structure, and takes names in any case', async () => {
    expect(labelOf(key.encode())).toBe('PRIVATE KEY');
    expect(labelOf(key.publicKey().encode())).toBe('PUBLIC KEY');
    expect(key.encode({ output: 'pEm', structure: 'subjectPUBLICkeyinfo' })).toEqual(
      key.encode({ selection: 'public' }),
    );
    expect(await key.encodeAsync({ structure: 'pkcs8', query: 'provider=default' })).toEqual(key.encode());
  });

  test.each([
    [{ output: 'nonsense' }, 'ERR_FETCH_UNSUPPORTED', /written as: .*pem/],
    [{ structure: 'pkcs1' }, 'ERR_FETCH_UNSUPPORTED', /structures: .*privatekeyinfo/],
    [{ selection: 'private', structure: 'SubjectPublicKeyInfo' }, 'ERR_FETCH_UNSUPPORTED', /private part/],
    [{ query: 'provider=nobody' }, 'ERR_FETCH_UNSUPPORTED', /provider=nobody/],
    [{ params: { 'save-parameter': 0 } }, 'ERR_PARAM_UNKNOWN', /save-parameters/],
    [{ selection: 'public', passphrase: 'x' }, 'ERR_UNSUPPORTED', /cannot encrypt/],
    [{ passphrase: 5 }, 'ERR_INVALID_ARGUMENT', /passphrase/],
  ])('refuses %j', (options, code, message) => {
    expect(codeOf(() => key.encode(options))).toBe(code);
    expect(() => key.encode(options)).toThrow(message);
  });

  test('is not held to the query that the key was made with, only to its own', () => {
    const libctx = contextWith();
    const algorithms = [defineKeyManager({ ...toyKeySpec, names: ['ED25519'] })];
    libctx.addBuiltin('device', defineProvider({ name: 'device', algorithms })).loadSync('device');
    const query = 'provider=device';
    const held = Key.import(libctx, 'ED25519', { priv: new Uint8Array(32).fill(7) }, { query });
    expect(held.provider.name).toBe('device');
    expect(held.encode()).toEqual(key.encode());
    const decoded = Key.decode(libctx, key.encode(), { query });
    expect([decoded.provider.name, decoded.encode()]).toEqual(['device', key.encode()]);
    expect(codeOf(() => held.encode({ query }))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(() => held.encode({ query })).toThrow(/\n {2}encoder offers it with provider=encoder\.$/);
  });

  test('says when the key lacks the part, or no encoder is loaded, or the chain is too long', () => {
    expect(codeOf(() => key.publicKey().encode({ selection: 'private' }))).toBe('ERR_KEY_INCOMPLETE');
    const bare = new LibCtx().addBuiltin('default', defaultInit);
    bare.loadSync('default');
    expect(() => edKey(bare).encode()).toThrow(/provider-encoder/);
    expect(codeOf(() => edKey(contextWith().setLimits({ chainLength: 2 })).encode())).toBeUndefined();
    expect(codeOf(() => edKey(contextWith().setLimits({ chainLength: 1 })).encode())).toBe('ERR_LIMIT_EXCEEDED');
  });

  test('writes the public half of a key that cannot leave, and says why not the private half', () => {
    const held = defineKeyManager({
      ...toyKeySpec,
      names: ['ED25519'],
      export(each, selection) {
        if (selection & Select.privateKey) throw new ProvenderError('ERR_KEY_NOT_EXPORTABLE', 'it is on a token.');
        return { pub: each.pub };
      },
    });
    const onToken = Key.import(contextWith(held), 'ED25519', key.export(), { query: 'provider=toy' });
    expect(onToken.encode({ selection: 'public' })).toEqual(key.encode({ selection: 'public' }));
    expect(codeOf(() => onToken.encode())).toBe('ERR_KEY_NOT_EXPORTABLE');
  });

  test('uses an async encoder only in async calls', async () => {
    const slow = defineEncoder({ names: ['DER'], output: 'slow', async: true, encodeData: async () => utf8('late') });
    const each = edKey(contextWith(slow));
    expect(codeOf(() => each.encode({ output: 'slow' }))).toBe('ERR_ASYNC_ONLY');
    expect(text(await each.encodeAsync({ output: 'slow' }))).toBe('late');
  });
});

describe('ciphers and passphrases', () => {
  const key = edKey(contextWith(sealed()));
  const seal = (options) => text(key.encode({ output: 'sealed', ...options }));

  test('a passphrase alone means AES-256-CBC, or the cipher of the format', () => {
    expect(seal({})).toBe('plain');
    expect(seal({ passphrase: 'é' })).toBe('AES-256-CBC|undefined|é|é');
    expect(seal({ passphrase: utf8('b'), cipher: 'X', cipherQuery: 'fips=yes' })).toBe('X|fips=yes|b|b');
    expect(seal({ passphrase: '', params: { cipher: 'Y', properties: 'a=b' } })).toBe('Y|a=b||');
    const other = edKey(contextWith(sealed({ defaultCipher: 'rc4' })));
    expect(text(other.encode({ output: 'sealed', passphrase: 'p' }))).toMatch(/^rc4\|/);
    expect(codeOf(() => seal({ cipher: 'X' }))).toBe('ERR_PASSPHRASE_REQUIRED');
  });

  test('a callback is asked once, with the info, even over several runs', () => {
    const passphrase = vi.fn(() => 'p');
    const ctx = EncoderCtx.forKey(key, { output: 'sealed' }).setCipher('X').setPassphrase(passphrase);
    expect([ctx.encode(), ctx.encode()].map(text)).toEqual(['X|undefined|p|p', 'X|undefined|p|p']);
    expect(passphrase.mock.calls).toEqual([[{ info: 'a seal', verify: true }]]);
    expect(text(ctx.setCipher(null).encode())).toBe('plain');
  });

  test('a callback may be async in async calls, may decline, and may throw', async () => {
    expect(text(await key.encodeAsync({ output: 'sealed', passphrase: async () => 'p' }))).toMatch(/\|p\|p$/);
    expect(codeOf(() => seal({ passphrase: async () => 'p' }))).toBe('ERR_ASYNC_ONLY');
    expect(codeOf(() => seal({ passphrase: () => undefined }))).toBe('ERR_PASSPHRASE_REQUIRED');
    const own = new Error('cancelled');
    await expect(key.encodeAsync({ output: 'sealed', passphrase: () => Promise.reject(own) })).rejects.toBe(own);
  });

  test('overlapping async runs are refused, so that neither wipes the passphrase of the other', async () => {
    const slow = sealed({ async: true, encodeData: async (_, { passphrase }) => (await passphrase('it')).slice() });
    const ctx = EncoderCtx.forKey(edKey(contextWith(slow)), { output: 'sealed', passphrase: 'p' });
    const [one, other] = await Promise.allSettled([ctx.encodeAsync(), ctx.encodeAsync()]);
    expect([text(one.value), other.reason.code]).toEqual(['p', 'ERR_BAD_STATE']);
  });

  test('a step that ignores the request to encrypt gives no plaintext', () => {
    const careless = edKey(contextWith(sealed({ encodeData: ({ data }) => data })));
    expect(codeOf(() => careless.encode({ output: 'sealed', passphrase: 'p' }))).toBe('ERR_UNSUPPORTED');
  });
});

describe('EncoderCtx', () => {
  const libctx = contextWith(...toyKeyType, ...hexFormat);

  test('forKey has no encoders when none fits', () => {
    expect(EncoderCtx.forKey(edKey(libctx)).encoderCount).toBeGreaterThan(1);
    expect(EncoderCtx.forKey(edKey(libctx), { output: 'nonsense' }).encoderCount).toBe(0);
    expect(EncoderCtx.forKey(toyKey(libctx), { selection: 'public' }).encoderCount).toBe(0);
  });

  test('an encoder describes itself', () => {
    const encoder = Encoder.fetch(libctx, 'rsaEncryption', 'output=der,structure=privatekeyinfo');
    expect([encoder.name, encoder.outputType, encoder.outputStructure]).toEqual(['RSA', 'der', 'privatekeyinfo']);
    expect([encoder.doesSelection('private'), encoder.doesSelection('public')]).toEqual([true, false]);
    expect(encoder.settableCtxParams()).toContainEqual({ key: 'save-parameters', type: ParamType.integer });
  });

  test('is built by hand, with construct and cleanup callbacks', () => {
    const ctx = new EncoderCtx(libctx);
    expect(ctx.encoderCount).toBe(0);
    ctx.addEncoder(Encoder.fetch(libctx, 'TOY', 'structure=type-specific')).setSelection('private');
    expect(ctx.encoderCount).toBe(1);
    expect(codeOf(() => ctx.encode())).toBe('ERR_BAD_STATE');
    expect(codeOf(() => ctx.setOutputType('hex').encode())).toBe('ERR_FETCH_UNSUPPORTED');
    expect(ctx.addExtra('provider=toy').instances.map(({ outputType }) => outputType)).toEqual(['der', 'hex']);
    expect(codeOf(() => ctx.encode())).toBe('ERR_BAD_STATE');

    const [construct, cleanup, data] = [vi.fn((_, given) => given), vi.fn(), { priv: Uint8Array.of(0xab) }];
    ctx.setOutputStructure('type-specific').setConstruct(construct).setConstructData(data).setCleanup(cleanup);
    expect(text(ctx.encode())).toBe('hex:30030401ab');
    const [[instance]] = construct.mock.calls;
    expect([instance.encoder.name, instance.outputType, instance.outputStructure]).toEqual([
      'TOY',
      'der',
      'type-specific',
    ]);
    expect(instance.encoderCtx()).toBe(ctx.instances[0].encoderCtx());

    const bio = new MemoryBio();
    ctx
      .setParams([
        { key: 'unknown', type: 1, data: 1 },
        { key: 'upper', type: 1, data: 1 },
      ])
      .encodeTo(bio);
    expect(text(bio.read())).toBe('hex:30030401AB');
    expect(codeOf(() => ctx.setParams([{ key: 'upper', type: 4, data: 'x' }]))).toBe('ERR_PARAM_INVALID');
    expect(cleanup).not.toHaveBeenCalled();
    ctx.dispose();
    ctx.dispose();
    expect(cleanup.mock.calls).toEqual([[data]]);
    expect(codeOf(() => ctx.encode())).toBe('ERR_DISPOSED');
  });

  test("a raw table gets a foreign key through import and free, and its provider's own as it is", () => {
    const calls = [];
    const table = [
      [EncoderIds.newctx, () => calls.push('newctx')],
      [EncoderIds.freectx, () => calls.push('freectx')],
      [EncoderIds.gettableParams, () => [{ key: 'answer', type: 1 }]],
      [EncoderIds.getParams, ([wanted]) => Object.assign(wanted, { data: 42 })],
      [EncoderIds.doesSelection, (_, selection) => !(selection & Select.privateKey)],
      [
        EncoderIds.importObject,
        (_, __, params) => calls.push(`import ${params.map(({ key }) => key)}`) && { pub: params[0].data },
      ],
      [EncoderIds.freeObject, () => calls.push('free')],
      [EncoderIds.encode, (_, raw) => raw.pub.slice()],
    ];
    const raw = (name) =>
      defineAlgorithm(OperationIds.encoder, { names: [name], properties: 'output=bare' }, () => table);
    const own = contextWith(toyKeyType[0], raw('ED25519'), raw('TOY'));
    const options = { output: 'bare', selection: 'public' };
    expect(edKey(own).encode(options)).toEqual(edKey(own).export().pub);
    expect(calls.splice(0)).toEqual(['newctx', 'import pub', 'free', 'freectx']);
    expect(toHex(toyKey(own).encode(options))).toBe('030201');
    expect(calls).toEqual(['newctx', 'freectx']);
    expect(EncoderCtx.forKey(toyKey(own), { output: 'bare' }).encoderCount).toBe(0);
    expect(Encoder.fetch(own, 'TOY').getParams()).toEqual({ answer: 42 });
  });

  test('a later step gets an abstract object, which is wiped afterwards', () => {
    const seen = [];
    const spy = defineEncoder({
      names: ['DER'],
      output: 'spy',
      encodeData(input) {
        seen.push(input);
        return utf8(toHex(input.data));
      },
    });
    const key = edKey(contextWith(spy));
    expect(text(key.encode({ output: 'spy' }))).toBe(toHex(key.encode({ output: 'DER' })));
    expect(seen[0]).toEqual({
      kind: 'data',
      format: 'der',
      structure: 'privatekeyinfo',
      dataType: 'ED25519',
      data: new Uint8Array(48),
    });
  });
});

describe("a third party's steps", () => {
  const libctx = contextWith(...toyKeyType, ...hexFormat);
  const encrypted = { passphrase: 'secret', params: { iter: 10 } };

  test.each([
    [{}, /^-----BEGIN PRIVATE KEY/],
    [{ structure: 'type-specific' }, /^-----BEGIN TOY PRIVATE KEY/],
    [encrypted, /^-----BEGIN ENCRYPTED PRIVATE KEY/],
    [{ structure: 'type-specific', passphrase: 'secret' }, /^-----BEGIN TOY PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED/],
    [{ output: 'HEX' }, /^hex:30/],
    [{ output: 'HEX', ...encrypted }, /^hex:30.*2a864886f70d01050d/],
  ])('chain a new key type with ours: %j', (options, pattern) => {
    const encoded = toyKey(libctx).encode(options);
    expect(text(encoded)).toMatch(pattern);
    expect(Key.decode(libctx, encoded, { passphrase: 'secret' }).export()).toEqual(toyKey(libctx).export());
  });

  test('chain a new output type with our keys and encryption', () => {
    const key = edKey(libctx);
    const encoded = key.encode({ output: 'HEX', ...encrypted });
    expect(codeOf(() => Key.decode(libctx, encoded))).toBe('ERR_PASSPHRASE_REQUIRED');
    expect(Key.decode(libctx, encoded, { passphrase: 'secret' }).export()).toEqual(key.export());
  });
});
