import { ProvenderError } from '@provender/core';
import { JOURNAL_SIZE, Journal } from './journal.js';
import { isUnsupported, type Lane, mentions } from './lanes.js';
import { RoutedKey } from './routed-key.js';

/** Calls that leave nothing behind that a later call could depend on. */
const LEAVES_NO_TRACE = /^(getCtxParams|(digest)?(sign|verify)(Final|Recover)?|(en|de)(crypt|capsulate))$/i;

/** A whole message is a stream of one part, for a lane that only streams. */
const STREAMED: Readonly<Record<string, readonly [update: string, final: string]>> = {
  digestSign: ['digestSignUpdate', 'digestSignFinal'],
  digestVerify: ['digestVerifyUpdate', 'digestVerifyFinal'],
};

const CANNOT_TAKE = Symbol('cannot take');

export function isJournaled(name: string): boolean {
  return !LEAVES_NO_TRACE.test(name);
}

/**
 * An operation that runs in the first lane that can take it. When a lane meets something that it lacks (a param, a
 * key, `dup`), the next one is brought to the same state from the journal and carries on.
 */
export class RoutedCtx {
  readonly #lanes: readonly Lane[];
  #index: number;
  #inner: unknown;
  readonly #journal: Journal;

  constructor(lanes: readonly Lane[], index: number, inner: unknown, journal: Journal = new Journal()) {
    this.#lanes = lanes;
    this.#index = index;
    this.#inner = inner;
    this.#journal = journal;
  }

  call(name: string, args: readonly unknown[], mustRecord: boolean): unknown {
    while (this.#index < this.#lanes.length - 1) {
      const result = this.#attempt(name, args);
      if (result !== CANNOT_TAKE) {
        if (mustRecord) this.#journal.record(name, args);
        return result;
      }
      // What cannot be asked of another lane any more is answered as far as this one can.
      if (name === 'getCtxParams' && !this.#journal.entries) break;
      this.#moveOn();
    }
    return this.#send(name, args);
  }

  dup(): RoutedCtx {
    const inner = this.#index < this.#lanes.length - 1 ? this.#attempt('dupctx', []) : this.#send('dupctx', []);
    if (inner !== CANNOT_TAKE) return new RoutedCtx(this.#lanes, this.#index, inner, this.#journal.clone());
    const copy = new RoutedCtx(this.#lanes, this.#index, undefined, this.#journal.clone());
    try {
      copy.#moveOn();
    } catch (error) {
      copy.free();
      throw error;
    }
    return copy;
  }

  free(): void {
    this.#journal.discard();
    this.#freeInner();
  }

  #freeInner(): void {
    if (this.#inner !== undefined) this.#lanes[this.#index].functions.freectx?.(this.#inner);
    this.#inner = undefined;
  }

  #attempt(name: string, args: readonly unknown[]): unknown {
    const { functions, unsettable, ungettable } = this.#lanes[this.#index];
    const lacking = name === 'getCtxParams' ? ungettable : unsettable;
    if (!(functions[name] ?? functions[STREAMED[name]?.[0]])) return CANNOT_TAKE;
    for (const arg of args) if (mentions(arg, lacking)) return CANNOT_TAKE;
    try {
      return this.#send(name, args);
    } catch (error) {
      if (isUnsupported(error)) return CANNOT_TAKE;
      throw error;
    }
  }

  #send(name: string, given: readonly unknown[]): unknown {
    const { functions, implementation } = this.#lanes[this.#index];
    const args = given.map((arg) => (arg instanceof RoutedKey ? arg.keydataFor(implementation) : arg));
    const fn = functions[name];
    if (fn) return fn(this.#inner, ...args);
    const [update, final] = (STREAMED[name] ?? []).map((part) => functions[part]);
    if (!update || !final) throw implementation.unsupported(`serve ${name}`);
    const [signature, message] = name === 'digestSign' ? [undefined, args[0]] : args;
    update(this.#inner, message);
    return final(this.#inner, signature);
  }

  #moveOn(): void {
    const { entries } = this.#journal;
    if (!entries) {
      throw new ProvenderError(
        'ERR_UNSUPPORTED',
        `the provider "${this.#lanes[this.#index].implementation.provider.name}" cannot do this, and a context that ` +
          `has had over ${JOURNAL_SIZE} bytes cannot move to another. Fetch with the query "provider=default".`,
      );
    }
    for (;;) {
      this.#freeInner();
      const { functions, provctx } = this.#lanes[++this.#index];
      this.#inner = functions.newctx?.(provctx);
      if (this.#index === this.#lanes.length - 1) break;
      if (entries.every(({ name, args }) => this.#attempt(name, args) !== CANNOT_TAKE)) return;
    }
    for (const { name, args } of entries) this.#send(name, args);
    this.#journal.discard();
  }
}
