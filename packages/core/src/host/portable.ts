import { ProvenderError } from '../errors/error.js';
import { quote } from '../errors/wording.js';
import type { Host, LoadedModule, ModuleSearch } from './host.js';
import { isNativeLibrary, isPath, moduleNotFound, nativeLibraryError } from './module-names.js';

async function loadModule(name: string, { locations, searchPath }: ModuleSearch): Promise<LoadedModule> {
  if (isNativeLibrary(name)) throw nativeLibraryError(name);
  const bases = [...locations, ...(searchPath?.split(/[;\s]+/).filter(Boolean) ?? [])];
  const files = isPath(name) ? [name] : [`${name}.js`, `${name}.mjs`];
  const urls = /^(\w+:|\/)/.test(name)
    ? [name]
    : bases.flatMap((base) => files.map((file) => base.replace(/\/?$/, '/') + file));
  let cause: unknown;
  for (const url of urls) {
    try {
      const path = new URL(url, globalThis.location?.href).href;
      return { path, exports: await import(/* @vite-ignore */ /* webpackIgnore: true */ path) };
    } catch (error) {
      cause = error;
    }
  }
  const tried = urls.length > 0 ? `Tried ${urls.map(quote).join(', ')}. ` : '';
  throw moduleNotFound(name, `${tried}In a bundle, import it and call libctx.addBuiltin(name, init).`, cause);
}

/** Browsers and Workers: no environment and no files, and modules by URL. */
export const host: Host = {
  environment: () => undefined,
  warn: (message, code) => console.warn(`[${code}] ProvenderWarning: ${message}`),
  loadModule,
  readFile(path: string): never {
    throw new ProvenderError('ERR_IO', `cannot read ${quote(path)}: this runtime has no files.`);
  },
  readDirectory: () => undefined,
};
