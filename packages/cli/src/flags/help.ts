import { lines } from '../io/text.js';
import { alwaysUnsupported, flagsOf, type Syntax } from './syntax.js';

const WIDEST_TERM = 24;
const LINE_WIDTH = 80;

/** Breaks text at spaces so that it fits the line, if it starts after `indent` columns. */
export function wrapped(text: string, indent = 0): string {
  const rows = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - indent - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return rows.join(`\n${' '.repeat(indent)}`);
}

export function twoColumns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  return rows.map(([term, help]) => {
    // A long list of choices is broken after a bar.
    const broken = term.replace(/.{60}\w*\|/g, '$&\n    ');
    const first = term.length > width ? `${broken}\n${''.padEnd(width + 2)}` : term.padEnd(width);
    return `  ${first}  ${wrapped(help, width + 4)}`;
  });
}

export function commandHelp(name: string, syntax: Syntax): string {
  const { summary, operands, anyFlag, unsupported } = syntax;
  const rows = flagsOf(syntax).map(
    ({ name, value, help }) => [value ? `-${name} ${value}` : `-${name}`, help] as const,
  );
  if (anyFlag) rows.splice(1, 0, [`-${anyFlag.toUpperCase()}`, `Any ${anyFlag} of the loaded providers, by name`]);
  const refused = Object.keys(unsupported ?? {}).filter((flag) => !(flag in alwaysUnsupported));
  return lines([
    `Usage: provender ${name} [options]${operands ? ` ${operands}` : ''}`,
    wrapped(`${summary}.`),
    '',
    ...twoColumns(rows),
    rows.some(([term]) => term.endsWith(' SOURCE')) &&
      '\nA SOURCE is pass:TEXT, env:VARIABLE, file:PATH, fd:NUMBER or stdin.',
    refused.length > 0 && `\n${wrapped(`Not supported: -${refused.join(' -')}`)}`,
  ]);
}
