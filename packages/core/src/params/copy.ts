import { copyBytes, isBytes } from '../bytes/bytes.js';

function copyData(value: unknown): unknown {
  return isBytes(value) ? copyBytes(value) : value;
}

function copyItem(item: unknown): unknown {
  const param = item as { key?: unknown; data?: unknown } | undefined;
  return typeof param?.key === 'string' ? { ...param, data: copyData(param.data) } : copyData(item);
}

/** A copy of bytes, or of a list of bytes or params. The caller of an async function may change them at once. */
export function copyValue<T>(value: T): T {
  return (Array.isArray(value) ? value.map(copyItem) : copyData(value)) as T;
}

/** A copy of params in either form. What is not params stays as it is, to be refused later. */
export function copyParams<T>(params: T): T {
  if (typeof params !== 'object' || params === null || Array.isArray(params) || isBytes(params))
    return copyValue(params);
  return Object.fromEntries(Object.entries(params).map(([key, value]) => [key, copyValue(value)])) as T;
}
