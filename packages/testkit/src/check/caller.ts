import { timingSafeEqual } from '@provender/core';
import { Problem } from './checker.js';

/**
 * How bytes are passed to the provider: as `copies`, or as `views` of larger buffers. With `watched`, the provider must
 * leave them unchanged. With `reused`, they and the output are overwritten once the call has returned.
 */
export type Handling = 'copies' | 'views' | 'watched' | 'reused';

type Fn = (...args: never[]) => unknown;

/** Calls a method by its synchronous name. For an async algorithm it calls the `Async` form, if there is one. */
export type Call = <Name extends string, T extends Record<Name, Fn>>(
  target: T,
  name: Name,
  ...args: Parameters<T[Name]>
) => Promise<ReturnType<T[Name]>>;

/** Returns a copy of a value with each byte string in it replaced, at any depth of arrays and plain objects. */
function mapBytes<T>(value: T, replace: (bytes: Uint8Array) => Uint8Array): T {
  if (value instanceof Uint8Array) return replace(value) as T;
  if (Array.isArray(value)) return value.map((item) => mapBytes(item, replace)) as T;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapBytes(item, replace)])) as T;
}

/**
 * Copies bytes into the middle of a larger buffer. The offset is odd, so that a `Uint32Array` cannot view them either.
 */
function viewOf(bytes: Uint8Array): Uint8Array {
  const view = new Uint8Array(bytes.length + 12).fill(0xa5).subarray(5, 5 + bytes.length);
  view.set(bytes);
  return view;
}

/** Changes every byte, and neighbours by different amounts, so that even a simple checksum of them changes. */
function overwrite(bytes: Uint8Array): Uint8Array {
  for (let at = 0; at < bytes.length; at++) bytes[at] += 1 + ((at * 37) % 251);
  return bytes;
}

/** Returns a `Call` that passes bytes to the provider in the given way. */
export function caller(isAsync: boolean, handling: Handling = 'copies'): Call {
  return (async (target: Record<string, (...args: unknown[]) => unknown>, name: string, ...args: unknown[]) => {
    const copies: [original: Uint8Array, copy: Uint8Array][] = [];
    const given = mapBytes(args, (bytes) => {
      const copy = handling === 'views' ? viewOf(bytes) : new Uint8Array(bytes);
      copies.push([bytes, copy]);
      return copy;
    });
    const answer = target[isAsync && `${name}Async` in target ? `${name}Async` : name](...given);
    if (!isAsync && answer instanceof Promise) {
      answer.catch(() => {});
      throw new Problem(`${name}() gave a promise, but the algorithm is declared synchronous`, 'async');
    }
    const result = await answer;
    if (handling === 'watched' && copies.some(([original, copy]) => !timingSafeEqual(original, copy))) {
      throw new Problem(`${name}() changed bytes that it was given`, 'inputs-unchanged');
    }
    if (handling !== 'reused') return result;
    const kept = mapBytes(result, (bytes) => new Uint8Array(bytes));
    mapBytes(result, (bytes) => {
      if (!copies.some(([, copy]) => bytes.length > 0 && copy.buffer === bytes.buffer)) return overwrite(bytes);
      throw new Problem(`${name}() returned memory that it was given`, 'ownership');
    });
    for (const [, copy] of copies) overwrite(copy);
    return kept;
  }) as unknown as Call;
}

/** Returns an output, or fails the check `output` if it is not a `Uint8Array`. */
export function outputBytes(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  const kind =
    value === undefined || value === null ? value : `a value of the type ${(value as object).constructor?.name}`;
  throw new Problem(`it gave ${kind} where a Uint8Array is due`, 'output');
}
