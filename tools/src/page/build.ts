import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { checkout } from '../workspace/packages.js';

/** The source of the page on which a person tries a key. */
export const pageSource: string = join(checkout, 'examples/key-page');

/** Writes the page to a folder, as three static files. */
export async function buildPage(folder: string): Promise<void> {
  const entryPoints = [join(pageSource, 'src/page.ts')];
  await build({ entryPoints, outdir: folder, bundle: true, minify: true, format: 'esm', target: 'es2022' });
  for (const file of ['index.html', 'style.css']) copyFileSync(join(pageSource, file), join(folder, file));
}
