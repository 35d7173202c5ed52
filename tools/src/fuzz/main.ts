import { readdirSync } from 'node:fs';
import { parse } from 'node:path';
import { parseArgs } from 'node:util';
import { processorTime } from './run.js';
import { supervise } from './supervise.js';

const folder = new URL('targets/', import.meta.url);
const targets = readdirSync(folder).map((file) => parse(file).name);

const USAGE = `Usage: pnpm fuzz [--target NAME]... [--seed N] [--count N] [--start N]
  --target  ${targets.join(', ')}; by default all
  --seed    decides the sample keys and every mutation; by default 1
  --count   inputs for each target; by default 10000
  --start   the index of the first input; by default 0`;

function wholeNumber(name: string, text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new Error(`--${name} takes a whole number below a billion.`);
  return Number(text);
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      target: { type: 'string', multiple: true, default: targets },
      seed: { type: 'string', default: '1' },
      count: { type: 'string', default: '10000' },
      start: { type: 'string', default: '0' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return void console.log(USAGE);
  const [seed, count, start] = (['seed', 'count', 'start'] as const).map((name) => wholeNumber(name, values[name]));
  if (!values.target.every((name) => targets.includes(name))) throw new Error(`The targets are ${targets.join(', ')}.`);

  for (const name of values.target) {
    const before = processorTime();
    const module = new URL(`${name}.ts`, folder).href;
    const { outcomes, findings } = await supervise({ module, seed, start, count, heap: 512, hangAfter: 20_000 });
    const tally = Object.entries(outcomes).sort(([, a], [, b]) => b - a);
    const total = tally.reduce((sum, [, times]) => sum + times, 0);
    const seconds = ((processorTime() - before) / 1000).toFixed(1);
    console.log(`${name}: ${total} inputs, ${outcomes.finding ?? 0} findings, ${seconds} CPU seconds`);
    console.log(`  ${tally.map(([outcome, times]) => `${outcome} ${times}`).join(', ')}`);
    for (const { index, problem, input } of findings) {
      console.log(`\n${problem}\nReplay: pnpm fuzz --target ${name} --seed ${seed} --start ${index} --count 1`);
      if (input) console.log(`Input, in base64: ${input}`);
      process.exitCode = 1;
    }
  }
}

main().catch((error) => {
  console.error(`pnpm fuzz: ${error.message}`);
  process.exitCode = 2;
});
