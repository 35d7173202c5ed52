import { type LibCtx, makeParam, type Param, type ParamData } from '@provender/core';
import type { EncodeRequest } from '@provender/core/provider';

/** Where a format fetches its algorithms. */
export interface Fetching {
  readonly libctx: LibCtx;
  readonly query?: string | undefined;
}

/** Returns where an encoder fetches: in the caller's context, with the query for the cipher. */
export function fetchingOf({ libctx, cipherQuery }: Pick<EncodeRequest, 'libctx' | 'cipherQuery'>): Fetching {
  return { libctx, query: cipherQuery };
}

/** Returns params as a list, so that a provider ignores those that it has no use for. */
export function paramList(values: Record<string, ParamData | undefined>): Param[] {
  return Object.entries(values).flatMap(([key, data]) => (data === undefined ? [] : [makeParam(key, data)]));
}
