import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyConfig, LibCtx } from '@provender/core';
import { checkNames, installModule, verifyInstall } from '@provender/provider-fips/install';
import { describe, expect, test } from 'vitest';
import { run, scratchFolder } from '../../../tools/src/testing/outside.js';
import { bytes, changedCopy, failsWith, file, root } from './contexts.js';

const folder = scratchFolder();

test('the module is built reproducibly', () => {
  run(join(root, 'node_modules/.bin/tsx'), [join(root, 'packages/provider-fips/seal.ts'), 'again.mjs'], {
    cwd: folder,
  });
  expect(readFileSync(join(folder, 'again.mjs')).equals(file)).toBe(true);
});

describe('installing', () => {
  const load = (text) =>
    applyConfig(new LibCtx(), `openssl_conf = a\n[a]\nproviders = b\n[b]\nfips = fips_sect\n${text}`);

  test("writes OpenSSL's section, which binds the module", async () => {
    const { text } = await installModule({ checks: { 'hmac-key-check': true } });
    const key = Buffer.from('f4556650ac31d35461610bac4ed81b1a181b2d8a43ea2854cbae22ca74560813', 'hex');
    const mac = createHmac('sha256', key).update(file).digest('hex').toUpperCase().match(/../g).join(':');
    expect(text).toMatch(new RegExp(`^\\[fips_sect]\nactivate = 1\ninstall-version = 1\n[^]*\nmodule-mac = ${mac}\n$`));
    const [provider] = await load(text);
    expect(provider.getParams()).toMatchObject({ 'security-checks': 1, 'hmac-key-check': 1, 'dsa-sign-disabled': 0 });
    const module = changedCopy(join(folder, 'installed.mjs'), 20);
    await expect(load(`${text}module = "${module.replaceAll('\\', '/')}"`)).rejects.toEqual(
      failsWith('ERR_SELF_TEST_FAILED', 'fipsinstall'),
    );
    await expect(verifyInstall(text, { module })).rejects.toEqual(failsWith('ERR_SELF_TEST_FAILED'));
  });

  test('can be pedantic, with another key', async () => {
    const { text } = await installModule({ pedantic: true, macKey: bytes(32), section: 'mine' });
    expect(text.replaceAll(':', '')).toContain(
      createHmac('sha256', bytes(32)).update(file).digest('hex').toUpperCase(),
    );
    const status = await verifyInstall(text, { section: 'mine' });
    expect(checkNames.filter((name) => status[name] !== 1)).toEqual([]);
  });

  test.each([
    ['ERR_SELF_TEST_FAILED', () => installModule({ selfTest: ({ name }) => name !== 'SHA3' })],
    ['ERR_IO', () => installModule({ module: join(folder, 'none.mjs') })],
    ['ERR_INVALID_ARGUMENT', () => installModule({ module: join(root, 'packages/provider-legacy/dist/index.js') })],
    ['ERR_INVALID_ARGUMENT', () => installModule({ pedantic: true, checks: { 'security-checks': false } })],
    ['ERR_INVALID_ARGUMENT', () => installModule({ checks: { nonesuch: true } as object })],
    ['ERR_INVALID_ARGUMENT', () => installModule({ section: 'a]\n[b' })],
    ['ERR_CONFIG_INVALID', () => verifyInstall('[fips_sect]\ninstall-version = 1\n')],
  ])('fails with %s', (code, call) => expect(call()).rejects.toEqual(failsWith(code)));
});
