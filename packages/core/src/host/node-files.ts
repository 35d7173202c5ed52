import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { concatBytes, wipe } from '../bytes/bytes.js';
import { isProvenderError, ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

function ioError(path: string, cause: unknown): ProvenderError {
  if (isProvenderError(cause)) return cause;
  const { code } = cause as NodeJS.ErrnoException;
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file',
    EACCES: 'permission is denied',
    EISDIR: 'it is a directory',
  };
  return new ProvenderError('ERR_IO', `cannot read ${quote(path)}: ${reasons[code ?? ''] ?? code}.`, { cause });
}

/** Returns what is at a path, or `undefined` if it is missing or cannot be reached. */
export function kindOf(path: string): 'file' | 'directory' | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? 'directory' : 'file');
  } catch {
    return undefined;
  }
}

/** Reads a file, pipe or device, by path or `file:` URL. `checkSize` may throw to stop the reading. */
export function readFile(path: string, checkSize: (size: number) => void): Uint8Array {
  const chunks: Uint8Array[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path.startsWith('file://') ? new URL(path) : path, 'r');
    const { size } = fstatSync(descriptor);
    checkSize(size);
    // Pipes and devices report no size, so the total is checked as it grows.
    for (let total = 0; ; checkSize(total)) {
      const chunk = new Uint8Array(Math.max(size - total, 16_384));
      const length = readSync(descriptor, chunk);
      if (length === 0) return concatBytes(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } catch (error) {
    throw ioError(path, error);
  } finally {
    for (const chunk of chunks) wipe(chunk);
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Returns a directory's names, sorted, or `undefined` if the path is no directory. */
export function readDirectory(path: string): string[] | undefined {
  try {
    return kindOf(path) === 'directory' ? readdirSync(path).sort() : undefined;
  } catch (error) {
    throw ioError(path, error);
  }
}
