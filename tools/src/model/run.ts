import { isProvenderError } from '@provender/core';
import { isAllowedRefusal } from './refusals.js';
import type { Setup } from './setups.js';
import { isPlainObject, type Params, printedAs, sourceOf, summaryOf } from './values.js';

/** A sequence of calls. It makes the same calls on every provider for as long as their results agree. */
export type Sequence = (run: Run) => Promise<void>;

/** What a sequence did on the reference. */
export interface Recording {
  readonly outcomes: Outcome[];
  readonly prepared: unknown[];
}

interface Outcome {
  readonly summary: string;
  readonly error?: Error & { readonly code?: string };
}

type Methods<T> = { [K in keyof T]: T[K] extends (...args: never) => unknown ? K : never }[keyof T] & string;
/** The result of a method, or `undefined` if it threw. */
type Result<T, K extends keyof T> = Promise<(T[K] extends (...args: never) => infer R ? R : never) | undefined>;
type Callable = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** Thrown when a provider differs from the reference or breaks a rule. Differences of one `kind` are reported once. */
export class Difference extends Error {
  readonly kind: string;

  constructor(kind: string, detail: string) {
    super(detail);
    this.kind = kind;
  }
}

/** Thrown when the rest of a sequence cannot be compared, as after a listed refusal. */
export class EarlyEnd extends Error {}

const OVERWRITTEN = 0xa5;

/** Makes the calls of one sequence on one provider, and compares each outcome with that of the reference. */
export class Run {
  readonly setup: Setup;
  readonly reference: Setup;
  readonly recording: Recording;
  /** The number of calls that returned bytes or a boolean. */
  results = 0;
  readonly #subject: { readonly operation: string; readonly algorithm: string };
  readonly #prefersAsync: boolean;
  readonly #given = new Map<string, unknown[]>();
  readonly #lines: (() => string)[] = [];
  /** Bytes that belong to the caller, and what they must still hold at the end. */
  readonly #owned: { readonly data: Uint8Array; readonly expected: Uint8Array; readonly what: string }[] = [];
  #compared = 0;
  #prepared = 0;

  constructor(
    subject: { readonly operation: string; readonly algorithm: string },
    setups: { readonly setup: Setup; readonly reference: Setup },
    recording: Recording,
    prefersAsync: boolean,
  ) {
    this.#subject = subject;
    this.setup = setups.setup;
    this.reference = setups.reference;
    this.recording = recording;
    this.#prefersAsync = prefersAsync;
    printedAs(this.reference.libctx, () => 'reference');
    printedAs(this.setup.libctx, () => 'libctx');
  }

  /** The calls so far, as JavaScript. */
  get source(): string {
    return this.#lines.map((line) => line()).join('\n');
  }

  /** Calls a method of the provider under test. It must return the same as the reference, or throw the same code. */
  call<T, K extends Methods<T>>(target: T, method: K, ...args: unknown[]): Result<T, K> {
    return this.#compare(target, method, args, true) as Result<T, K>;
  }

  /** Like `call`, for a result that may differ from the reference's, such as a randomised signature. */
  callUnpredictable<T, K extends Methods<T>>(target: T, method: K, ...args: unknown[]): Result<T, K> {
    return this.#compare(target, method, args, false) as Result<T, K>;
  }

  /** Calls a method of the reference, to judge a result. */
  async ask<T, K extends Methods<T>>(target: T, method: K, ...args: unknown[]): Result<T, K> {
    const { value, error } = await attempt(() => (target as Callable)[method]?.(...args));
    this.#print(target, method, args, value, error);
    return value as Awaited<Result<T, K>>;
  }

