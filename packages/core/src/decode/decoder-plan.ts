import { type DecoderFunctions, decoderOperation } from '../chain/functions.js';
import { BoundedCache, findSteps, linksOf } from '../chain/step.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import type { DataObject } from '../dispatch/object.js';

/** A decoder, as a link of a chain. */
export type DecoderStep = Implementation<DecoderFunctions>;

/** What the caller said of the input. It puts the likely decoders first. */
export interface Hints {
  readonly type?: string | undefined;
  readonly structure?: string | undefined;
}

/** Decoders, sorted by what they take. */
export class DecoderPlan {
  readonly steps: readonly DecoderStep[];
  /** Those with `input=any`, which see the caller's bytes before every format does. */
  readonly filters: readonly DecoderStep[];
  /** Those that are named for a format, and so unwrap keys of any type. */
  readonly #unwrappers: ReadonlySet<DecoderStep>;
  readonly #routes = new BoundedCache<readonly DecoderStep[]>();

  constructor(steps: readonly DecoderStep[]) {
    this.steps = [...new Set(steps)];
    this.filters = this.steps.filter((step) => linksOf(step).input === 'any');
    const formats = [...new Set(this.steps.flatMap((step) => linksOf(step).input ?? []))];
    this.#unwrappers = new Set(this.steps.filter((step) => formats.some((format) => step.is(format))));
  }

  /** A plan that also has every decoder that gives what its own read, and so on. */
  withExtras(offered: readonly DecoderStep[]): DecoderPlan {
    const steps = new Set(this.steps);
    for (const step of steps) {
      const { input } = linksOf(step);
      for (const other of offered) if ((input && other.is(input)) || linksOf(other).input === 'any') steps.add(other);
    }
    return new DecoderPlan([...steps]);
  }

  /** The decoders to offer some bytes to, in order. What is known of the bytes narrows them, mostly to one. */
  route(object: DataObject, hints: Hints): readonly DecoderStep[] {
    const key = `${object.format}\0${object.structure}\0${object.dataType}\0${hints.type}\0${hints.structure}`;
    return this.#routes.get(key, () => {
      const { dataType } = object;
      const [format, structure] = [object.format?.toLowerCase(), object.structure?.toLowerCase()];
      const taking = this.steps.filter((step) => {
        const { input, structures } = linksOf(step);
        if (format ? input !== format : input === 'any' || input === 'certificate') return false;
        if (structure && structures.length > 0 && !structures.includes(structure)) return false;
        return !dataType || step.is(dataType) || this.#unwrappers.has(step);
      });
      const rank = (step: DecoderStep): number => {
        if (dataType) return step.is(dataType) ? 0 : 1;
        if (this.#unwrappers.has(step)) return 0;
        const hasStructure = linksOf(step).structures.includes(hints.structure ?? '');
        return 3 - Number(hasStructure) - Number(step.is(hints.type ?? ''));
      };
      return taking.sort((a, b) => rank(a) - rank(b));
    });
  }
}

function newPlanCache(): WeakMap<object, DecoderPlan> {
  return new WeakMap();
}

/** All the decoders that meet a query. */
export function planForQuery(libctx: LibCtx, query: string | undefined): DecoderPlan {
  // The list of candidates stays the same object for as long as it is true.
  const candidates = libctx.candidates(decoderOperation, undefined, query);
  const plans = libctx.memo(newPlanCache);
  let plan = plans.get(candidates);
  if (!plan) {
    plan = new DecoderPlan(findSteps(libctx, decoderOperation, query));
    plans.set(candidates, plan);
  }
  return plan;
}
