import { ProviderIds } from '../dispatch/ids.js';
import type { ProviderFunctions, ProviderInitResult } from '../dispatch/provider.js';
import { writeTable } from '../dispatch/table.js';
import { findParam, makeParam, type Param } from '../params/param.js';
import { version } from '../version.js';

/** Returns the two dispatch functions that answer params, given a function that returns their current values. */
export function answerParams<Provctx>(
  current: (provctx: Provctx) => readonly Param[],
): Required<Pick<ProviderFunctions<Provctx>, 'gettableParams' | 'getParams'>> {
  return {
    gettableParams: (provctx) => current(provctx).map(({ key, type }) => ({ key, type })),
    getParams(provctx, request) {
      const known = current(provctx);
      for (const param of request) param.data = findParam(known, param.key)?.data ?? param.data;
    },
  };
}

/** Starts a provider with no algorithms. Loading it keeps a context from activating its fallbacks: OSSL_PROVIDER-null(7). */
export function nullProviderInit(): ProviderInitResult {
  const facts = { name: 'null', version, buildinfo: version, status: 1 };
  const params = Object.entries(facts).map(([key, value]) => makeParam(key, value));
  return {
    settings: [],
    dispatch: writeTable<ProviderFunctions>(
      ProviderIds,
      answerParams(() => params),
    ),
  };
}
