import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyConfig, Digest, LibCtx, loadConfig, loadConfigSync, randomBytes } from '@provender/core';
import { defineRand, param } from '@provender/core/provider';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { codeOf, utf8 } from '../../../tools/src/testing/data.js';
import { scratchFolder } from '../../../tools/src/testing/outside.js';
import { marker, provider } from './providers.js';

const folder = scratchFolder();
const names = (providers) => providers.map(({ name }) => name);
const start = 'openssl_conf = init\n[init]\n';
const activating = (...list) =>
  `${start}providers = list\n[list]\n${list.map((name) => `${name} = on\n`).join('')}[on]\nactivate = 1\n`;
const algorithms = (text) => `init::alg_section = algs\n[algs]\n${text}\n`;

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function context() {
  const failing = () => {
    throw new Error('no device');
  };
  return new LibCtx()
    .addBuiltin('default', provider('default', [marker('SHA256'), marker('MD5')]), { fallback: true })
    .addBuiltin('encoder', provider('encoder'), { fallback: true })
    .addBuiltin('fips', provider('fips', [marker('SHA256')], { properties: 'fips=yes' }))
    .addBuiltin('demo', provider('demo', [marker('SHA256')]))
    .addBuiltin('failing', failing);
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('providers', () => {
  test.each([
    [[], ['default', 'encoder']],
    [['demo'], ['demo']],
    [
      ['default', 'demo'],
      ['default', 'demo', 'encoder'],
    ],
    [
      ['base', 'default', '1.default'],
      ['encoder', 'default'],
    ],
  ])('activating %j gives %j, once each', async (list, expected) => {
    const libctx = context();
    await applyConfig(libctx, activating(...list));
    expect(libctx.providers().map(({ name, activations }) => [name, activations])).toEqual(
      expected.map((name) => [name, 1]),
    );
  });

  test('default does without an encoder that is missing or switched off', async () => {
    const bare = new LibCtx().addBuiltin('default', provider('default'));
    expect(names(loadConfigSync(bare, write('default.cnf', activating('default'))))).toEqual(['default']);
    expect(names(await applyConfig(context(), `${activating('default')}list::base = off\noff::activate = no`))).toEqual(
      ['default'],
    );
  });

  test('a section gives identity, module, priority and dotted params', async () => {
    const module = write('token.mjs', 'export const OSSL_provider_init = () => ({ dispatch: [] });');
    const libctx = context();
    const [, demo, token] = await loadConfig(
      libctx,
      write(
        'full.cnf',
        `${activating('fips')}
        [list]
        x = demo_section
        token = token_section
        [demo_section]
        identity = demo
        activate = yes
        priority = 5
        tests = tests
        profile = default
        [tests]
        __proto__ = 1
        inner = inner
        [inner]
        cookie = 0
        [token_section]
        module = $ENV::MODULE
        activate = on`,
      ),
      { environment: { MODULE: module } },
    );
    expect(demo.provctx.config).toMatchObject({
      'tests.__proto__': '1',
      'tests.inner.cookie': '0',
      profile: 'default',
      activate: 'yes',
    });
    expect([Digest.fetch(libctx, 'SHA256').provider.name, token.name, token.modulePath]).toEqual([
      'demo',
      'token',
      module,
    ]);
  });

  test('a section that does not activate serves a later load, and leaves the fallbacks', async () => {
    const libctx = context();
    expect(await applyConfig(libctx, `${activating()}list::later = s\n[s]\nmodule = demo\na = 1\nb = 2`)).toEqual([]);
    expect(names(libctx.providers())).toEqual(['default', 'encoder']);
    expect((await libctx.load('later', { params: { b: 'own' } })).provctx.config).toMatchObject({ a: '1', b: 'own' });
  });

  test('soft_load passes over a failure, and still disables the fallbacks', async () => {
    const libctx = context();
    await applyConfig(libctx, `${activating('failing', 'no-such-provider')}soft_load = 1`);
    expect(libctx.providers()).toEqual([]);
  });

  test('sections cannot multiply without bound', async () => {
    const levels = Array.from({ length: 60 }, (_, i) => `[s${i}]\na = s${i + 1}\nb = s${i + 1}\n`).join('');
    const libctx = context().setLimits({ fileSize: 100_000 });
    await expect(applyConfig(libctx, `${activating('demo')}x = s0\n${levels}`)).rejects.toMatchObject({
      code: 'ERR_LIMIT_EXCEEDED',
    });
  });
});

describe('the other modules', () => {
  test.each([
    ['default_properties = "fips=yes"', 'fips=yes'],
    ['fips_mode = yes', 'fips=yes'],
    ['fips_mode = yes\ndefault_properties = ?a,fips=no', 'fips=yes,?a'],
    ['fips_mode = no', ''],
  ])('%j is applied after the providers', async (text, expected) => {
    const libctx = context();
    await applyConfig(libctx, `${algorithms(text)}[default]\n${activating('default', 'fips')}`);
    expect(libctx.defaultProperties).toBe(expected);
    expect(codeOf(() => Digest.fetch(libctx, 'MD5'))).toBe(expected ? 'ERR_FETCH_UNSUPPORTED' : undefined);
  });

  test('OIDs become names, and ssl_conf and engines are passed over', async () => {
    const libctx = context();
    await applyConfig(
      libctx,
      `${start}ssl_conf = x\nengines = y\noid_section = oids\n[oids]\nMD5 = a long name, 1.2.3`,
    );
    expect(['1.2.3', 'a long name'].map((name) => Digest.fetch(libctx, name).name)).toEqual(['MD5', 'MD5']);
  });

  test('the random section chooses the generator and its seed source', async () => {
    const seed = defineRand({ names: ['SEED'], create: () => ({ generate: () => utf8('s') }) });
    const generator = defineRand({
      names: ['MINE'],
      params: { digest: param.text() },
      create: (seeds) => ({
        generate: (_, __, { digest }) => Uint8Array.of(...utf8(digest), ...seeds.getSeed(8, 1, 1, false)),
      }),
    });
    const libctx = context().addBuiltin('rand', provider('rand', [seed, generator]));
    await applyConfig(libctx, `${activating('rand')}init::random = r\n[r]\nrandom = MINE\ndigest = abc\nseed = SEED`);
    expect(randomBytes(libctx, 4)).toEqual(utf8('abcs'));
  });

  test('an application may have its own section', async () => {
    const text = activating('demo').replace('openssl_conf', 'mine');
    expect(await applyConfig(context(), text)).toEqual([]);
    expect(names(await applyConfig(context(), text, { appName: 'mine' }))).toEqual(['demo']);
    await expect(applyConfig(context(), text, { appName: 'other' })).rejects.toMatchObject({
      code: 'ERR_CONFIG_INVALID',
    });
  });

  test.skipIf(!existsSync('/etc/debian_version') || !existsSync('/etc/ssl/openssl.cnf'))(
    "Debian's openssl.cnf loads",
    async () => {
      const libctx = context();
      await loadConfig(libctx, '/etc/ssl/openssl.cnf');
      expect(libctx.available('default')).toBe(true);
    },
  );
});

describe('a config that fails', () => {
  test.each([
    [`${start}providers = lsit\n[list]`, 'ERR_CONFIG_INVALID', /line 3.*Did you mean "list"/],
    [`${start}provider = list`, 'ERR_CONFIG_INVALID', /line 3.*Did you mean "providers"/],
    [`${activating('demo')}activate = maybe`, 'ERR_CONFIG_INVALID', /line 8/],
    [`${activating('demo')}priority = high`, 'ERR_CONFIG_INVALID', /line 8/],
    [`${activating('demo')}x = loop\n[loop]\ny = on`, 'ERR_CONFIG_INVALID', /line 10.*contains itself/],
    [Buffer.from(`${activating('demo')}label = Zoë`, 'latin1'), 'ERR_CONFIG_INVALID', /line 8.*UTF-8/],
    [`${activating('demo')}module = /usr/lib/fips.so`, 'ERR_PROVIDER_NOT_FOUND', /line 8.*native library/],
    [`${activating('demo', 'failing')}a = 1`, 'ERR_PROVIDER_FAILED', /line 6/],
    [`${activating('demo')}a = 1\n${algorithms('default_properties = fips=yes')}`, 'ERR_FETCH_UNSUPPORTED', /line 11/],
    [start + algorithms('fips_mode = yes'), 'ERR_FETCH_UNSUPPORTED', /line 5/],
    [start + algorithms('default_properties = a=='), 'ERR_PROPERTY_SYNTAX', /line 5/],
    [start + algorithms('default_property = a'), 'ERR_CONFIG_INVALID', /Did you mean "default_properties"/],
    [`${start}oid_section = o\no::x = 1..2`, 'ERR_CONFIG_INVALID', /line 4/],
    [`${start}random = r\nr::chipher = x`, 'ERR_CONFIG_INVALID', /Did you mean "cipher"/],
  ])('says where, and leaves the context as it was (%#)', async (text, code, message) => {
    const [fetching, loading] = [context(), context()];
    for (const libctx of [fetching, loading]) {
      await expect(applyConfig(libctx, text)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
    }
    expect([names(fetching.providers()), fetching.defaultProperties]).toEqual([['default', 'encoder'], '']);
    expect(loading.loadSync('demo').provctx.config).not.toHaveProperty('a');
    expect(names(loading.providers())).toEqual(['demo']);
  });

  test('keeps what was loaded before', async () => {
    const libctx = context();
    const demo = libctx.loadSync('demo');
    await expect(applyConfig(libctx, activating('demo', 'failing'))).rejects.toMatchObject({ provider: 'failing' });
    expect([names(libctx.providers()), demo.activations]).toEqual([['demo'], 1]);
  });

  test('a file must exist, and be within the limit', async () => {
    await expect(loadConfig(context(), join(folder, 'missing'))).rejects.toMatchObject({ code: 'ERR_IO' });
    const path = write('five.cnf', 'a = 1');
    expect(await loadConfig(context().setLimits({ fileSize: 5 }), path)).toEqual([]);
    await expect(loadConfig(context().setLimits({ fileSize: 4 }), path)).rejects.toMatchObject({
      code: 'ERR_LIMIT_EXCEEDED',
    });
  });
});

describe('OPENSSL_CONF', () => {
  function create(text) {
    vi.stubEnv('OPENSSL_CONF', text === undefined ? join(folder, 'missing') : write('startup.cnf', text));
    return LibCtx.create();
  }

  test('is applied by LibCtx.create, and by nothing else', async () => {
    expect(names((await create(activating('null'))).providers())).toEqual(['null']);
    expect(new LibCtx().providers()).toEqual([]);
  });

  test.each([undefined, activating('no-such-provider')])('a harmless failure is a warning (%#)', async (text) => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    expect((await create(text)).available('default')).toBe(true);
    expect(warn).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining('not applied'),
      expect.objectContaining({ code: 'WARN_CONFIG_IGNORED' }),
    );
  });

  test.each([
    [`config_diagnostics = 1\n${activating('no-such-provider')}`, 'ERR_PROVIDER_NOT_FOUND'],
    [activating('no-such-provider') + algorithms('default_properties = provider=x'), 'ERR_PROVIDER_NOT_FOUND'],
    [`${start}providers = list\n[list]\nfips = fips_sect`, 'ERR_CONFIG_INVALID'],
    ['not a config', 'ERR_CONFIG_SYNTAX'],
  ])('a failure that could lose a policy throws (%#)', async (text, code) => {
    await expect(create(text)).rejects.toMatchObject({ code });
  });
});
