import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { defineDigest, defineProvider, defineRand } from '@provender/core/provider';
import { installModule } from '@provender/provider-fips/install';
import {
  createLibCtx,
  Digest,
  defaultLibCtx,
  digest,
  Encoder,
  parseConfig,
  randomBytes,
  readKey,
  usesPlatformRandom,
} from 'provender';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';
import { scratchFolder } from '../../../tools/src/testing/outside.js';

const folder = scratchFolder();
const empty = new Uint8Array();
const start = 'openssl_conf = init\n[init]\n';
const activating = (name) => `${start}providers = list\n[list]\n${name} = on\n[on]\nactivate = 1\n`;
const defaults = (query) => `init::alg_section = algs\n[algs]\ndefault_properties = ${query}\n`;
const names = (libctx) => libctx.providers().map(({ name }) => name);

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('createLibCtx', () => {
  test('takes a config as a path, a URL, text, bytes or a parsed one', () => {
    const text = start + defaults('provider=default');
    const path = write('forms.cnf', text);
    for (const config of [path, pathToFileURL(path), text, Buffer.from(text), parseConfig(text)]) {
      expect(createLibCtx({ config }).defaultProperties).toBe('provider=default');
    }
  });

  test("adds defaultProperties to the config's", () => {
    const libctx = createLibCtx({ config: start + defaults('?a=1,?b=1'), defaultProperties: '?b=2' });
    expect(libctx.defaultProperties).toBe('?b=2,?a=1');
  });

  test('warns of an empty config, which a failed copy may have left', () => {
    const codes = [];
    createLibCtx({ config: write('empty.cnf', ''), hooks: { warning: ({ code }) => codes.push(code) } });
    expect(codes).toEqual(['WARN_CONFIG_IGNORED']);
  });

  test('refuses a policy that it would lose', () => {
    expect(codeOf(() => createLibCtx({ defaultProperties: 'fips=yes' }))).toBe('ERR_FETCH_UNSUPPORTED');
    expect(codeOf(() => createLibCtx({ defaultPropertys: 'fips=yes' }))).toBe('ERR_PARAM_UNKNOWN');
  });

  test('lets a config set up and switch off the standard providers', () => {
    const config = `${start}providers = list\n[list]\nnode = off\nbase = first\n[off]\nactivate = 0\n[first]\npriority = 1`;
    expect(names(createLibCtx({ config }))).toEqual(['encoder', 'auto', 'default']);
  });

  test('finds the encoders under provider=base', () => {
    expect(Encoder.fetch(createLibCtx(), 'RSA', 'provider=base').provider.name).toBe('encoder');
    expect(codeOf(() => Encoder.fetch(createLibCtx(), 'RSA', 'provider!=base'))).toBe('ERR_FETCH_UNSUPPORTED');
  });
});

describe('PROVENDER_CONF', () => {
  /** Prints which provider serves each digest, in a process of its own. */
  function servers(config) {
    const script = `
      import { Digest, defaultLibCtx, usesPlatformRandom } from 'provender';
      const serve = (name) => { try { return Digest.fetch(defaultLibCtx(), name).provider.name; } catch (e) { return e.code; } };
      console.log(...['SHA256', 'MD5', 'MD4'].map(serve), usesPlatformRandom(defaultLibCtx()));`;
    const env = { ...process.env, PROVENDER_CONF: write('operator.cnf', config) };
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      env,
      encoding: 'utf8',
    });
    return (stdout + stderr).trim();
  }

  test('loads an installed provider beside the standard ones', () => {
    expect(servers(activating('legacy'))).toMatch(/^(auto|default) (auto|default) legacy true$/);
  });

  test("enforces FIPS from fipsinstall's output, by default properties or by activating it alone", async () => {
    const include = `.include ${write('fipsmodule.cnf', (await installModule()).text).replaceAll('\\', '/')}\n`;
    const alone = `${start}providers = list\n[list]\nfips = fips_sect\n${include}`;
    for (const config of [alone, defaults('fips=yes').replace(/\[algs\]\n/, 'algs::') + alone]) {
      expect(servers(config)).toBe('fips ERR_FETCH_UNSUPPORTED ERR_FETCH_UNSUPPORTED false');
    }
  });

  test.each([
    [undefined, 'ERR_IO'],
    ['not a config', 'ERR_CONFIG_SYNTAX'],
    [activating('no-such-provider'), 'ERR_PROVIDER_NOT_FOUND'],
    [`${start}.include /no/such/policy.cnf`, 'ERR_IO'],
    ['[algs]\ndefault_properties = fips=yes', 'ERR_CONFIG_INVALID'],
    [start + defaults('fips=yes'), 'ERR_FETCH_UNSUPPORTED'],
    [`${start}random = r\n[r]\nrandom = NO-SUCH-DRBG`, 'ERR_FETCH_UNSUPPORTED'],
  ])('makes every call throw if it cannot be applied (%#)', (text, code) => {
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    vi.stubEnv('PROVENDER_CONF', text === undefined ? join(folder, 'missing') : write('broken.cnf', text));
    for (const call of [defaultLibCtx, () => digest('SHA256', empty), () => readKey(''), defaultLibCtx]) {
      expect(codeOf(call)).toBe(code);
    }
    expect(names(createLibCtx())).toContain('default');
  });
});

