import { type Task, wait } from '../async/task.js';
import { isBytes, timingSafeEqual } from '../bytes/bytes.js';
import { Select } from '../dispatch/key-manager.js';
import { isProvenderError } from '../errors/error.js';
import { findParam } from '../params/param.js';
import { isSameType } from './assign.js';
import { type KeyHandle, wipeParams } from './key-handle.js';

/** Returns whether two keys agree in the selected parts. Whichever holder can import the other's key compares them. */
export function* matchKeys(a: KeyHandle, b: KeyHandle, selection: number): Task<boolean> {
  if (!isSameType(a, b)) return false;
  for (const [own, other] of [
    [a, b],
    [b, a],
  ]) {
    const { match } = own.manager.functions;
    if (!match) continue;
    // Where both have public halves, those decide, and no private key has to move.
    const needed =
      selection & Select.publicKey && own.has(Select.publicKey) && other.has(Select.publicKey)
        ? ~Select.privateKey
        : ~0;
    try {
      // The public half always goes along, since some types of key cannot be imported without it.
      const moved = (((selection & needed) | Select.publicKey) & other.contents) | Select.allParameters;
      const keydata = yield* other.keydataFor(own.manager, moved);
      return (yield* wait(match(own.keydata, keydata, selection & needed))) === true;
    } catch (error) {
      if (!isProvenderError(error, 'ERR_KEY_NOT_EXPORTABLE') && !isProvenderError(error, 'ERR_UNSUPPORTED'))
        throw error;
    }
  }
  return yield* matchExported(a, b, selection);
}

function* matchExported(a: KeyHandle, b: KeyHandle, selection: number): Task<boolean> {
  const [first, second] = [yield* a.export(selection), yield* b.export(selection)];
  const agreements = first.map(({ key, data }) => {
    const other = findParam(second, key)?.data;
    return isBytes(data) && isBytes(other) ? timingSafeEqual(data, other) : String(data) === String(other);
  });
  wipeParams([...first, ...second]);
  return first.length === second.length && agreements.every(Boolean);
}
