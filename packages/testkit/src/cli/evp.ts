import { readFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { Digest, LibCtx, loadConfig } from '@provender/core';
import { type EvpReport, runEvp } from '../evp/run.js';

async function openContext(providers: readonly string[], config: string | undefined): Promise<LibCtx> {
  const options = { resolveFrom: [import.meta.url] };
  if (providers.length === 0 && config === undefined) return LibCtx.create(options);
  const libctx = new LibCtx(options);
  if (config !== undefined) await loadConfig(libctx, config);
  for (const name of providers) await libctx.load(name);
  if (providers.includes('default')) await libctx.tryLoad('encoder');
  return libctx;
}

function total(reports: readonly EvpReport[]): EvpReport {
  const failures = reports.flatMap((report) => report.failures);
  const skips = reports.flatMap((report) => report.skips);
  const passed = reports.reduce((sum, report) => sum + report.passed, 0);
  return { passed, failed: failures.length, skipped: skips.length, failures, skips };
}

/** Runs `provender-testkit evp`, and resolves to its exit status. */
export async function evpCommand(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      provider: { type: 'string', multiple: true },
      propquery: { type: 'string' },
      config: { type: 'string' },
      json: { type: 'boolean' },
    },
  });
  if (files.length === 0) throw new Error('evp needs at least one FILE. See --help.');
  const texts: string[] = [];
  for (const file of files) texts.push(await readFile(file, 'utf8'));

  const libctx = await openContext(values.provider ?? [], values.config);
  // Vectors use short tags and needless params on purpose. Warnings about the config have been printed by now.
  libctx.hooks.warning = () => {};
  const reports: EvpReport[] = [];
  try {
    // A query that does not parse is one mistake, not one for each case.
    libctx.candidates(Digest, undefined, values.propquery);
    for (const [index, file] of files.entries()) {
      const report = await runEvp(libctx, texts[index], { file, query: values.propquery });
      reports.push(report);
      if (values.json) continue;
      for (const { line, test, reason } of report.failures) console.log(`${file}:${line}: ${test}: ${reason}`);
    }
  } finally {
    libctx.dispose();
  }
  const all = total(reports);
  console.log(
    values.json ? JSON.stringify(all, null, 2) : `${all.passed} passed, ${all.failed} failed, ${all.skipped} skipped`,
  );
  return all.failed === 0 ? 0 : 1;
}