describe('randomness', () => {
  const sevens = defineRand({
    names: ['CTR-DRBG'],
    create: () => ({ generate: (length) => new Uint8Array(length).fill(7) }),
  });

  test.each(['', 'provider=default'])('is drawn from the platform at every call, under the defaults %j', (query) => {
    const libctx = createLibCtx({ defaultProperties: query });
    let next = 0;
    vi.spyOn(crypto, 'getRandomValues').mockImplementation((bytes) => bytes.fill(++next));
    expect([...randomBytes(libctx, 2), ...randomBytes(libctx, 2)]).toEqual([1, 1, 2, 2]);
    expect(usesPlatformRandom(libctx)).toBe(true);
  });

  test("comes from a provider's DRBG once default properties choose it, and a provider's child knows", () => {
    const libctx = createLibCtx().addBuiltin('device', defineProvider({ name: 'device', algorithms: [sevens] }));
    const { siblings } = libctx.loadSync('device').provctx;
    expect([libctx, siblings].map(usesPlatformRandom)).toEqual([true, true]);
    libctx.setDefaultProperties('?provider=device');
    expect([libctx, siblings].map(usesPlatformRandom)).toEqual([false, false]);
    expect(randomBytes(libctx, 2)).toEqual(Uint8Array.of(7, 7));
  });

  test('comes from a DRBG that the entropy hook seeds', () => {
    const entropy = (length) => new Uint8Array(length).fill(1);
    const [first, second] = [0, 1].map(() => randomBytes(createLibCtx({ hooks: { entropy } }), 32));
    expect(first).toEqual(second);
    expect(first).not.toEqual(entropy(32));
  });

  test("follows a child's own entropy hook", () => {
    const child = createLibCtx().newChild();
    child.hooks.entropy = (length) => new Uint8Array(length).fill(5);
    expect(randomBytes(child, 2)).toEqual(Uint8Array.of(5, 5));
  });
});

describe('a provider whose self-test has failed', () => {
  function failed(selfTest) {
    const algorithms = ['OWN', 'SHA256'].map((name) =>
      defineDigest({ names: [name], size: 1, digest: () => Uint8Array.of(1) }),
    );
    const libctx = createLibCtx().addBuiltin('frail', defineProvider({ name: 'frail', algorithms, selfTest }));
    const provider = libctx.loadSync('frail', { priority: 1 });
    const child = libctx.newChild();
    const early = Digest.fetch(child, 'OWN');
    const stream = early.newCtx();
    expect(codeOf(() => provider.selfTest())).toMatch(/^ERR_(SELF_TEST|PROVIDER)_FAILED$/);
    return { libctx, provider, child, early, stream };
  }

  const throwing = () => {
    throw new Error('wrong answer');
  };

  test.each([() => false, throwing])('is not fetched, and has status 0 (%#)', (selfTest) => {
    const { libctx, provider, child } = failed(selfTest);
    for (const context of [libctx, child]) {
      expect(codeOf(() => Digest.fetch(context, 'OWN'))).toBe('ERR_SELF_TEST_FAILED');
      expect(Digest.fetch(context, 'SHA256').digest(empty)).toHaveLength(32);
    }
    expect([provider.getParams().status, libctx.list(Digest, 'provider=frail')]).toEqual([0, []]);
  });

  test('refuses objects that were fetched earlier, which can still be freed', () => {
    const { early, stream } = failed(() => false);
    expect([codeOf(() => early.digest(empty)), codeOf(() => stream.final())]).toEqual(
      Array(2).fill('ERR_SELF_TEST_FAILED'),
    );
    expect(codeOf(() => stream.dispose())).toBeUndefined();
  });

  test('recovers only by being loaded anew', () => {
    const { libctx, provider } = failed(vi.fn().mockReturnValueOnce(false));
    expect(codeOf(() => provider.selfTest())).toBe('ERR_SELF_TEST_FAILED');
    provider.unload();
    libctx.loadSync('frail');
    expect(Digest.fetch(libctx, 'OWN').digest(empty)).toEqual(Uint8Array.of(1));
  });
});
