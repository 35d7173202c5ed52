import type { KeyObject as NativeKeyObject } from 'node:crypto';
import { Key, type LibCtx } from '@provender/core';
import { wipe } from '@provender/core/provider';

/** A context's copies of keys from outside it. The context drops them when its providers or its policy change. */
const copiesIn = (): WeakMap<object, Key> => new WeakMap();

function copy(libctx: LibCtx, source: Key | NativeKeyObject): Key {
  if ('libctx' in source) return Key.import(libctx, source.type, source.export());
  const der = source.export({ format: 'der', type: source.type === 'private' ? 'pkcs8' : 'spki' });
  try {
    return Key.decode(libctx, der, { input: 'DER' });
  } finally {
    wipe(der);
  }
}

/**
 * Returns the key if it belongs to this context, and otherwise a copy that does. A key runs under its own context's
 * policy, so an outside key cannot be used directly.
 */
export function keyInContext(libctx: LibCtx, source: Key | NativeKeyObject): Key {
  if ('libctx' in source && source.libctx === libctx) return source;
  const copies = libctx.memo(copiesIn);
  const key = copies.get(source) ?? copy(libctx, source);
  copies.set(source, key);
  return key;
}
