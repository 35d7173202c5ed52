import type { ParamValues } from '@provender/core';
import { decodeHex, ProvenderError } from '@provender/core/provider';
import { type Check, defaultInstall, INSTALL_VERSION, MAC_KEY } from './settings.js';

/** The module's settings, from its config section or the params of its load: fips_config(5). */
export interface ModuleConfig {
  readonly checks: Readonly<Record<Check | 'integrity-check', boolean>>;
  readonly filename: string | undefined;
  readonly mac: Uint8Array | undefined;
  readonly macKey: Uint8Array;
}

function invalid(name: string, expected: string): ProvenderError {
  return new ProvenderError('ERR_CONFIG_INVALID', `the FIPS module's setting "${name}" must be ${expected}.`);
}

function readSwitch(values: ParamValues, name: string): boolean {
  const text = String(values[name] ?? 1);
  if (text !== '0' && text !== '1') throw invalid(name, '0 or 1');
  return text === '1';
}

function readHex(values: ParamValues, name: string): Uint8Array | undefined {
  const value = values[name];
  if (value === undefined || typeof value === 'object') return value;
  const bytes = typeof value === 'string' ? decodeHex(value.replaceAll(':', '')) : undefined;
  if (!bytes?.length) throw invalid(name, 'bytes in hex');
  return bytes;
}

export function readConfig(values: ParamValues): ModuleConfig {
  if (String(values['install-version'] ?? INSTALL_VERSION) !== INSTALL_VERSION) {
    throw invalid('install-version', INSTALL_VERSION);
  }
  const switches = [...Object.keys(defaultInstall), 'integrity-check'].map((name) => [name, readSwitch(values, name)]);
  return {
    checks: Object.fromEntries(switches),
    filename: values['module-filename']?.toString(),
    mac: readHex(values, 'module-mac'),
    macKey: readHex(values, 'module-mac-key') ?? (decodeHex(MAC_KEY) as Uint8Array),
  };
}
