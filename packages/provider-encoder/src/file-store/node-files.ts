import { readdirSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ProvenderError, quote } from '@provender/core/provider';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Returns the path that a `file:` URL names: RFC 8089. */
export function pathOf(url: string): string {
  try {
    if (/^file:\//i.test(url)) return fileURLToPath(url);
  } catch {
    // The error below says all that the platform's does.
  }
  const message = `${quote(url)} is not the URL of a local file. Write file:///absolute/path, or give the path itself.`;
  throw new ProvenderError('ERR_INVALID_ARGUMENT', message);
}

/**
 * Returns the paths of a folder's entries, or `undefined` for any other path. It skips hidden files, as OpenSSL does,
 * and pipes and devices, which might never end.
 */
export function listFolder(path: string): string[] | undefined {
  if (!statOf(path)?.isDirectory()) return undefined;
  try {
    const names = readdirSync(path).filter((name) => !name.startsWith('.'));
    const paths = names.sort().map((name) => resolve(path, name));
    return paths.filter((each) => {
      const stats = statOf(each);
      return stats?.isFile() || stats?.isDirectory();
    });
  } catch (cause) {
    throw new ProvenderError('ERR_IO', `cannot list ${quote(path)}: ${(cause as NodeJS.ErrnoException).code}.`, {
      cause,
    });
  }
}
