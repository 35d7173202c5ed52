import { isProvenderError, ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

/** Whether a module is named by a path or URL, and not by a short name or a package name. */
export function isPath(name: string): boolean {
  return /^(\.{0,2}[/\\]|[a-z]:[/\\]|(file|https?|blob|data):)|\.[cm]?js$/i.test(name);
}

/** Whether a name ends as a shared library's does. */
export function isNativeLibrary(name: string): boolean {
  return /\.(so(\.\d+)*|dll|dylib)$/i.test(name);
}

/** Returns the `ERR_PROVIDER_NOT_FOUND` error. `explanation` says where the search went, or what to do. */
export function moduleNotFound(name: string, explanation: string, cause?: unknown): ProvenderError {
  const message = `no provider ${quote(name)} was found. ${explanation}`;
  return new ProvenderError('ERR_PROVIDER_NOT_FOUND', message, cause === undefined ? {} : { cause });
}

/** Whether a load failed because the module itself is missing, and not one that its entry point loads. */
export function isNotInstalled(error: unknown): boolean {
  return isProvenderError(error, 'ERR_PROVIDER_NOT_FOUND') && error.provider === undefined;
}

/** Returns the error for a native library given as a provider. */
export function nativeLibraryError(name: string): ProvenderError {
  return moduleNotFound(name, 'That is a native library: a provider here is a JavaScript module or an npm package.');
}
