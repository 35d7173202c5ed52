import { createHmac } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Hooks, LibCtx, type ParamValues, ProvenderError, parseConfig, timingSafeEqual } from '@provender/core';
import { quote, requireBytes } from '@provender/core/provider';
import { type Check, defaultInstall, INSTALL_VERSION, MAC_KEY } from './settings.js';

export type { Check };

/** The switches of `[fips_sect]`, in the order that they are written: fips_config(5). */
export const checkNames: readonly Check[] = Object.keys(defaultInstall) as Check[];

/** Which module to test, and how. */
export interface ModuleOptions {
  /** The module's file, by default this package's: `-module`. */
  readonly module?: string | undefined;
  /** By default `fips_sect`: `-section_name`. */
  readonly section?: string | undefined;
  /** Is called for each test, and may corrupt it: `-corrupt_desc`, `-corrupt_type`. */
  readonly selfTest?: Hooks['selfTest'];
  /** The key that the section must have been made with. By default any key is accepted: `-macopt hexkey:`. */
  readonly macKey?: Uint8Array | undefined;
}

/** What to write in the section. */
export interface InstallOptions extends ModuleOptions {
  /** Every check is on, and not only those of OpenSSL's default install: `-pedantic`. */
  readonly pedantic?: boolean | undefined;
  /** Single checks, such as `-hmac_key_check` and `-no_security_checks`. */
  readonly checks?: Readonly<Partial<Record<Check, boolean>>> | undefined;
  /** In place of OpenSSL's key, `-macopt hexkey:`. It is written to the section, as "module-mac-key". */
  readonly macKey?: Uint8Array | undefined;
}

function colonHex(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
}

function invalidArgument(message: string): ProvenderError {
  return new ProvenderError('ERR_INVALID_ARGUMENT', message);
}

function pathOf({ module }: ModuleOptions): string {
  return module === undefined ? fileURLToPath(new URL('./fips.mjs', import.meta.url)) : resolve(module);
}

async function macOf(path: string, key: Uint8Array): Promise<string> {
  const bytes = await readFile(path).catch((cause) => {
    throw new ProvenderError('ERR_IO', `cannot read the module ${quote(path)}.`, { cause });
  });
  return colonHex(createHmac('sha256', key).update(bytes).digest());
}

/** Loads the module with a section's settings, and runs all its tests. */
async function testModule(options: ModuleOptions, params: Record<string, string>): Promise<ParamValues> {
  const libctx = new LibCtx({ hooks: { selfTest: options.selfTest } });
  try {
    const module = pathOf(options);
    const provider = await libctx.load('fips', { module, params: { ...params, 'integrity-check': 1 } });
    if (provider.getParams().integrity !== 'verified') throw invalidArgument(`${quote(module)} is no FIPS module.`);
    provider.selfTest();
    return provider.getParams();
  } finally {
    libctx.dispose();
  }
}

function chosenChecks({ pedantic, checks = {} }: InstallOptions): Record<string, string> {
  for (const [name, isOn] of Object.entries(checks)) {
    if (!Object.hasOwn(defaultInstall, name)) {
      throw invalidArgument(`there is no check ${quote(name)}. The checks are ${checkNames.join(', ')}.`);
    }
    if (pedantic && isOn === false) throw invalidArgument(`a pedantic install cannot turn ${name} off.`);
  }
  return Object.fromEntries(
    checkNames.map((name) => [name, (checks[name] ?? (pedantic || defaultInstall[name])) ? '1' : '0']),
  );
}

/**
 * Runs a module's self-tests, and returns the text of its section and the params that it answered: `openssl fipsinstall`.
 * It vouches for the file as it is now.
 */
export async function installModule(options: InstallOptions = {}): Promise<{ text: string; status: ParamValues }> {
  const { section = 'fips_sect', macKey } = options;
  if (!/^[\w.-]+$/.test(section)) throw invalidArgument(`${quote(section)} cannot be the name of a section.`);
  if (macKey?.length === 0) throw invalidArgument("the MAC's key is empty.");
  const settings = {
    activate: '1',
    'install-version': INSTALL_VERSION,
    ...chosenChecks(options),
    ...(macKey && { 'module-mac-key': colonHex(macKey) }),
    'module-mac': await macOf(pathOf(options), macKey ?? Buffer.from(MAC_KEY, 'hex')),
  };
  const status = await testModule(options, settings);
  const lines = Object.entries(settings).map(([name, value]) => `${name} = ${value}\n`);
  return { text: `[${section}]\n${lines.join('')}`, status };
}

/**
 * Throws unless a config's section fits the module and the module passes its self-tests, and returns the params that it
 * answered: `openssl fipsinstall -verify`.
 */
export async function verifyInstall(config: string | Uint8Array, options: ModuleOptions = {}): Promise<ParamValues> {
  const { section = 'fips_sect' } = options;
  const entries = parseConfig(config).section(section) ?? [];
  const settings = Object.fromEntries(entries.map(({ name, value }) => [name, value]));
  for (const name of ['install-version', 'module-mac']) {
    if (Object.hasOwn(settings, name)) continue;
    throw new ProvenderError('ERR_CONFIG_INVALID', `the config has no ${name} in ${quote(section)}: run fipsinstall.`);
  }
  const ownKey = Buffer.from((settings['module-mac-key'] ?? MAC_KEY).replaceAll(':', ''), 'hex');
  if (options.macKey !== undefined && !timingSafeEqual(requireBytes(options.macKey, '"macKey"'), ownKey)) {
    throw new ProvenderError('ERR_CONFIG_INVALID', `the module-mac of ${quote(section)} was made with another key.`);
  }
  return testModule(options, settings);
}
