import { type EncoderFunctions, encoderOperation } from '../chain/functions.js';
import { BoundedCache, doesSelection, findSteps, linksOf } from '../chain/step.js';
import type { Implementation } from '../context/implementation.js';
import type { LibCtx } from '../context/libctx.js';
import { settableCtxParams } from '../context/method.js';
import { partOf } from '../dispatch/selection.js';
import type { Manager } from '../keydata/key-handle.js';

/** An encoder, as a step of a chain. */
export type EncoderStep = Implementation<EncoderFunctions>;

/** What a chain must achieve. The names are in lower case. */
export interface Goal {
  readonly selection: number;
  readonly output: string;
  readonly structure: string | undefined;
  readonly encrypts: boolean;
  readonly canWait: boolean;
}

/** The first steps of a chain, and the format and structure that they write. */
interface PartialChain {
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

/** The encoders that may be used, and a cache of the chains through them. */
export class EncoderSet {
  readonly steps: readonly EncoderStep[];
  readonly #chains = new BoundedCache<readonly EncoderStep[] | undefined>();

  constructor(steps: readonly EncoderStep[]) {
    this.steps = [...new Set(steps)];
  }

  /** Returns a set that also has every offered encoder that takes the output of one of these, and so on. */
  withExtras(offered: readonly EncoderStep[]): EncoderSet {
    const steps = new Set(this.steps);
    for (const step of steps) {
      const { output } = linksOf(step);
      for (const other of offered) if (output && other.is(output)) steps.add(other);
    }
    return new EncoderSet([...steps]);
  }

  /** Returns the shortest chain to a goal. With no structure named, the usual one for the selection is preferred. */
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
    const partials = new Map<string, PartialChain>();
    function extend(partial: PartialChain | undefined, step: EncoderStep): void {
      const { output, structures } = linksOf(step);
      if (!output) return;
      const isKept = structures.length === 0 || (partial !== undefined && mayEncrypt && canEncrypt(step));
      const next: PartialChain = {
        chain: [...(partial?.chain ?? []), step],
        output,
        structures: structures.length > 0 ? structures : (partial?.structures ?? []),
        fits: !goal.structure || structures.includes(goal.structure) || (isKept && (partial?.fits ?? true)),
        canEncrypt: partial?.canEncrypt || canEncrypt(step),
      };
      const state = JSON.stringify([output, next.structures[0], next.fits, next.canEncrypt]);
      if (!partials.has(state)) partials.set(state, next);
    }

    const outputs = this.steps.flatMap((step) => linksOf(step).output ?? []);
    const isLater = (step: EncoderStep): boolean => outputs.some((output) => step.is(output));
    // The first encoder always takes the object itself, even if a format has the name of its key type.
    const takesObject = (step: EncoderStep): boolean => !isLater(step) || step.is(this.steps[0].names[0]);
    for (const step of usable) if (takesObject(step)) extend(undefined, step);
    for (const partial of partials.values()) {
      if (partial.output === goal.output && partial.fits && (partial.canEncrypt || !goal.encrypts))
        return partial.chain;
      for (const step of usable) {
        const { input } = linksOf(step);
        if (step.is(partial.output) && (!input || partial.structures.includes(input))) extend(partial, step);
      }
    }
    return undefined;
  }
}

/** Returns the encoders that meet a query. OpenSSL's default provider has encoders, so `provider=default` admits ours. */
export function findEncoders(libctx: LibCtx, query: string | undefined): readonly EncoderStep[] {
  return findSteps(libctx, encoderOperation, query, (provider) => provider === 'default');
}

function newSetCache(): WeakMap<object, Map<Manager, EncoderSet>> {
  return new WeakMap();
}

/** Returns the encoders for the keys of one manager, those of its own provider first. */
export function encodersForKey(libctx: LibCtx, holder: Manager, query: string | undefined): EncoderSet {
  // The list of candidates stays the same object until the context changes, so it serves as the cache key.
  const candidates = libctx.candidates(encoderOperation, undefined, query);
  const cache = libctx.memo(newSetCache);
  const sets = cache.get(candidates) ?? new Map<Manager, EncoderSet>();
  let set = sets.get(holder);
  if (!set) {
    const offered = findEncoders(libctx, query);
    const named = offered.filter((step) => holder.names.some((name) => step.is(name)));
    const own = named.filter((step) => takesNatively(step, holder));
    set = new EncoderSet([...own, ...named.filter((step) => step.functions.importObject)]).withExtras(offered);
    if (sets.size >= 256) sets.clear();
    cache.set(candidates, sets.set(holder, set));
  }
  return set;
}
