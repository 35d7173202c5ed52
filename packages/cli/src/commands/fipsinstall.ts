import { type Hooks, loadConfig, makeParam, ProvenderError, paramsFromText, paramToBytes } from '@provender/core';
import { quote } from '@provender/core/provider';
import type { Invocation } from '../invocation/invocation.js';
import { usageError } from '../io/failure.js';
import { printable } from '../io/text.js';
import type { Command } from './command.js';

const SPELT_AS_THE_FLAG = `hmac_key_check kmac_key_check no_short_mac signature_digest_check hkdf_digest_check
  tls13_kdf_digest_check tls1_prf_digest_check sshkdf_digest_check sskdf_digest_check x963kdf_digest_check
  dsa_sign_disabled tdes_encrypt_disabled rsa_pss_saltlen_check hkdf_key_check kbkdf_key_check tls13_kdf_key_check
  tls1_prf_key_check sshkdf_key_check sskdf_key_check x963kdf_key_check x942kdf_key_check ecdh_cofactor_check`;

/** Each flag that sets a switch of fips_config(5), the switch, and its value. */
const checkFlags: readonly (readonly [flag: string, check: string, isOn: boolean])[] = [
  ['no_conditional_errors', 'conditional-errors', false],
  ['no_security_checks', 'security-checks', false],
  ['no_pbkdf2_lower_bound_check', 'pbkdf2-lower-bound-check', false],
  ['ems_check', 'tls1-prf-ems-check', true],
  ['no_drbg_truncated_digests', 'drbg-no-trunc-md', true],
  ['rsa_pkcs15_padding_disabled', 'rsa-pkcs15-pad-disabled', true],
  ['rsa_sign_x931_disabled', 'rsa-sign-x931-pad-disabled', true],
  ...SPELT_AS_THE_FLAG.split(/\s+/).map((flag) => [flag, flag.replaceAll('_', '-'), true] as const),
];

export const fipsinstall: Command = {
  summary: "Run the FIPS-like module's self-tests, and write or verify its config section",
  flags: {
    'module FILE': "The module, by default the installed package's",
    'out FILE': 'Write the section to this file, not standard output',
    verify: 'Verify the section in -in',
    'in FILE': 'The file to verify',
    'config FILE': 'Only check that this config loads the module',
    'section_name NAME': "The section's name, by default fips_sect",
    'provider_name NAME': "The provider's name for -config, by default fips",
    'mac_name NAME': 'The MAC, which must be HMAC',
    'macopt KEY:VALUE': "The MAC's key or hexkey; its digest must be SHA256",
    noout: 'Do not log the self-tests',
    quiet: 'Print no messages at all',
    'corrupt_desc NAME': 'Corrupt the self-tests of this name',
    'corrupt_type TYPE': 'Corrupt the self-tests of this type',
    self_test_onload: 'Run self-tests in every process, which is the default',
    pedantic: 'Turn every check on',
    ...Object.fromEntries(checkFlags.map(([flag, check, isOn]) => [flag, `Write ${check} = ${Number(isOn)}`])),
  },
  unsupported: { self_test_oninstall: 'the self-tests run in every process' },
  run,
};

const SUPPORTED_MAC = 'the module checks itself with HMAC and SHA256 only.';

/** The package is optional, so that a program that must not have the module need not install it. */
function installer(): Promise<typeof import('@provender/provider-fips/install')> {
  return import('@provender/provider-fips/install').catch((cause) => {
    throw new ProvenderError('ERR_PROVIDER_NOT_FOUND', 'install @provender/provider-fips first.', { cause });
  });
}

async function modulePath(invocation: Invocation): Promise<string | undefined> {
  const given = invocation.args.text('module');
  return given === undefined ? (await invocation.emptyContext().load('fips')).modulePath : invocation.path(given);
}

function macKey({ args }: Invocation): Uint8Array | undefined {
  if (!/^hmac$/i.test(args.text('mac_name') ?? 'HMAC')) throw usageError(SUPPORTED_MAC);
  const params = paramsFromText(
    [makeParam('key', new Uint8Array(0)), makeParam('digest', '')],
    args.all('macopt'),
    "the module's MAC",
  );
  if (params.some(({ key, data }) => key === 'digest' && !/^sha(2?-)?256$/i.test(data as string)))
    throw usageError(SUPPORTED_MAC);
  const key = params.findLast((param) => param.key === 'key');
  return key && paramToBytes(key);
}

function selfTestHook({ args }: Invocation, log: string[]): Hooks['selfTest'] {
  const corrupts = args.has('corrupt_desc', 'corrupt_type');
  return ({ phase, type, name }) => {
    const isTarget =
      corrupts && (args.text('corrupt_desc') ?? name) === name && (args.text('corrupt_type') ?? type) === type;
    if ((phase === 'Pass' || phase === 'Fail') && (corrupts || !args.has('noout'))) {
      log.push(printable(`${name} : (${type}) : ${isTarget ? 'Corrupt ' : ''}${phase}`));
    }
    return !(phase === 'Corrupt' && isTarget);
  };
}

async function checkConfig(invocation: Invocation, path: string): Promise<void> {
  const name = invocation.args.text('provider_name') ?? 'fips';
  const libctx = invocation.emptyContext();
  await loadConfig(libctx, invocation.path(path), { environment: invocation.io.env, onWarning: invocation.warn });
  const provider = libctx.findProvider(name);
  if (!provider)
    throw new ProvenderError('ERR_CONFIG_INVALID', `${quote(path)} does not activate the provider ${quote(name)}.`);
  provider.selfTest();
}

async function install(invocation: Invocation, log: string[]): Promise<void> {
  const { args } = invocation;
  const { installModule, verifyInstall } = await installer();
  const options = {
    module: await modulePath(invocation),
    section: args.text('section_name'),
    selfTest: selfTestHook(invocation, log),
    macKey: macKey(invocation),
  };
  if (args.has('verify') && !args.has('quiet'))
    await invocation.warnIgnored(['out', 'pedantic', ...checkFlags.map(([flag]) => flag)], 'with -verify');
  if (args.has('verify')) return void (await verifyInstall(await invocation.readAll(args.text('in')), options));
  if (options.module !== undefined) invocation.files.noteInput(options.module);
  const checks = Object.fromEntries(
    checkFlags.filter(([flag]) => args.has(flag)).map(([, check, isOn]) => [check, isOn]),
  );
  const { text } = await installModule({ ...options, pedantic: args.has('pedantic'), checks });
  await invocation.output().write(text);
}

async function run(invocation: Invocation): Promise<number> {
  const { args } = invocation;
  if (args.has('verify') !== args.has('in')) throw usageError('-verify and -in FILE go together.');
  const config = args.text('config');
  const action = config !== undefined ? 'CONFIG' : args.has('verify') ? 'VERIFY' : 'INSTALL';
  const log: string[] = [];
  let failure: unknown;
  await (config === undefined ? install(invocation, log) : checkConfig(invocation, config)).catch((error) => {
    failure = error;
  });
  if (!args.has('quiet')) {
    await invocation.stderr.write(log.map((line) => `${line}\n`).join(''));
    if (failure) await invocation.report(failure);
    await invocation.stderr.write(`${action} ${failure ? 'FAILED' : 'PASSED'}\n`);
  }
  return failure ? 1 : 0;
}
