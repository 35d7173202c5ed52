import { join } from 'node:path';
import { fail } from '../workspace/commands.js';
import { buildPage, pageSource } from './build.js';
import { serve } from './serve.js';

const [port = '0'] = process.argv.slice(2);
if (!/^\d+$/.test(port)) fail('Usage: pnpm page [PORT]');
const folder = join(pageSource, 'dist');
await buildPage(folder);
const { url } = await serve(folder, Number(port)).catch((error) => fail(`Cannot serve the page: ${error.message}`));
console.log(`The page is at ${url} until you press Ctrl+C. Its files are in ${folder}.`);
