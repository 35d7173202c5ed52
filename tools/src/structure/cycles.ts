// Finds import cycles among files and folders. Neither of the usual checkers can do this job:
//
// - dependency-cruiser 17, the last version for Node.js 20, cannot use TypeScript 7. With swc as its parser it misses
//   nested `import()` types and cannot tell `import type` from `import`. It follows one condition of a `#` import, and
//   misses a cycle of two folders whose imports end in subfolders.
// - Biome's noImportCycles knows nothing of folders, misses `import()` types, and follows one condition too.
import type { Sources } from './sources.js';

/** An `import type` between two files of one folder that is allowed to close a cycle. */
export interface AllowedTypeImport {
  readonly from: string;
  readonly to: string;
  readonly reason: string;
}

/** An import, as an edge between two entries (files or subfolders) of the deepest folder that holds both its ends. */
interface Edge {
  readonly from: string;
  readonly to: string;
  readonly file: string;
  readonly target: string;
  readonly isTypeOnly: boolean;
}

/** Returns the entry that holds `path`, in the deepest folder that also holds `other`. A folder ends in a slash. */
function entryOf(path: string, other: string): string {
  const [parts, others] = [path.split(/(?<=\/)/), other.split(/(?<=\/)/)];
  const depth = parts.findIndex((part, index) => part !== others[index]);
  return depth < 0 ? path : parts.slice(0, depth + 1).join('');
}

function edgesOf(sources: Sources): Edge[] {
  return [...sources].flatMap(([file, imports]) =>
    imports
      .filter(({ isLocal }) => isLocal)
      .map(({ target, isTypeOnly }) => {
        return { from: entryOf(file, target), to: entryOf(target, file), file, target, isTypeOnly };
      }),
  );
}

/** Returns the shortest cycle that starts with an edge, or `undefined` if the edge is in none. */
function cycleThrough(first: Edge, edges: readonly Edge[]): Edge[] | undefined {
  // A Map's iterator visits what is added on the way, so this is a breadth-first search.
  const paths = new Map([[first.to, [first]]]);
  for (const [entry, path] of paths) {
    if (entry === first.from) return path;
    for (const edge of edges) if (edge.from === entry && !paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
  }
  return undefined;
}

function describe(cycle: readonly Edge[]): string {
  const entries = [cycle[0].from, ...cycle.map(({ to }) => to)].join(' -> ');
  const causes = cycle.map(
    ({ file, target, isTypeOnly }) => `${file} imports ${isTypeOnly ? 'types of ' : ''}${target}`,
  );
  return `imports run in a circle: ${entries} (${causes.join('; ')})`;
}

/**
 * Describes the import cycles of a package. In every folder, at every depth, the files and subfolders must have an
 * order in which each imports only from earlier ones. That rules out cycles of files and cycles of folders alike.
 * An allowance that is not needed, or that does not apply, is reported too.
 */
export function importCycles(sources: Sources, allowed: readonly AllowedTypeImport[] = []): string[] {
  const all = edgesOf(sources);
  const covers = ({ from, to }: AllowedTypeImport, edge: Edge): boolean =>
    edge.isTypeOnly && edge.file === from && edge.from === from && edge.target === to && edge.to === to;
  const edges = all.filter((edge) => !allowed.some((allowance) => covers(allowance, edge)));

  const found: string[] = [];
  const reported = new Set<string>();
  const cycles = edges.map((edge) => cycleThrough(edge, edges)).filter((cycle) => cycle !== undefined);
  for (const cycle of cycles.sort((a, b) => a.length - b.length)) {
    if (cycle.every(({ from }) => reported.has(from))) continue;
    for (const { from } of cycle) reported.add(from);
    found.push(describe(cycle));
  }
  for (const allowance of allowed) {
    if (!all.some((edge) => covers(allowance, edge) && cycleThrough(edge, all)))
      found.push(`the allowance for ${allowance.from} -> ${allowance.to} matches no type import that closes a circle`);
  }
  return found;
}
