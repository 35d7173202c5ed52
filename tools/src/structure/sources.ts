import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { parseAst } from 'vitest/node';
import type { Manifest, Package } from '../workspace/packages.js';

/** One `import`, `export ... from`, `import()` call or `import()` type. */
export interface Import {
  /** For a file of the same package, its path below `src`. Otherwise the specifier. */
  readonly target: string;
  /** Whether the target is in the same package. */
  readonly isLocal: boolean;
  /** Whether the compiler erases the import. */
  readonly isTypeOnly: boolean;
}

/** The imports of each source file of a package, by its path below `src`. */
export type Sources = ReadonlyMap<string, readonly Import[]>;

/** The fields of an ESTree node that are read here. */
interface SyntaxNode {
  readonly type?: string;
  readonly importKind?: string;
  readonly exportKind?: string;
  readonly source?: { readonly value?: unknown; readonly quasis?: readonly { value: { cooked: string } }[] } | null;
}

/** Yields the specifier of every import under a node. An `import()` of a computed name has none. */
function* specifiersIn(node: unknown): Generator<{ specifier: string; isTypeOnly: boolean }> {
  if (typeof node !== 'object' || node === null) return;
  const { type, source, importKind, exportKind } = node as SyntaxNode;
  const specifier = source?.quasis?.length === 1 ? source.quasis[0].value.cooked : source?.value;
  // Under `verbatimModuleSyntax`, `import { type A }` still loads the module. Only `import type` is erased.
  if (typeof specifier === 'string')
    yield { specifier, isTypeOnly: type === 'TSImportType' || (importKind ?? exportKind) === 'type' };
  for (const child of Object.values(node)) yield* specifiersIn(child);
}

/** Returns the paths of an `imports` or `exports` entry, under all of its conditions. */
function pathsOf(entry: unknown): string[] {
  return typeof entry === 'string' ? [entry] : Object.values(entry ?? {}).flatMap(pathsOf);
}

/** Returns every path that an `imports` or `exports` map has for a key. An exact key wins over a `*` pattern. */
function lookUp(map: Readonly<Record<string, unknown>> = {}, key: string): string[] {
  if (Object.hasOwn(map, key)) return pathsOf(map[key]);
  return Object.entries(map).flatMap(([pattern, entry]) => {
    const [before, after] = pattern.split('*');
    if (after === undefined || !key.startsWith(before) || !key.endsWith(after)) return [];
    return pathsOf(entry).map((path) => path.replaceAll('*', key.slice(before.length, key.length - after.length)));
  });
}

/** Returns all that a specifier can resolve to. The package's own files are paths that start with `./dist/`. */
function resolveAll(manifest: Manifest, file: string, specifier: string): string[] {
  if (specifier.startsWith('.')) return [`./dist/${posix.join(posix.dirname(file), specifier)}`];
  const isOwnName = `${specifier}/`.startsWith(`${manifest.name}/`);
  const targets = isOwnName
    ? lookUp(manifest.exports, `.${specifier.slice(manifest.name.length)}`)
    : lookUp(manifest.imports, specifier);
  return targets.length > 0 ? targets : [specifier];
}

/** Parses a source file and returns its imports. A `#` import counts once for the target of each condition. */
export function importsOf(manifest: Manifest, file: string, text: string): Import[] {
  return [...specifiersIn(parseAst(text, { lang: 'ts' }, file))].flatMap(({ specifier, isTypeOnly }) =>
    resolveAll(manifest, file, specifier).map((path) => {
      const isLocal = path.startsWith('./');
      const target = isLocal ? path.replace('./dist/', '').replace(/\.(d\.ts|js)$/, '.ts') : path;
      return { target, isLocal, isTypeOnly };
    }),
  );
}

/** Reads the imports of every TypeScript file under a package's `src`. */
export function readSources({ folder, manifest }: Package): Sources {
  const root = join(folder, 'src');
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  return new Map(
    files.sort().map((file) => {
      const path = file.split(sep).join('/');
      return [path, importsOf(manifest, path, readFileSync(join(root, file), 'utf8'))];
    }),
  );
}
