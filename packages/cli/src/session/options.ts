import { findParam, type Method, type Param, paramsFromText } from '@provender/core';
import type { Session } from './session.js';

/** The params of a MAC or KDF, from `key:value` options and from flags such as `-digest`. What it fetches obeys the query. */
export function algorithmParams<Functions>(
  { args, query }: Session,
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
