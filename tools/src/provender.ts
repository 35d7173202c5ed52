// `pnpm provender ARGS`: builds what has changed, and runs the command in the folder that pnpm was called from.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const turbo = createRequire(import.meta.url).resolve('turbo/bin/turbo');
const build = spawnSync(process.execPath, [turbo, 'run', 'build', '--output-logs=errors-only'], {
  stdio: ['ignore', 'pipe', 'pipe'],
  encoding: 'utf8',
});
if (build.status === 0) {
  process.chdir(process.env.INIT_CWD ?? '.');
  await import(new URL('../../packages/cli/bin/provender.cjs', import.meta.url).href);
} else {
  process.stderr.write(`${build.stdout}${build.stderr}`);
  process.exitCode = 1;
}
