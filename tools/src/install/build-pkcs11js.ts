// Builds the optional addon pkcs11js where that can be done. pnpm is not left to do it: it fetches Node.js's headers
// even when they are installed, and never tries again once a compiler has come.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(new URL('../../../packages/provider-pkcs11/package.json', import.meta.url));

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Builds the addon. Returns the reason if it cannot, and otherwise `undefined`. */
function build(): string | undefined {
  if (succeeds(() => require('pkcs11js'))) return undefined;
  if (!succeeds(() => require.resolve('pkcs11js'))) return 'it is not installed';
  const isWindows = process.platform === 'win32';
  const tools = isWindows ? [] : ['python3', 'make', process.env.CXX?.split(' ')[0] || 'c++'];
  const missing = tools.filter((tool) => spawnSync(tool, ['--version']).status !== 0);
  if (missing.length > 0) return `this machine lacks ${missing.join(', ')}`;

  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include/node/node_api.h')) ? { npm_config_nodedir: prefix } : {};
  const { status, stderr, error } = spawnSync('npm', ['run', 'build'], {
    cwd: dirname(require.resolve('pkcs11js')),
    // The addon only passes arguments on, so optimising it is not worth the wait.
    env: { CXXFLAGS: '-O0', ...headers, ...process.env },
    encoding: 'utf8',
    shell: isWindows,
    timeout: 180_000,
  });
  return status === 0 ? undefined : `its build failed:\n${error?.message ?? stderr.slice(-2000)}`;
}

const problem = build();
if (problem) {
  console.warn(`Skipping the addon pkcs11js, which only provider-pkcs11 needs: ${problem}.`);
  if (process.env.PROVENDER_NO_SKIPS) process.exitCode = 1;
}
