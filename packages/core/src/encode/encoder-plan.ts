import { type EncoderFunctions, encoderOperation } from '../chain/functions.js';
import { BoundedCache, doesSelection, findSteps, linksOf } from '../chain/step.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { settableCtxParams } from '../context/method.js';
import { partOf } from '../dispatch/selection.js';
import type { Manager } from '../keydata/key-handle.js';

/** An encoder, as a link of a chain. */
export type EncoderStep = Implementation<EncoderFunctions>;

/** What a chain must achieve. The names are in lower case. */
export interface Goal {
  readonly selection: number;
  readonly output: string;
  readonly structure: string | undefined;
  readonly encrypts: boolean;
  readonly canWait: boolean;
}

/** A chain so far, and what its bytes are. */
interface Draft {
  readonly chain: readonly EncoderStep[];
  readonly output: string;
  readonly structures: readonly string[];
  /** Whether its structure is the wanted one, or is that one encrypted. */
  readonly fits: boolean;
  readonly canEncrypt: boolean;
}

const USUAL_STRUCTURE = { private: 'privatekeyinfo', public: 'subjectpublickeyinfo', parameters: 'type-specific' };

/** An encoder can encrypt if it takes the param "cipher". */
export function canEncrypt(step: EncoderStep): boolean {
  return step.memo(settableCtxParams).some(({ key }) => key === 'cipher');
}

/** Whether an encoder has no plain form, as that of EncryptedPrivateKeyInfo has none. */
export function alwaysEncrypts(step: EncoderStep): boolean {
  return step.properties.get('encrypted') === 'yes';
}

/** Whether an encoder is given the keys of a provider as they are, and not exported. */
export function takesNatively(step: EncoderStep, holder: Manager): boolean {
  return step.provider === holder.provider && step.properties.get('native') !== 'no';
}

/** Encoders, and the chains that have been found through them. */
export class EncoderPlan {
  readonly steps: readonly EncoderStep[];
  readonly #chains = new BoundedCache<readonly EncoderStep[] | undefined>();

  constructor(steps: readonly EncoderStep[]) {
    this.steps = [...new Set(steps)];
  }

  /** A plan that also has every encoder that takes what its own write, and so on. */
  withExtras(offered: readonly EncoderStep[]): EncoderPlan {
    const steps = new Set(this.steps);
    for (const step of steps) {
      const { output } = linksOf(step);
      for (const other of offered) if (output && other.is(output)) steps.add(other);
    }
    return new EncoderPlan([...steps]);
  }

  /** The shortest chain to a goal. With no structure named, the usual one for the selection is preferred. */
  chain(goal: Goal): readonly EncoderStep[] | undefined {
    const { selection, output, structure, encrypts, canWait } = goal;
    return this.#chains.get(JSON.stringify([selection, output, structure, encrypts, canWait]), () => {
      const wanted = structure ? [structure] : [USUAL_STRUCTURE[partOf(selection)], undefined];
      // A format that exists only encrypted is the last resort of a caller who did not ask for encryption.
      for (const mayEncrypt of encrypts ? [true] : [false, true]) {
        for (const each of wanted) {
          const chain = this.#search({ ...goal, structure: each }, mayEncrypt);
          if (chain) return chain;
        }
      }
      return undefined;
    });
  }

  #search(goal: Goal, mayEncrypt: boolean): readonly EncoderStep[] | undefined {
    const usable = this.steps.filter(
      (step) =>
        (goal.canWait || !step.isAsync) && (mayEncrypt || !alwaysEncrypts(step)) && doesSelection(step, goal.selection),
    );
    const drafts = new Map<string, Draft>();
    function extend(draft: Draft | undefined, step: EncoderStep): void {
      const { output, structures } = linksOf(step);
      if (!output) return;
      const isKept = structures.length === 0 || (draft !== undefined && mayEncrypt && canEncrypt(step));
      const next: Draft = {
        chain: [...(draft?.chain ?? []), step],
        output,
        structures: structures.length > 0 ? structures : (draft?.structures ?? []),
        fits: !goal.structure || structures.includes(goal.structure) || (isKept && (draft?.fits ?? true)),
        canEncrypt: draft?.canEncrypt || canEncrypt(step),
      };
      const state = JSON.stringify([output, next.structures[0], next.fits, next.canEncrypt]);
      if (!drafts.has(state)) drafts.set(state, next);
    }

    const outputs = this.steps.flatMap((step) => linksOf(step).output ?? []);
    const isLater = (step: EncoderStep): boolean => outputs.some((output) => step.is(output));
    // The first encoder always takes the object itself, even if a format has the name of its key type.
    const takesObject = (step: EncoderStep): boolean => !isLater(step) || step.is(this.steps[0].names[0]);
    for (const step of usable) if (takesObject(step)) extend(undefined, step);
    for (const draft of drafts.values()) {
      if (draft.output === goal.output && draft.fits && (draft.canEncrypt || !goal.encrypts)) return draft.chain;
      for (const step of usable) {
        const { input } = linksOf(step);
        if (step.is(draft.output) && (!input || draft.structures.includes(input))) extend(draft, step);
      }
    }
    return undefined;
  }
}

/** OpenSSL's default provider contains the encoders, so a query for it takes in ours. */
export function findEncoders(libctx: LibCtx, query: string | undefined): readonly EncoderStep[] {
  return findSteps(libctx, encoderOperation, query, (provider) => provider === 'default');
}

function newPlanCache(): WeakMap<object, Map<Manager, EncoderPlan>> {
  return new WeakMap();
}

/** The encoders for the keys of one manager, those of its own provider first. */
export function planForKeys(libctx: LibCtx, holder: Manager, query: string | undefined): EncoderPlan {
  // The list of candidates stays the same object for as long as it is true.
  const candidates = libctx.candidates(encoderOperation, undefined, query);
  const cache = libctx.memo(newPlanCache);
  const plans = cache.get(candidates) ?? new Map<Manager, EncoderPlan>();
  let plan = plans.get(holder);
  if (!plan) {
    const offered = findEncoders(libctx, query);
    const named = offered.filter((step) => holder.names.some((name) => step.is(name)));
    const own = named.filter((step) => takesNatively(step, holder));
    plan = new EncoderPlan([...own, ...named.filter((step) => step.functions.importObject)]).withExtras(offered);
    if (plans.size >= 256) plans.clear();
    cache.set(candidates, plans.set(holder, plan));
  }
  return plan;
}
