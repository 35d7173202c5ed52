import { isProvenderError, ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';

/** Whether a module is named by a path or URL, and not by a short name or a package name. */
export function isPath(name: string): boolean {
  return /^(\.{0,2}[/\\]|[a-z]:[/\\]|(file|https?|blob|data):)|\.[cm]?js$/i.test(name);
}

export function isNativeLibrary(name: string): boolean {
  return /\.(so(\.\d+)*|dll|dylib)$/i.test(name);
}

export function moduleNotFound(name: string, explanation: string, cause?: unknown): ProvenderError {
  const message = `no provider ${quote(name)} was found. ${explanation}`;
  return new ProvenderError('ERR_PROVIDER_NOT_FOUND', message, cause === undefined ? {} : { cause });
}

/** Whether a load failed for want of the module itself, and not of something that its entry point loads. */
export function isNotInstalled(error: unknown): boolean {
  return isProvenderError(error, 'ERR_PROVIDER_NOT_FOUND') && error.provider === undefined;
}

export function nativeLibraryError(name: string): ProvenderError {
  return moduleNotFound(name, 'That is a native library: a provider here is a JavaScript module or an npm package.');
}
