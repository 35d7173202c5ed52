import { OSSL_provider_init } from '@provender/provider-legacy';
import { checkProvider, runEvp } from '@provender/testkit';
import { createLibCtx } from 'provender';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

test('runEvp warns of a misspelt option through the context, and still runs', async () => {
  const warnings = [];
  const libctx = createLibCtx({ hooks: { warning: (warning) => warnings.push(warning) } });
  // RFC 1321, A.5.
  const text = 'Digest = MD5\nInput = "abc"\nOutput = 900150983cd24fb0d6963f7d28e17f72\n';
  expect(await runEvp(libctx, text, { file: 'a', query: 'provider=default' })).toMatchObject({ passed: 1 });
  expect(warnings).toEqual([]);
  expect(await runEvp(libctx, text, { qurey: 'provider=default' })).toMatchObject({ passed: 1 });
  expect(warnings).toEqual([{ code: 'WARN_OPTION_IGNORED', message: expect.stringContaining('mean "query"?') }]);
});

test('checkProvider warns of a misspelt option, and of nothing else', async () => {
  const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const options = { only: ['MD4'], skip: [], set: {}, params: {}, providers: [], timeout: 60_000, config: undefined };
  expect(await checkProvider(OSSL_provider_init, options)).toMatchObject({ algorithms: 1, findings: [] });
  expect(emitWarning).not.toHaveBeenCalled();
  expect(await checkProvider(OSSL_provider_init, { ...options, tiemout: 1 })).toMatchObject({ findings: [] });
  expect(emitWarning.mock.calls).toEqual([
    [expect.stringContaining('mean "timeout"?'), expect.objectContaining({ code: 'WARN_OPTION_IGNORED' })],
  ]);
});

test("checkProvider warns once of a misspelt setting, and never of the kit's own guesses", async () => {
  const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const report = await checkProvider('default', { only: ['KBKDF', 'SSKDF'], params: { colour: 'blue' } });
  expect(report).toMatchObject({ algorithms: 2, findings: [] });
  expect(emitWarning.mock.calls).toEqual([[expect.stringContaining('no setting "colour"'), expect.anything()]]);
});

test('options of null are refused', async () => {
  await expect(checkProvider('legacy', null)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  await expect(runEvp(createLibCtx(), '', null)).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
});

test('a string in place of the options causes a warning', async () => {
  const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  expect(await checkProvider('null', 'MD4')).toMatchObject({ findings: [] });
  await runEvp(createLibCtx(), '', 'MD4');
  expect(emitWarning.mock.calls).toEqual(
    ['checkProvider', 'runEvp'].map((call) => [
      expect.stringContaining(`${call}: the options must be an object`),
      expect.objectContaining({ code: 'WARN_OPTION_IGNORED' }),
    ]),
  );
});
