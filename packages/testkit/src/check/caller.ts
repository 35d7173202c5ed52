import { timingSafeEqual } from '@provender/core';
import { Problem } from './examination.js';

/**
 * How a call's bytes are treated. The provider gets `copies`, or `views` of larger buffers. With `watched`, they must
 * come back unchanged. With `reused`, they and the output are overwritten once the call has returned.
 */
export type Handling = 'copies' | 'views' | 'watched' | 'reused';

type Fn = (...args: never[]) => unknown;

/** Calls a method by its synchronous name. For an async algorithm it takes the `Async` form, if there is one. */
export type Call = <Name extends string, T extends Record<Name, Fn>>(
  target: T,
  name: Name,
  ...args: Parameters<T[Name]>
) => Promise<ReturnType<T[Name]>>;

/** A value with each byte string in it replaced, at any depth of arrays and plain objects. */
function mapBytes<T>(value: T, replace: (bytes: Uint8Array) => Uint8Array): T {
  if (value instanceof Uint8Array) return replace(value) as T;
  if (Array.isArray(value)) return value.map((item) => mapBytes(item, replace)) as T;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapBytes(item, replace)])) as T;
}

/** An odd offset, so that a view of 32-bit words cannot be laid over it either. */
function viewOf(bytes: Uint8Array): Uint8Array {
  const view = new Uint8Array(bytes.length + 12).fill(0xa5).subarray(5, 5 + bytes.length);
  view.set(bytes);
  return view;
}

/** Each byte changes, and no two neighbours in the same way, so that not even a checksum stays as it was. */
function overwrite(bytes: Uint8Array): Uint8Array {
  for (let at = 0; at < bytes.length; at++) bytes[at] += 1 + ((at * 37) % 251);
  return bytes;
}

/** Makes a `Call` that lends its bytes to the provider in the given way. */
export function caller(isAsync: boolean, handling: Handling = 'copies'): Call {
  return (async (target: Record<string, (...args: unknown[]) => unknown>, name: string, ...args: unknown[]) => {
    const loans: [original: Uint8Array, lent: Uint8Array][] = [];
    const given = mapBytes(args, (bytes) => {
      const lent = handling === 'views' ? viewOf(bytes) : new Uint8Array(bytes);
      loans.push([bytes, lent]);
      return lent;
    });
    const answer = target[isAsync && `${name}Async` in target ? `${name}Async` : name](...given);
    if (!isAsync && answer instanceof Promise) {
      answer.catch(() => {});
      throw new Problem(`${name}() gave a promise, but the algorithm is declared synchronous`, 'async');
    }
    const result = await answer;
    if (handling === 'watched' && loans.some(([original, lent]) => !timingSafeEqual(original, lent))) {
      throw new Problem(`${name}() changed bytes that it was given`, 'inputs-unchanged');
    }
    if (handling !== 'reused') return result;
    const kept = mapBytes(result, (bytes) => new Uint8Array(bytes));
    mapBytes(result, (bytes) => {
      if (!loans.some(([, lent]) => bytes.length > 0 && lent.buffer === bytes.buffer)) return overwrite(bytes);
      throw new Problem(`${name}() returned memory that it was given`, 'ownership');
    });
    for (const [, lent] of loans) overwrite(lent);
    return kept;
  }) as unknown as Call;
}

/** An output, which must be bytes. */
export function outputBytes(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  const kind =
    value === undefined || value === null ? value : `a value of the type ${(value as object).constructor?.name}`;
  throw new Problem(`it gave ${kind} where a Uint8Array is due`, 'output');
}
