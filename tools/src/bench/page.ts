import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chart } from './chart.js';
import type { Measured, Result } from './row.js';
import { cellsOf, HEADINGS, summary } from './wording.js';

/** The results of a whole run. */
export interface Report {
  readonly node: string;
  readonly machine: string;
  readonly results: readonly Result[];
}

function table(results: readonly Result[]): string {
  const lines = [HEADINGS, HEADINGS.map(() => '---'), ...results.map(cellsOf)];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The chart shows only the standard context. The tables also show single providers. */
function isCharted(result: Result): result is Measured {
  return 'ratio' in result && !result.section.startsWith('provider-');
}

/** Writes the figures into performance.md and the chart beside it. Each major version of Node.js has its own. */
export function writePage(folder: string, { node, machine, results }: Report): void {
  const [major] = node.split('.');
  const [start, end] = [`<!-- bench: Node.js ${major} -->`, `<!-- end of bench: Node.js ${major} -->`];
  const image = `performance-node-${major}.svg`;
  const sections = [...new Set(results.map(({ section }) => section))];
  const block = [
    start,
    `## Figures on Node.js ${major}`,
    `\`pnpm bench\` on Node.js ${node}, ${machine}: ${summary(results)}.`,
    `![The ratios of the tables below, as bars](${image})`,
    ...sections.flatMap((name) => [`### ${name}`, table(results.filter(({ section }) => section === name))]),
    end,
  ].join('\n\n');

  const path = join(folder, 'performance.md');
  const page = readFileSync(path, 'utf8');
  const [from, to] = [page.indexOf(start), page.indexOf(end)];
  const hasBlock = from >= 0 && to > from;
  writeFileSync(path, hasBlock ? page.slice(0, from) + block + page.slice(to + end.length) : `${page}\n${block}\n`);
  writeFileSync(join(folder, image), chart(results.filter(isCharted)));
}
