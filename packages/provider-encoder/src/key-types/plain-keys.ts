import { findCurve } from '@provender/asn1';
import { isProvenderError, Key, type ParamValues } from '@provender/core';
import { type KeyObject, ProvenderError, quote } from '@provender/core/provider';
import { type Fetching, paramList } from '../fetching.js';
import { field } from './key-type.js';

/** Returns the row for an EC key's curve, in a format that knows only a few curves, and those by name. */
export function rowForCurve<Row extends { readonly group?: string }>(
  rows: readonly Row[],
  key: ParamValues,
  format: string,
): Row {
  const oid = findCurve(`${key.group}`)?.oid;
  const row = oid && rows.find(({ group }) => group && findCurve(group)?.oid === oid);
  if (row) return row;
  const curve = key.group === undefined ? 'an unnamed curve' : `the curve ${quote(`${key.group}`)}`;
  const known = rows.flatMap(({ group }) => group ?? []).join(', ');
  throw new ProvenderError('ERR_UNSUPPORTED', `${format} cannot hold a key on ${curve}, only ${known}. Write PEM.`);
}

/** Returns an EC key's point with both coordinates. */
export function uncompressedPoint({ libctx }: Fetching, key: ParamValues): Uint8Array {
  const pub = field<Uint8Array>(key, 'pub');
  if (pub[0] === 4) return pub;
  const copy = Key.import(libctx, 'EC', paramList({ group: key.group, pub, 'point-format': 'uncompressed' }));
  try {
    return field<Uint8Array>(copy.export(), 'pub');
  } finally {
    copy.dispose();
  }
}

function halvesAgree({ libctx, query }: Fetching, type: string, params: ParamValues): boolean {
  let key: Key | undefined;
  try {
    key = Key.import(libctx, type, paramList(params), query === undefined ? {} : { query });
    return key.validate({ quick: true });
  } catch (error) {
    // Core makes the key next, and reports this better, or waits for a provider that answers later.
    if (isProvenderError(error)) return true;
    throw error;
  } finally {
    key?.dispose();
  }
}

/** A key for core. Where a curve key states both halves, a wrong one would pass for another key, so they are compared. */
export function checkedKey(fetching: Fetching, type: string, params: ParamValues, description?: string): KeyObject {
  if (params.priv !== undefined && type !== 'DSA' && !halvesAgree(fetching, type, params)) {
    throw new ProvenderError('ERR_KEY_INVALID', `the private and public halves of this ${type} key do not match.`);
  }
  const part = (params.priv ?? params.d ?? params.seed) === undefined ? 'public' : 'private';
  return { kind: 'key', dataType: type, part, params, description };
}
