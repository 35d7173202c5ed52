import { ProvenderError } from '@provender/core/provider';

/** Returns the path that a `file:` URL names. */
export function pathOf(_url: string): string {
  throw new ProvenderError('ERR_IO', 'this runtime has no files. Read the bytes, and pass them to Store.attach.');
}

/** Returns the paths of a folder's entries, or `undefined` if the path is not a folder. */
export function listFolder(_path: string): string[] | undefined {
  return undefined;
}
