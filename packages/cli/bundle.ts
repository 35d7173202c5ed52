// Node.js spends longer finding core's many small modules than a short command spends on its work, and longer starting
// its ES module loader than reading one CommonJS file. So the executable is one such file. The large providers lie
// beside it, each with a copy of what it needs of core, and are read only when they are loaded.
import { rmSync } from 'node:fs';
import { type BuildOptions, build, type PluginBuild } from 'esbuild';

const large = ['default', 'encoder', 'legacy'];
const common = {
  outdir: 'dist/bundle',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
} satisfies BuildOptions;

function leaveOutLarge(bundler: PluginBuild): void {
  const filter = new RegExp(`^@provender/provider-(${large.join('|')})$`);
  bundler.onResolve({ filter }, ({ path }) => ({ path: path.replace(filter, './$1.js'), external: true }));
}

/**
 * The fast path of `dgst` asks the node provider only for digests, and the provider calls on its other modules only
 * when their operation is fetched. Leaving those out halves the file that has to be parsed at start-up.
 */
function keepOnlyDigests(bundler: PluginBuild): void {
  const namespace = 'left-out';
  bundler.onResolve({ filter: /^\.\/(keys\/index|ciphers\/index|kdfs)\.js$/ }, ({ path, importer }) =>
    /provider-node.dist.index\.js$/.test(importer) ? { path, namespace } : undefined,
  );
  bundler.onLoad({ filter: /./, namespace }, () => ({ contents: 'module.exports = {};' }));
}

function buildCommonJs(entryPoint: string, setup: (bundler: PluginBuild) => void): Promise<unknown> {
  return build({
    ...common,
    entryPoints: [entryPoint],
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    plugins: [{ name: setup.name, setup }],
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
}

rmSync(common.outdir, { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: Object.fromEntries(large.map((name) => [name, `@provender/provider-${name}`])),
    format: 'esm',
    splitting: true,
  }),
  buildCommonJs('dist/executable.js', leaveOutLarge),
  buildCommonJs('dist/quick-digest.js', keepOnlyDigests),
]);
