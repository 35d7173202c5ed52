import type { LibCtx } from '@provender/core';
import { CaseFailure, Skip } from './outcome.js';
import type { Stanza } from './stanza.js';

/** The OpenSSL release that `FIPSversion` lines are compared with, when a `fips` provider is loaded. */
const fipsVersion = [3, 5, 2];

function versionMatches(conditions: string): boolean {
  const condition = /([<>]=?|[=!]?)\s*(\d+)\.(\d+)\.(\d+)\s*/g;
  if (conditions === '' || conditions.replace(condition, '') !== '')
    throw new CaseFailure('FIPSversion does not parse');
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

/** Whether a case tests the policy of a FIPS module. */
export function testsPolicy(stanza: Stanza): boolean {
  return stanza.text('Availablein') === 'fips' || stanza.text('Securitycheck') !== undefined;
}

/** Whether the config of the `fips` provider has turned a check off. OpenSSL's cases assume that all are on. */
export function isRelaxed(libctx: LibCtx, check: string): boolean {
  return libctx.findProvider('fips')?.getParams()[check] === 0;
}
