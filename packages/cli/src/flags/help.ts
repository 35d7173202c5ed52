import { lines } from '../io/text.js';
import { alwaysUnsupported, flagsOf, type Syntax } from './syntax.js';

const WIDEST_TERM = 28;

export function twoColumns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  return rows.map(
    ([term, help]) => `  ${term.length > width ? `${term}\n${''.padEnd(width + 2)}` : term.padEnd(width)}  ${help}`,
  );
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
    `${summary}.`,
    '',
    ...twoColumns(rows),
    rows.some(([term]) => term.endsWith(' SOURCE')) &&
      '\nA SOURCE is pass:TEXT, env:VARIABLE, file:PATH, fd:NUMBER or stdin.',
    refused.length > 0 && `\nNot supported: ${refused.map((flag) => `-${flag}`).join(' ')}`,
  ]);
}
