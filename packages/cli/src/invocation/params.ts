import { findParam, type Method, type Param, paramsFromText } from '@provender/core';
import type { Invocation } from './invocation.js';

/**
 * Returns the params of a MAC or KDF, from `key:value` options and flags such as `-digest`. `-propquery` is passed as
 * `properties`, so that it applies to the digest or cipher underneath.
 */
export function algorithmParams<Functions>(
  { args, query }: Invocation,
  method: Method<Functions>,
  options: readonly string[],
  flags: readonly string[] = [],
): Param[] {
  const descriptors = method.settableCtxParams();
  const named = flags.filter((flag) => args.has(flag)).map((flag) => `${flag}:${args.text(flag)}`);
  const params = paramsFromText(descriptors, [...options, ...named], method.name);
  const takesQuery = query !== undefined && findParam(descriptors, 'properties') && !findParam(params, 'properties');
  return takesQuery ? [...paramsFromText(descriptors, [`properties:${query}`]), ...params] : params;
}
