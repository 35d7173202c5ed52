import { createLibCtx, defaultLibCtx } from 'provender';
import { expect, test } from 'vitest';
import { codeOf } from '../../../tools/src/testing/data.js';

const listing = (lines) => `openssl_conf = init\n[init]\nproviders = list\n[list]\nfips = module\n[module]\n${lines}\n`;

function warningsOf(use) {
  const messages = [];
  use({ warning: ({ message }) => messages.push(message) });
  return messages;
}

test.each([
  ['in the default section', 'openssl_conf = init\ndefault_properties = fips=yes\n[init]\n'],
  ['in a section that nothing names', 'openssl_conf = init\n[init]\n[algorithms]\ndefault_properties = fips=yes\n'],
  ["in a provider's section", listing('fips_mode = yes')],
  ['behind a misspelt "activate"', listing('activat = 1')],
])('a config whose policy is %s makes no context', (_, config) => {
  expect(codeOf(() => createLibCtx({ config }))).toBe('ERR_CONFIG_INVALID');
});

test('fips that is listed draws a warning, unless the config says whether to activate it', () => {
  const warnings = (lines) => warningsOf((hooks) => createLibCtx({ config: listing(lines), hooks }));
  expect(warnings('security-checks = 1')).toEqual([expect.stringContaining('activate = 1')]);
  expect(warnings('activate = 0')).toEqual([]);
});

test('options are refused by the calls that take none', () => {
  expect(codeOf(() => defaultLibCtx({ defaultProperties: 'fips=yes' }))).toBe('ERR_INVALID_ARGUMENT');
  expect(codeOf(() => createLibCtx().newChild({ limits: { fileSize: 1 } }))).toBe('ERR_INVALID_ARGUMENT');
});

test("a child warns of a limit that its parent's providers will not see", () => {
  const warnings = (limits) => warningsOf((hooks) => createLibCtx({ hooks }).newChild().setLimits(limits));
  expect(warnings({ modulusBits: 1024 })).toEqual([expect.stringContaining('modulusBits')]);
  expect(warnings({ kdfIterations: 1 })).toEqual([]);
});
