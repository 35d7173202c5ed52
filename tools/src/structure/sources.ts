import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import type { Package } from '../workspace/packages.js';

/** One `import` or `export ... from`. */
export interface Import {
  /** For a relative one, the path of the file below `src`. */
  readonly target: string;
  readonly isRelative: boolean;
  /** Whether loading the file loads the target. Imports of types and `import()` calls do not. */
  readonly isEager: boolean;
}

/** The imports of each source file of a package, by its path below `src`. */
export type Sources = ReadonlyMap<string, readonly Import[]>;

const STATEMENT = /^(?:import|export)\s+(type\s+)?(?:[^'";=]*?\sfrom\s+)?'([^']+)'|\bimport\('([^']+)'\)/gm;

export function importsOf(file: string, text: string): Import[] {
  // A template that begins with an import is another program's source.
  const code = text.replace(/`(?:import|#) (?:[^`\\]|\\[\s\S])*`;/g, '');
  return [...code.matchAll(STATEMENT)].map(([, type, direct, lazy]) => {
    const specifier = direct ?? lazy;
    const isRelative = specifier.startsWith('.');
    const target = isRelative ? posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts') : specifier;
    return { target, isRelative, isEager: type === undefined && lazy === undefined };
  });
}

export function readSources({ folder }: Package): Sources {
  const root = join(folder, 'src');
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  return new Map(
    files.map((file) => {
      const path = file.split(sep).join('/');
      return [path, importsOf(path, readFileSync(join(root, file), 'utf8'))];
    }),
  );
}
