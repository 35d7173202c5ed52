import type { KeyObject as NativeKeyObject } from 'node:crypto';
import { Key, type LibCtx } from '@provender/core';
import { wipe } from '@provender/core/provider';

/** The copies that a context has made of others' keys. It forgets them when its providers or policy change. */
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

/** The same key in this context. A key works under the policy of its own context, so no other will do. */
export function adopt(libctx: LibCtx, source: Key | NativeKeyObject): Key {
  if ('libctx' in source && source.libctx === libctx) return source;
  const copies = libctx.memo(copiesIn);
  const key = copies.get(source) ?? copy(libctx, source);
  copies.set(source, key);
  return key;
}
