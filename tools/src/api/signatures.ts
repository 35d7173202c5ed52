import { splitAtIndent } from './declarations.js';

const LITERAL_UNION = /^(type [\w$]+) = (['"].*);$/;

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** A static property that holds a function is called as a static method is, so both are reported alike. */
function asMethod(member: string): string {
  return member.replace(/^(static [\w$]+): (\([^()]*\)) =>/, '$1$2:');
}

/**
 * Splits a statement into independent lines: one for each member, and one for each string of a union. Adding a member
 * or an error code then only adds a line.
 */
export function signatureLines(name: string, statement: string): string[] {
  const union = LITERAL_UNION.exec(statement);
  if (union) return union[2].split(' | ').map((choice) => `${union[1]} |= ${choice}`);
  const block = /^((?!function ).*) \{\n((?: .*\n)*)\};?$/.exec(statement);
  if (!block) return [oneLine(statement)];
  const members = splitAtIndent(block[2], 4)
    .map(oneLine)
    .map(asMethod)
    .filter((member) => !/^(#private|private (?!constructor))/.test(member));
  return [block[1], ...members.map((member) => `  ${name} :: ${member}`)];
}
