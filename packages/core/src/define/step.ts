import type { Param } from '../params/param.js';
import type { AlgorithmSpec } from './definition.js';
import type { ProviderContext } from './provider-context.js';
import { describeParams, readParams, type Schema, type Values, wipeValues } from './schema.js';

/** The provider-side context of a defined encoder or decoder, which its function is also given. */
export interface StepCtx<S extends Schema> {
  readonly provider: ProviderContext;
  readonly params: Values<S>;
}

/** Returns the functions that make, free and set the params of an encoder's or decoder's context. */
export function stepFunctions<S extends Schema>(schema: S | undefined) {
  return {
    newctx: (provider: unknown): StepCtx<S> => ({ provider: provider as ProviderContext, params: {} }),
    freectx: (ctx: StepCtx<S>): void => wipeValues(ctx.params),
    setCtxParams(ctx: StepCtx<S>, params: readonly Param[]): void {
      Object.assign(ctx.params, readParams(schema, params));
    },
    settableCtxParams: (): Param[] => describeParams(schema),
  };
}

/** Adds properties to a definition. Values are folded to lower case, as a query's unquoted values are. */
export function withProperties(spec: AlgorithmSpec, added: Record<string, string | undefined>): AlgorithmSpec {
  const clauses = Object.entries(added).flatMap(([name, value]) => {
    if (!value) return [];
    return `${name}=${/^[a-z][\w.-]*$/i.test(value) ? value : `"${value.toLowerCase()}"`}`;
  });
  return { ...spec, properties: [...clauses, spec.properties].filter(Boolean).join(',') };
}
