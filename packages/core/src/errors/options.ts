import { wrongArgument } from './arguments.js';
import { ProvenderError } from './error.js';
import { nearest, quote, suggestion } from './wording.js';

/** Marks a copy from `plainObject` with the keys that were inherited. It is enumerable, so further copies keep it. */
const INHERITED = /* @__PURE__ */ Symbol('inherited');

type Marked = { [INHERITED]?: ReadonlyMap<string, 'getter' | 'value'> };

/**
 * Returns an object whose own keys are all the values that the caller gave. A plain object is returned as it is. For
 * any other, such as an instance of a class, inherited values and getters are copied too. Throws
 * `ERR_INVALID_ARGUMENT` for whatever does not keep its contents in keys: a `Map`, a promise, bytes, a number.
 */
export function plainObject<T extends object>(value: T, what: string): T {
  // What `condition && { ... }` is when the condition fails.
  if ((value as unknown) === false) return {} as T;
  let layer = typeof value === 'object' && value !== null && Object.getPrototypeOf(value);
  if (layer === Object.prototype || layer === null) return value;
  if (!layer || Symbol.iterator in value || 'then' in value || {}.toString.call(value) !== '[object Object]') {
    throw wrongArgument(what, 'a plain object', value);
  }
  const inherited = new Map<string, 'getter' | 'value'>();
  const copy: T = { ...value, [INHERITED]: inherited };
  for (; layer; layer = Object.getPrototypeOf(layer)) {
    for (const key of Object.getOwnPropertyNames(layer) as (keyof T & string)[]) {
      const { enumerable, get } = Object.getOwnPropertyDescriptor(layer, key) ?? {};
      if (!(enumerable || get) || key === '__proto__' || typeof value[key] === 'function') continue;
      if (!Object.hasOwn(copy, key)) inherited.set(key, get ? 'getter' : 'value');
      copy[key] = value[key];
    }
  }
  return copy;
}

/**
 * Whether an unknown key of a result of `plainObject` has nothing to do with the call: a getter of the caller's class,
 * or an inherited value that is no misspelling of a known key.
 */
export function isUnrelatedKey(plain: object, key: string, known: readonly string[]): boolean {
  const origin = (plain as Marked)[INHERITED]?.get(key);
  return origin !== undefined && !known.includes(key) && (origin === 'getter' || !nearest(key, known));
}

/** Calls `report` for each option that is set and is not one of the known ones, with a sentence about it. */
function findUnknown(options: object, known: readonly string[], report: (problem: string, name: string) => void): void {
  const plain = plainObject(options, 'the options');
  for (const name in options) {
    const value = options[name as keyof object];
    // An inherited function is a method of the caller's class.
    if (known.includes(name) || value === undefined || (typeof value === 'function' && !Object.hasOwn(options, name)))
      continue;
    if (isUnrelatedKey(plain, name, known)) continue;
    report(`there is no option ${quote(name)}. ${suggestion(name, known, 'The options are')}`, name);
  }
}

function refuse(problem: string): never {
  throw new ProvenderError('ERR_PARAM_UNKNOWN', problem);
}

/**
 * Returns the options, or throws `ERR_PARAM_UNKNOWN` for one that the call does not have. Use it where going on would
 * give a weaker result than was asked for: a misspelt `passphrase` would write a key in the clear.
 */
export function requireOptions<Options extends object>(
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  findUnknown(options, known, refuse);
  return options;
}

/**
 * Returns the options, after a warning (`WARN_OPTION_IGNORED`) for each that the call does not have. Use it where the
 * result is sound without them. `call` names the function for the message. An unknown option that resembles one of
 * the names in `vital`, whose loss would weaken the result, throws `ERR_PARAM_UNKNOWN` instead.
 */
export function warnOfUnknownOptions<Options extends object>(
  libctx: { warn(code: `WARN_${string}`, message: string): void },
  call: string,
  options: Options,
  known: readonly (keyof Options & string)[],
  vital: readonly string[] = [],
): Options {
  if (
    vital.length === 0 &&
    (typeof options === 'string' || typeof options === 'number' || typeof options === 'boolean')
  ) {
    if (options) libctx.warn('WARN_OPTION_IGNORED', `${call}: the options must be an object, and are ignored.`);
    return {} as Options;
  }
  findUnknown(options, known, (problem, name) => {
    if (nearest(name, vital)) refuse(`${call}: ${problem}`);
    libctx.warn('WARN_OPTION_IGNORED', `${call}: ${problem}`);
  });
  return options;
}
