import { copyBytes, isBytes } from '../bytes/bytes.js';

function keepData(value: unknown): unknown {
  return isBytes(value) ? copyBytes(value) : value;
}

function keepItem(item: unknown): unknown {
  const param = item as { key?: unknown; data?: unknown } | undefined;
  return typeof param?.key === 'string' ? { ...param, data: keepData(param.data) } : keepData(item);
}

/** A copy of bytes, or of a list of bytes or params. The caller of an async function may change them at once. */
export function keepValue<T>(value: T): T {
  return (Array.isArray(value) ? value.map(keepItem) : keepData(value)) as T;
}

/** A copy of params in either form. What is not params stays as it is, to be refused later. */
export function keepParams<T>(params: T): T {
  if (typeof params !== 'object' || params === null || Array.isArray(params) || isBytes(params))
    return keepValue(params);
  return Object.fromEntries(Object.entries(params).map(([key, value]) => [key, keepValue(value)])) as T;
}