  /** Like `ask`, but only once for a sequence: every provider gets the same result, even if it is randomised. */
  async prepare<T, K extends Methods<T>>(target: T, method: K, ...args: unknown[]): Result<T, K> {
    const { prepared } = this.recording;
    if (this.#isReference) prepared.push(await this.ask(target, method, ...args));
    else this.#print(target, method, args, prepared[this.#prepared], undefined);
    return prepared[this.#prepared++] as Awaited<Result<T, K>>;
  }

  /** Requires a value to be the same as it was on the reference. */
  agree(what: string, value: unknown): void {
    this.#check(what, { summary: summaryOf(value) }, true);
  }

  /** Requires a rule to hold, whatever the reference does. */
  require(holds: unknown, rule: string): void {
    if (!holds) throw new Difference(rule, `This rule is broken: ${rule}.`);
  }

  /** Records facts that the table of refusals asks about. The params of every call are recorded without this. */
  note(facts: Params): void {
    for (const [key, value] of Object.entries(facts)) this.#given.set(key, [...(this.#given.get(key) ?? []), value]);
  }

  /** Requires that no later call has written to an input or an output. */
  checkOwnedBytes(): void {
    for (const { data, expected, what } of this.#owned) {
      this.require(Buffer.compare(data, expected) === 0, `${what} is not changed by a later call`);
    }
  }

  get #isReference(): boolean {
    return this.setup === this.reference;
  }

  async #compare(target: unknown, method: string, args: unknown[], isPredictable: boolean): Promise<unknown> {
    const { isAsync } = this.setup;
    const name = (isAsync || this.#prefersAsync) && `${method}Async` in (target as object) ? `${method}Async` : method;
    for (const params of args.filter(isPlainObject)) this.note(params);

    const inputs: [Uint8Array, Uint8Array][] = [];
    const pending = attempt(() => (target as Callable)[name]?.(...args.map((arg) => copyInputs(arg, inputs))));
    // The caller may reuse an input as soon as the call returns, even if it returns a promise.
    const isUnchanged = inputs.every(([copy, original]) => Buffer.compare(copy, original) === 0);
    for (const [copy] of inputs) this.#own(copy.fill(OVERWRITTEN), `an input of ${method}`);
    let { value, error } = await pending;
    if (isAsync && isCtx(value)) error = await this.#queuedError(value);
    this.#print(target, name, args, value, error);

    this.require(isUnchanged, `${method} does not change its inputs`);
    this.#check(method, error ? { summary: String(error.code), error } : { summary: summaryOf(value) }, isPredictable);
    const isCoded = !error || (isProvenderError(error) && !error.code.startsWith('ERR_PROVIDER_'));
    this.require(isCoded, `${method} throws a code that names the cause`);
    // An async context has a queue of calls. After one that nobody need await has failed, all later ones fail with it.
    if (error && isAsync && isCtx(target) && !/^(get|derive|final)/.test(method)) throw new EarlyEnd();
    if (error) return undefined;

    for (const output of isPlainObject(value) ? Object.values(value) : [value]) {
      if (output instanceof Uint8Array) this.#own(output, `the output of ${method}`);
      if (output instanceof Uint8Array || typeof output === 'boolean') this.results++;
    }
    return value;
  }

  /** The failure of an async context's `init` or `setParams`, which shows at the next awaited call. */
  async #queuedError(ctx: Callable): Promise<Outcome['error']> {
    const { error } = await attempt(() => ctx.getParamsAsync?.([]));
    if (error || !this.recording.outcomes[this.#compared].error) return error;
    // A context without gettable params answers that call without its queue.
    return (await attempt(() => ctx.updateAsync?.(new Uint8Array()))).error;
  }

  #check(call: string, actual: Outcome, isPredictable: boolean): void {
    if (this.#isReference) this.recording.outcomes.push(actual);
    const expected = this.recording.outcomes[this.#compared++];
    if (actual.summary === expected.summary || !(isPredictable || actual.error || expected.error)) return;
    const { error } = actual;
    const given = (key: string): unknown[] => this.#given.get(key) ?? [];
    if (error && isAllowedRefusal({ ...this.#subject, setup: this.setup, call, error, given })) throw new EarlyEnd();

    const [ours, theirs] = [linesOnlyIn(actual, expected), linesOnlyIn(expected, actual)];
    const members = new Set([...ours, ...theirs].map((line) => /^([\w-]+): /.exec(line)?.[1] ?? 'result'));
    const codes = `${error?.code ?? 'no error'} for ${expected.error?.code ?? 'no error'}`;
    const describe = ({ error }: Outcome, lines: string[]): string =>
      error ? `throws ${error.code} (${error.message})` : `returns ${lines.join(', ') || 'no such member'}`;
    throw new Difference(
      `${call}: ${error || expected.error ? codes : `another ${[...members][0]}`}`,
      `${call} ${describe(actual, ours)}\nOn the reference it ${describe(expected, theirs)}`,
    );
  }

  #own(data: Uint8Array, what: string): void {
    this.#owned.push({ data, expected: new Uint8Array(data), what });
  }

  #print(target: unknown, method: string, args: unknown[], value: unknown, error: Outcome['error']): void {
    const variable = `v${this.#lines.length + 1}`;
    const isNew = typeof value === 'object' && value !== null && value !== target;
    if (isNew) printedAs(value, () => variable);
    for (const [key, member] of isPlainObject(value) ? Object.entries(value) : []) {
      if (member instanceof Uint8Array) printedAs(member, () => `${variable}['${key}']`);
    }
    this.#lines.push(() => {
      const receiver = typeof target === 'function' ? target.name : sourceOf(target);
      const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1).map(sourceOf);
      const call = `${method.endsWith('Async') ? 'await ' : ''}${receiver}.${method}(${given.join(', ')});`;
      if (error) return `try { ${call} } catch {} // ${error.code}`;
      if (isNew) return `const ${variable} = ${call}`;
      return typeof value === 'boolean' ? `${call} // ${value}` : call;
    });
  }
}

async function attempt(action: () => unknown): Promise<{ value?: unknown; error?: Outcome['error'] }> {
  try {
    return { value: await action() };
  } catch (error) {
    return { error: error as Error };
  }
}

function isCtx(value: unknown): value is Callable {
  return typeof value === 'object' && value !== null && 'getParamsAsync' in value && 'settableParams' in value;
}

/** Replaces all bytes in an argument with copies that start at an odd offset of a larger buffer. */
function copyInputs(value: unknown, copies: [copy: Uint8Array, original: Uint8Array][]): unknown {
  if (Array.isArray(value)) return value.map((member) => copyInputs(member, copies));
  if (isPlainObject(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, copyInputs(member, copies)]));
  }
  if (!(value instanceof Uint8Array)) return value;
  const copy = new Uint8Array(value.length + 2).subarray(1, -1);
  copy.set(value);
  copies.push([copy, value]);
  return copy;
}

function linesOnlyIn(one: Outcome, other: Outcome): string[] {
  const lines = other.summary.split('\n');
  return one.summary.split('\n').filter((line) => !lines.includes(line));
}
