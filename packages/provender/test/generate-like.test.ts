import { OSSL_provider_init as webcrypto } from '@provender/provider-webcrypto';
import { createLibCtx, Key } from 'provender';
import { describe, expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const libctx = createLibCtx();

describe('key.generate', () => {
  test.each([
    ['RSA', { bits: 2056 }],
    ['RSA-PSS', { bits: 2048 }],
    ['EC', { group: 'P-384' }],
    ['EC', { group: 'brainpoolP256r1' }],
    ['DH', { group: 'ffdhe2048' }],
    ['DHX', { group: 'dh_2048_224' }],
    ['DSA', { pbits: 1024, qbits: 160 }],
    ...['SM2', 'ED25519', 'ED448', 'X25519', 'X448', 'ML-KEM-768', 'ML-DSA-44', 'SLH-DSA-SHA2-128f'].map((type) => [
      type,
      {},
    ]),
  ])('makes another %s key like one of %o', (type, params) => {
    const key = Key.generate(libctx, type, params);
    for (const made of [key.generate(), key.publicKey().generate(), key.generate({}, 'provider=default')]) {
      expect([made.type, made.bits, made.has('private')]).toEqual([key.type, key.bits, true]);
      expect([made.matches(key, 'parameters'), made.matches(key)]).toEqual([true, false]);
    }
  });

  test("keeps RSA's size, exponent and restrictions unless params give others", () => {
    const key = Key.generate(libctx, 'RSA-PSS', { bits: 1280, e: 65_539, digest: 'SHA384', saltlen: 24 });
    const kept = { e: key.export().e, digest: 'SHA2-384', saltlen: 24 };
    expect(key.generate().export()).toMatchObject(kept);
    const changed = key.generate({ bits: 1024, saltlen: 30 });
    expect(changed.bits).toBe(1024);
    expect(changed.export()).toMatchObject({ ...kept, saltlen: 30 });
    expect(`${key.generate({ e: 3 }).export().e}`).toBe('3');
  });

  test('never makes an RSA key weaker than the default because its template is', () => {
    const made = Key.generate(libctx, 'RSA', { bits: 1024, e: 3 }).generate();
    expect([made.bits, `${made.export().e}`]).toEqual([2048, '65537']);
  });

  test("keeps a WebCrypto key's size, padding and digest", async () => {
    const web = createLibCtx().addBuiltin('webcrypto', webcrypto);
    web.loadSync('webcrypto');
    const scheme = { 'pad-mode': 'pss', digest: 'SHA384' };
    const key = await Key.generateAsync(web, 'RSA', { bits: 2056, ...scheme }, 'provider=webcrypto');
    const [made, message] = [await key.generateAsync(), Uint8Array.of(1)];
    expect(made.bits).toBe(2056);
    expect(await made.verifyAsync(message, await made.signAsync(message), scheme)).toBe(true);
  });

  test('obeys its query', async () => {
    const key = Key.generate(libctx, 'EC', { group: 'P-256' });
    expect((await key.generateAsync({}, 'provider=default')).provider.name).toBe('default');
    expect(codeOf(() => key.generate({}, 'fips=yes'))).toBe('ERR_FETCH_UNSUPPORTED');
    await expect(key.generateAsync({}, 'fips=yes')).rejects.toMatchObject({ code: 'ERR_FETCH_UNSUPPORTED' });
  });
});

describe('DSA and DH generation', () => {
  const domain = Key.generateParameters(libctx, 'DSA', { pbits: 1024, qbits: 160 });
  const seed = new Uint8Array(32).fill(1);

  test.each([{ qbits: 256 }, { seed }])('refuses %o against a template', (params) => {
    expect(codeOf(() => domain.generate(params))).toBe('ERR_PARAM_INVALID');
  });

  test("accepts the template's own values", () => {
    expect(domain.generate({ qbits: 160, seed: domain.export().seed }).matches(domain, 'parameters')).toBe(true);
  });

  test.each([
    { group: 'ffdhe2048', 'safeprime-generator': 5 },
    { group: 'ffdhe2048', seed },
    { group: 'dh_2048_224', qbits: 256 },
    { pbits: 2048, qbits: 256, seed },
    { type: 'generator', seed },
    { type: 'fips186_4', 'safeprime-generator': 5 },
  ])('refuses %o', (params) => {
    expect(codeOf(() => Key.generate(libctx, 'DH', params))).toBe('ERR_PARAM_INVALID');
  });

  test.each([
    [{ 'safeprime-generator': 2, gindex: -1, type: 'group' }, []],
    [{ qbits: 256 }, ['WARN_PARAM_IGNORED']],
    [{ digest: 'SHA256' }, ['WARN_PARAM_IGNORED']],
    [{ gindex: 1 }, ['WARN_PARAM_IGNORED']],
  ])('with a named group and %o warns %o', (params, expected) => {
    const codes: string[] = [];
    const listening = createLibCtx({ hooks: { warning: ({ code }) => codes.push(code) } });
    expect(Key.generate(listening, 'DH', { group: 'ffdhe2048', ...params }).bits).toBe(2048);
    expect(codes).toEqual(expected);
  });
});
