import { copyBytes, isBytes } from '../bytes/bytes.js';
import { plainObject } from '../errors/options.js';

function copyData(value: unknown): unknown {
  return isBytes(value) ? copyBytes(value) : value;
}

function copyItem(item: unknown): unknown {
  const param = item as { key?: unknown; data?: unknown } | undefined;
  return typeof param?.key === 'string' ? { ...param, data: copyData(param.data) } : copyData(item);
}

/** Returns a copy of bytes, or of a list of bytes or params. An async call's caller may change the originals at once. */
export function copyValue<T>(value: T): T {
  return (Array.isArray(value) ? value.map(copyItem) : copyData(value)) as T;
}

/** Returns a copy of params in either form. Throws `ERR_INVALID_ARGUMENT` for an object that is not params. */
export function copyParams<T>(params: T): T {
  if (typeof params !== 'object' || params === null || Array.isArray(params)) return copyValue(params);
  const copy = { ...plainObject(params, 'params') };
  for (const key in copy) copy[key] = copyValue(copy[key]);
  return copy;
}
