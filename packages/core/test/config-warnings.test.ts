import { applyConfig, LibCtx, parseConfig, randomBytes } from '@provender/core';
import { defineRand } from '@provender/core/provider';
import { expect, test } from 'vitest';
import { provider } from './providers.js';

const start = 'openssl_conf = init\n[init]\n';
const policy = `${start}alg_section = algs\n[algs]\ndefault_properties = a=1\n`;
const listing = `${start}providers = list\n[list]\n`;

async function warningsOf(text, prepare = () => {}) {
  const warnings = [];
  const libctx = new LibCtx({ hooks: { warning: ({ message }) => warnings.push(message) } });
  prepare(libctx.addBuiltin('demo', provider('demo', [], { settings: ['slot'] })));
  await applyConfig(libctx, text);
  return warnings;
}

test.each([
  [policy.replace('openssl_conf', 'openssl_cnf'), /line 1: .*does not set openssl_conf/],
  [`default_properties = fips=yes\n${start}`, /line 1: nothing reads "default_properties"/],
  [`colour = red\n${start}`, /line 1: nothing reads "colour"/],
  [`${start}[algs]\nfips_mode = yes`, /line 4: .*section "algs"/],
  [`${start}[req]\nprompt = no\ndefault_properties = fips=yes`, /line 5: .*section "req"/],
  [`${policy}default_properties = b=1`, /line 5: .*set again on line 6/],
  [`${start}ssl_conf = tls\n[tls]\na = 1`, /line 3: "ssl_conf" has no meaning/],
  [`.pragma dolarid:on\n${start}`, /line 1: .*Did you mean "dollarid"/],
  ['openssl_conf = init\n[init] providers = list', /line 2: the text after "]"/],
  [`${listing}demo = s\n[s]\nactivte = 1`, /line 7: .*Did you mean "activate"/],
  [`${listing}demo = s\n[s]\nactivate = 1\nslto = 1`, /"demo" has no setting "slto"/],
  [`${listing}demo = s\n1.demo = t\n[s]\n[t]`, /line 6: .*listed again/],
])('a line without effect draws a warning (%#)', async (text, message) => {
  expect(await warningsOf(text)).toEqual([expect.stringMatching(message)]);
});

test.each([
  '# only a comment',
  `config_diagnostics = 1\ndir = /srv\nother_app = theirs\n${listing}demo = s\n[theirs]\nproviders = list\n[s]\n` +
    'identity = demo\n1.activate = 1\npriority = 1\nslot = $dir',
  `oid_section = oids\n${start}[oids]\n[req]\nprompt = no\n[v3_ca]\nbasicConstraints = CA:true`,
])('a correct config draws none (%#)', async (text) => {
  expect(await warningsOf(text)).toEqual([]);
});

test('settings for a provider that is already loaded draw a warning', async () => {
  const text = `${listing}demo = s\n[s]\nactivate = 1\nslot = 2`;
  expect(await warningsOf(text, (libctx) => libctx.loadSync('demo'))).toEqual([
    expect.stringContaining('already loaded, so "slot"'),
  ]);
});

test('onWarning takes the place of the hook', async () => {
  const [hooked, own] = [[], []];
  const libctx = new LibCtx({ hooks: { warning: (warning) => hooked.push(warning) } });
  await applyConfig(libctx, `${start}engines = e`, { onWarning: (message) => own.push(message) });
  expect([hooked.length, own.length]).toEqual([0, 1]);
});

test('one file may mix line ends, and its lines are counted rightly', async () => {
  const config = parseConfig(
    '# note\ropenssl_conf = init\r\n[init]\nalg_section = \\\ralgs\r\r\n[algs]\rdefault_properties = a\n',
  );
  expect(config.section('algs')).toMatchObject([{ value: 'a', line: 7 }]);
  const libctx = new LibCtx();
  await applyConfig(libctx, config);
  expect(libctx.defaultProperties).toBe('a');
});

function randomContext() {
  const source = (byte) => defineRand({ names: ['SEED-SRC'], create: () => ({ generate: () => Uint8Array.of(byte) }) });
  const drbg = defineRand({
    names: ['CTR-DRBG'],
    create: (seeds) => ({ generate: () => seeds.getSeed(8, 1, 1, false) }),
  });
  return new LibCtx()
    .addBuiltin('soft', provider('soft', [drbg, source(1)]), { fallback: true })
    .addBuiltin('hard', provider('hard', [source(2)]), { fallback: true });
}

const hardSeed = `${start}random = r\n[r]\nseed_properties = provider=hard`;

test('seed_properties chooses the seed source without seed', async () => {
  const libctx = randomContext();
  await applyConfig(libctx, hardSeed);
  expect(randomBytes(libctx, 1)).toEqual(Uint8Array.of(2));
});

test("a child's random section does not reach its parent", async () => {
  const parent = randomContext();
  const child = parent.newChild();
  await applyConfig(child, hardSeed);
  expect(randomBytes(child, 1)).toEqual(Uint8Array.of(2));
  child.dispose();
  expect(randomBytes(parent, 16)).toHaveLength(16);
});
