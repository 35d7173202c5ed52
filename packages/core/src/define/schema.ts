import { concatBytes, copyBytes, isBytes, wipe } from '../bytes/bytes.js';
import { ProvenderError } from '../errors/error.js';
import { type Param, type ParamData, ParamType } from '../params/param.js';
import {
  invalidParam,
  paramToBigInt,
  paramToBytes,
  paramToInteger,
  paramToReal,
  paramToText,
  type Range,
} from '../params/read.js';

/** One declared param. Its descriptor, its validation and its TypeScript type all follow from this. */
export interface ParamSpec<T = unknown> {
  /** One of `ParamType`. */
  readonly type: number;
  /** Checks a param and returns its value. `earlier` is the value of the same key earlier in the same list. */
  read(param: Param, earlier: unknown): T;
  /** If set, `earlier` starts as the value that earlier calls on the same context left. */
  readonly accumulates?: boolean;
  /** If set, a context's `getParams` returns this byte string. Others are not returned, because they may be secrets. */
  readonly isReadable?: boolean;
}

/** Declared params, by key. */
export type Schema = Readonly<Record<string, ParamSpec>>;

/** The part of a schema that its descriptors need: each param's type. */
export type Types = Readonly<Record<string, { readonly type: number }>>;

/** The values that have been given for a schema. */
export type Values<S extends Schema> = { -readonly [K in keyof S]?: S[K] extends ParamSpec<infer T> ? T : never };

/** Values to answer a request with. */
export type Answers<S extends Schema = Schema> = { readonly [K in keyof S]?: ParamData | boolean | undefined };

/** The kinds of param that a definition can declare. */
export const param = {
  /** A signed integer. */
  int: (range?: Range): ParamSpec<number> => ({
    type: ParamType.integer,
    read: (given) => paramToInteger(given, range),
  }),

  /** An unsigned integer. */
  uint: (range?: Range): ParamSpec<number> => ({
    type: ParamType.unsignedInteger,
    read: (given) => paramToInteger(given, { min: 0, ...range }),
  }),

  /** An integer that is read as `true` unless it is 0. */
  flag: (): ParamSpec<boolean> => ({ type: ParamType.integer, read: (given) => paramToInteger(given) !== 0 }),

  /** An unsigned integer of any size. */
  bigint: (range?: Range): ParamSpec<bigint> => ({
    type: ParamType.unsignedInteger,
    read: (given) => paramToBigInt(given, { min: 0, ...range }),
  }),

  /** A double. */
  real: (): ParamSpec<number> => ({ type: ParamType.real, read: paramToReal }),

  /** Text. */
  text: (): ParamSpec<string> => ({ type: ParamType.utf8String, read: paramToText }),

  /** Text, or an integer, which may also be written as text. */
  textOrInt: (): ParamSpec<string | number> => ({
    type: ParamType.utf8String,
    read(given) {
      if (typeof given.data !== 'string') return paramToInteger(given);
      return /^-?\d{1,15}$/.test(given.data) ? Number(given.data) : given.data;
    },
  }),

  /** One of some words, in any letter case. Given as `{ word: number }`, each may also be asked for by its number. */
  choice<const Word extends string>(words: readonly Word[] | Readonly<Record<Word, number>>): ParamSpec<Word> {
    const entries = (Array.isArray(words) ? words.map((word) => [word]) : Object.entries(words)) as [Word, number?][];
    return {
      type: ParamType.utf8String,
      read({ key, data }) {
        const given = String(data).toLowerCase();
        const found = entries.find(([word, number]) => word.toLowerCase() === given || `${number ?? word}` === given);
        if (!found) throw invalidParam(key, `one of ${entries.map(([word]) => word).join(', ')}`);
        return found[0];
      },
    };
  },

  /** Bytes, copied. `min` and `max` bound their length. With `joined`, repeats of the key in one list are concatenated. */
  bytes: ({
    min = 0,
    max = 2 ** 32,
    joined = false,
  }: {
    min?: number;
    max?: number;
    joined?: boolean;
  } = {}): ParamSpec<Uint8Array> => ({
    type: ParamType.octetString,
    read(given, earlier) {
      const part = paramToBytes(given);
      const bytes = joined && isBytes(earlier) ? concatBytes([earlier, part]) : copyBytes(part);
      if (bytes.length < min) throw invalidParam(given.key, `${min === max ? '' : 'at least '}${min} bytes long`);
      if (bytes.length > max) throw invalidParam(given.key, `${min === max ? '' : 'at most '}${max} bytes long`);
      return bytes;
    },
  }),
};

/** Returns a param's value, or throws `ERR_PARAM_MISSING`. */
export function required<V extends object, K extends keyof V & string>(values: V, key: K): NonNullable<V[K]> {
  const value = values[key];
  if (value === undefined || value === null)
    throw new ProvenderError('ERR_PARAM_MISSING', `the param "${key}" is required.`);
  return value;
}

/** Advanced: returns the descriptors of a schema's params, as a `settableCtxParams` function does. */
export function describeParams(schema: Types | undefined): Param[] {
  return Object.entries(schema ?? {}).map(([key, { type }]) => ({ key, type }));
}

/**
 * Advanced: checks the params that a schema declares and returns their values. It skips other keys. `kept` holds the
 * values set by earlier calls, for params that accumulate.
 */
export function readParams<S extends Schema>(
  schema: S | undefined,
  params: readonly Param[] | undefined,
  kept?: Values<S>,
): Values<S> {
  const values: Record<string, unknown> = {};
  for (const given of params ?? []) {
    if (schema && given.data !== undefined && Object.hasOwn(schema, given.key)) {
      const spec = schema[given.key];
      values[given.key] = spec.read(given, values[given.key] ?? (spec.accumulates ? kept?.[given.key] : undefined));
    }
  }
  return values as Values<S>;
}

/** Advanced: returns values as params of the types that a schema declares. It skips `undefined` and other keys. */
export function writeParams<S extends Schema>(schema: S, values: Answers<S>): Param[] {
  const params: Param[] = [];
  for (const key in values) {
    const value = values[key];
    if (value === undefined || !Object.hasOwn(schema, key)) continue;
    params.push({ key, type: schema[key].type, data: typeof value === 'boolean' ? Number(value) : value });
  }
  return params;
}

/** Fills in the keys of a request that have an answer. */
export function answer(request: readonly Param[], answers: object | undefined): void {
  for (const wanted of request) {
    const value = answers && Object.hasOwn(answers, wanted.key) ? (answers as Answers)[wanted.key] : undefined;
    if (value !== undefined)
      wanted.data = typeof value === 'boolean' ? Number(value) : isBytes(value) ? copyBytes(value) : value;
  }
}

/** Returns a copy that shares no byte string with `values`. */
export function copyValues<V extends object>(values: V): V {
  const copy = { ...values };
  for (const key in copy) if (isBytes(copy[key])) copy[key] = copyBytes(copy[key]) as V[typeof key];
  return copy;
}

/** Wipes the byte strings among `values`, except those that `kept` holds under the same key. */
export function wipeValues(values: object, kept?: object): void {
  for (const key in values) {
    const value = (values as Answers)[key];
    if (value !== (kept as Answers | undefined)?.[key]) wipe(value);
  }
}
