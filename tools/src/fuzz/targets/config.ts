import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LibCtx, loadConfigSync, parseConfig, randomBytes } from '@provender/core';
import { defineProvider } from '@provender/core/provider';
import { OSSL_provider_init as defaultProvider } from '@provender/provider-default';
import { textMutation, textOf } from '../mutations/text.js';
import type { Prepare } from '../target.js';

const SAMPLES = [
  `openssl_conf = init
[init]
providers = list
alg_section = algs
oid_section = oids
[list]
1.toy = toy
[toy]
activate = yes
soft_load = 0
priority = -2
identity = other
module = toy
nested = oids
[algs]
default_properties = ?provider=toy
fips_mode = no
[oids]
short = long name, 1.2.3
`,
  `openssl_conf = init
init::providers = list
init::random = generator
list::default = on
on::activate = 1
[generator]
random = HASH-DRBG
digest = SHA256
seed = SEED-SRC
`,
  `.pragma dollarid:off
a = "quoted # text" 'more' \\# \\n # comment
[ one two ]
b = $a\${a}$(default::a) $ENV::NAME \\
  continued
c::d = $b$b
`,
].map((text) => Buffer.from(text));

const mutate = textMutation('\n', [
  ...'[]{}$().;',
  ...['::', '$a', '$b$b', '$ENV::', '\\\n', '.pragma ', 'dollarid:on', 'abspath:on', 'config_diagnostics = 1\n'],
  ...['default', 'init', 'list', 'toy', 'oids', 'providers', 'activate', 'yes', 'CTR-DRBG', 'HMAC-DRBG', 'cipher'],
]);

const FILES = { 'plain.cnf': 'a = 1\n[toy]\n', 'self.cnf': '.include self.cnf', 'folder/inner.cnf': '.include folder' };

/** `.include` lines. They are added after the mutations, so that no input names a path outside the scratch folder. */
const INCLUDES = [
  ...[...Object.keys(FILES), 'folder', 'missing.cnf', '"plain".cnf'].map((path) => `.include ${path}`),
  '.include = plain.cnf',
  '.pragma includedir:folder',
];

/** Config files, parsed and then applied. `loadConfigSync` activates only built-ins, so no input can run a module. */
export const prepare: Prepare = (_, folder) => {
  mkdirSync(join(folder, 'folder'));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const path = join(folder, 'input.cnf');
  const options = { environment: { OPENSSL_CONF_INCLUDE: folder, NAME: 'value' }, onWarning() {} };
  const toy = defineProvider({ name: 'toy', version: '1', algorithms: [] });
  return {
    make(random) {
      const bytes = mutate(random.pick(SAMPLES), random);
      if (random.oneIn(32)) return Buffer.from(`\ufeff${textOf(bytes)}`, 'utf16le');
      if (!random.oneIn(16)) return bytes;
      const lines = textOf(bytes).split('\n');
      return Buffer.from(lines.toSpliced(random.below(lines.length), 0, '', random.pick(INCLUDES), '').join('\n'));
    },
    feed(input, random) {
      parseConfig(input, options);
      if (!random.oneIn(4)) return;
      writeFileSync(path, input);
      const libctx = new LibCtx()
        .addBuiltin('toy', toy)
        .addBuiltin('default', defaultProvider)
        .addBuiltin('encoder', toy);
      try {
        loadConfigSync(libctx, path, { ...options, lenient: random.oneIn(4) });
        if (random.oneIn(4)) randomBytes(libctx, 1);
      } finally {
        libctx.dispose();
      }
    },
  };
};
