// Compares the built packages with the reports in docs/api, or in the folder that is named, or rewrites the reports.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, userPath } from '../workspace/commands.js';
import { checkout } from '../workspace/packages.js';
import { currentReports, linesMissing } from './reports.js';

const [verb, named] = process.argv.slice(2);
if (verb !== 'check' && verb !== 'update') fail('Usage: pnpm api:check [DIR], or pnpm api:update [DIR]');
const folder = named ? userPath(named) : join(checkout, 'docs/api');
if (verb === 'update') mkdirSync(folder, { recursive: true });

const files = readdirSync(folder).filter((file) => file.endsWith('.txt'));
const recorded = new Map(files.map((file) => [file, readFileSync(join(folder, file), 'utf8').split(/\r?\n/)]));
const current = await currentReports(checkout);
const lost = linesMissing(recorded, current);
const added = linesMissing(current, recorded);

if (verb === 'update') {
  if (!named) for (const file of files) rmSync(join(folder, file));
  for (const [file, lines] of current) writeFileSync(join(folder, file), `${lines.join('\n').trim()}\n`);
  console.log(`The reports have ${added.length} new lines. ${lost.length} were removed or changed.`);
} else if (files.length === 0) fail(`There are no reports in ${folder}: run pnpm api:update.`);
else if (lost.length > 0) {
  const diff = [...lost.map((line) => `- ${line}`), ...added.map((line) => `+ ${line}`)].join('\n');
  fail(`${diff}\n\nPublic API was removed or changed. Restore it, or see "The API reports" in docs/releasing.md.`);
} else if (added.length > 0) console.log(`${added.length} lines are new: run pnpm api:update to protect them too.`);
else console.log('The public API is as reported.');
