import { Mac, makeParam, type Param, type ParamData } from '@provender/core';
import { invalidParam, type ProviderContext, quote, required } from '@provender/core/provider';

/** Fetches the MAC that params name, which must be one of those allowed. */
export function fetchMac(
  params: { mac?: string; properties?: string },
  provider: ProviderContext,
  allowed: readonly string[],
): Mac {
  const name = required(params, 'mac');
  const mac = provider.fetch(Mac, name, params.properties);
  if (allowed.some((known) => mac.is(known))) return mac;
  throw invalidParam('mac', `one of ${allowed.join(', ')}, not ${quote(name)}`);
}

/** Returns params for a MAC as a list, so that the MAC skips those that it does not know. */
export function macParams(values: Record<string, ParamData | undefined>): Param[] {
  return Object.entries(values).flatMap(([key, data]) => (data === undefined ? [] : [makeParam(key, data)]));
}
