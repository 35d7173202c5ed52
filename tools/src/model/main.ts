import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { explore, OPERATIONS } from './explore.js';
import { referenceSetup, softwareSetups } from './setups.js';
import { hasSoftHsm, tokenSetup } from './token.js';

const USAGE = `Usage: pnpm model [--seed N] [--count N] [--operation NAME]... [--algorithm NAME] [--provider NAME]... [--huge]
  --seed       decides every sequence; by default 1
  --count      sequences for each algorithm, and more for one that several providers have; by default 5
  --operation  ${OPERATIONS.join(', ')}; by default all
  --algorithm  an algorithm's first name, such as SHA2-256; by default all
  --provider   legacy, fips, node, wasm, webcrypto, pkcs11, auto+node, auto+wasm; by default all
  --huge       makes messages of about 16 MiB`;

async function main(folder: string): Promise<void> {
  const { values } = parseArgs({
    options: {
      seed: { type: 'string', default: '1' },
      count: { type: 'string', default: '5' },
      operation: { type: 'string', multiple: true, default: [...OPERATIONS] },
      algorithm: { type: 'string' },
      provider: { type: 'string', multiple: true },
      huge: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return void console.log(USAGE);
  const all = [...(await softwareSetups()), ...(hasSoftHsm() ? [await tokenSetup(folder)] : [])];
  const setups = all.filter(({ name }) => values.provider?.includes(name) ?? true);
  const isUnderstood =
    [values.seed, values.count].every((text) => /^\d{1,9}$/.test(text)) &&
    values.operation.every((name) => OPERATIONS.includes(name)) &&
    setups.length === (values.provider ?? all).length;
  if (!isUnderstood) throw new Error(`an argument is not one of these.\n${USAGE}`);

  const reference = await referenceSetup();
  const [seed, count] = [Number(values.seed), Number(values.count)];
  let total = 0;
  for (const operation of values.operation) {
    const { algorithm, huge: isHuge } = values;
    const { findings, completed } = await explore({ reference, setups, seed, count, operation, algorithm, isHuge });
    const tally = Object.entries(completed).map(([name, times]) => `${name} ${times}`);
    console.log(`${operation}: ${findings.length} findings. Sequences completed: ${tally.join(', ')}`);
    for (const { report } of findings) console.log(`\n${report}\n`);
    if (findings.length > 0) process.exitCode = 1;
    total += completed[reference.name] + findings.length;
  }
  if (total === 0) throw new Error('no sequence gave a result. Check the name of the algorithm, or raise --count.');
}

const folder = mkdtempSync(join(tmpdir(), 'provender-'));
main(folder)
  .catch((error) => {
    console.error(`pnpm model: ${error.stack}`);
    process.exitCode = 2;
  })
  .finally(() => rmSync(folder, { recursive: true, force: true }));
