// TypeScript 7 has no stable JavaScript API, so this reads declaration files as tsc prints them: a statement starts in
// the first column, and a member in the fifth.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The origin of a name: a module specifier, or the same file if there is none. */
export interface Reference {
  readonly from: string | undefined;
  readonly name: string;
}

/** The names of one declaration file. */
export interface DeclarationFile {
  readonly path: string;
  /** Statements by the name that they declare. An overloaded function has several. */
  readonly declared: Map<string, string[]>;
  readonly imported: Map<string, Reference>;
  readonly exported: Map<string, Reference>;
  /** The specifiers of its `export * from` statements. */
  readonly stars: string[];
}

const DECLARATION = /^(?:abstract )?(?:class|interface|type|function|const|let|var|enum|namespace) ([\w$]+)/;
const NAME_LIST =
  /^(import|export)(?: type)? (?:([\w$]+),? )?(?:\{([^}]*)\}|\* as ([\w$]+))? ?(?:from ['"](.+)['"])?;$/;

/** Cuts text before each line that has this much indentation and does not close a bracket. */
export function splitAtIndent(text: string, indent: number): string[] {
  return text.split(new RegExp(`\\n(?= {${indent}}[^\\s})\\]>])`)).filter((piece) => piece.trim());
}

/** Returns the path of the declaration file that a relative specifier refers to. */
export function declarationPath(file: DeclarationFile, specifier: string): string {
  return join(dirname(file.path), specifier.replace(/\.([cm]?)js$/, '.d.$1ts'));
}

function addStatement(file: DeclarationFile, statement: string): void {
  const bare = statement.replace(/^(export )?(default )?(declare )?/, '');
  const declaration = DECLARATION.exec(bare)?.[1];
  const star = /^export (?:type )?\* from ['"](.+)['"]/.exec(statement);
  const list = NAME_LIST.exec(statement);
  if (declaration) {
    file.declared.set(declaration, [...(file.declared.get(declaration) ?? []), bare]);
    const exportedAs = statement.startsWith('export default') ? 'default' : declaration;
    if (statement.startsWith('export')) file.exported.set(exportedAs, { from: undefined, name: declaration });
  } else if (star) file.stars.push(star[1]);
  else if (statement.startsWith('export default'))
    file.exported.set('default', { from: undefined, name: bare.slice(0, -1) });
  else if (list) {
    const [, verb, byDefault, names = '', namespace, from] = list;
    const into = verb === 'import' ? file.imported : file.exported;
    if (byDefault) into.set(byDefault, { from, name: 'default' });
    if (namespace) into.set(namespace, { from, name: '*' });
    for (const item of names.split(',').filter((text) => text.trim())) {
      const [name, alias = name] = item
        .trim()
        .replace(/^type /, '')
        .split(' as ');
      into.set(alias, { from, name });
    }
  } else if (!/^import ['"]/.test(statement)) throw new Error(`${file.path}: cannot read the statement ${statement}`);
}

/** Reads a declaration file. It throws at a statement that it does not understand, so that none goes unreported. */
export function readDeclarations(path: string): DeclarationFile {
  const file: DeclarationFile = { path, declared: new Map(), imported: new Map(), exported: new Map(), stars: [] };
  const text = readFileSync(path, 'utf8').replace(/^ *(\/\*[\s\S]*?\*\/|\/\/.*|#!.*)\r?\n/gm, '');
  for (const statement of splitAtIndent(text, 0)) addStatement(file, statement.trim());
  return file;
}
