import type { LibCtx } from '@provender/core';
import { Fault, Skip } from './outcome.js';
import type { Stanza } from './stanza.js';

/** The release of OpenSSL whose FIPS module a loaded `fips` provider is held to. */
const fipsVersion = [3, 5, 2];

function versionMatches(conditions: string): boolean {
  const condition = /([<>]=?|[=!]?)\s*(\d+)\.(\d+)\.(\d+)\s*/g;
  if (conditions === '' || conditions.replace(condition, '') !== '') throw new Fault('FIPSversion does not parse');
  return [...conditions.matchAll(condition)].every(([, operator, ...parts]) => {
    const order = fipsVersion.map((part, index) => part - Number(parts[index])).find(Boolean) ?? 0;
    if (operator === '!') return order !== 0;
    return order === 0 ? operator === '' || operator.endsWith('=') : operator.startsWith(order < 0 ? '<' : '>');
  });
}

/** Throws `Skip` if a stanza is meant for other providers than those that are loaded. */
export function requireAvailable(libctx: LibCtx, stanza: Stanza): void {
  for (const { value } of stanza.all('Availablein')) {
    if (!value.split(/\s+/).some((name) => name !== '' && libctx.available(name))) {
      throw new Skip(`Availablein = ${value}`);
    }
  }
  const fips = libctx.providers().find(({ name }) => name === 'fips');
  for (const { value } of stanza.all('FIPSversion')) {
    if (!versionMatches(value) && fips) throw new Skip(`FIPSversion = ${value}`);
  }
  if (stanza.text('Securitycheck') !== undefined && (!fips || Number(fips.getParams()['security-checks']) === 0)) {
    throw new Skip('Securitycheck: available only in a fips provider with its security checks on');
  }
}

/**
 * OpenSSL's cases for its FIPS module expect the refusals of a pedantic install. Where the config has turned a check
 * off, such a case is met by the provider's naming that check to the indicator callback.
 */
export function isRelaxedByConfig(libctx: LibCtx, stanza: Stanza, check: string): boolean {
  const isForFips = stanza.text('Availablein') === 'fips' || stanza.text('Securitycheck') !== undefined;
  return isForFips && libctx.findProvider('fips')?.getParams()[check] === 0;
}
