// Node.js spends longer finding core's many small modules than the command spends on its work, so the executable is
// bundled. Each `import()` stays a chunk of its own, and providers that the loader finds stay outside.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist/bundle', { recursive: true, force: true });
await build({
  entryPoints: ['dist/executable.js'],
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
});
