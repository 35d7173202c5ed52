/** Where to look for a module, in order. */
export interface ModuleSearch {
  /** Directories, or base URLs. */
  readonly locations: readonly string[];
  /** A list of them that takes the place of `OPENSSL_MODULES`. */
  readonly searchPath: string | undefined;
  /** Files, as paths or URLs, whose installed packages count as the application's. */
  readonly resolveFrom: readonly string[];
}

/** A module that was found and imported. */
export interface LoadedModule {
  readonly path: string;
  readonly exports: Record<string, unknown>;
}

/** What differs between Node.js and hosts with no file system. The import `#host` picks one. */
export interface Host {
  environment(name: string): string | undefined;
  /** Reports a warning where this runtime's programs expect one. */
  warn(message: string, code: string): void;
  /** Finds and imports a module. Throws `ERR_PROVIDER_NOT_FOUND` if there is no such module. */
  loadModule(name: string, search: ModuleSearch): Promise<LoadedModule>;
  /** Loads a module as `loadModule` does, but synchronously. Only hosts that have `require()` have this. */
  requireModule?(name: string, search: ModuleSearch): LoadedModule;
  /** Reads a file. Throws `ERR_IO`. `checkSize` is called before more than it allows has been read. */
  readFile(path: string, checkSize: (size: number) => void): Uint8Array;
  /** Returns the names in a directory, sorted, or `undefined` if the path is not a directory. */
  readDirectory(path: string): string[] | undefined;
}
