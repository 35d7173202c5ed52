import { fileURLToPath } from 'node:url';
import { run } from '../../../tools/src/testing/outside.js';

export const register = '@provender/node-crypto/register';

/** Runs a script in this package's folder, and returns the JSON that it prints. */
export function runNode(flags, script) {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  return JSON.parse(run(process.execPath, [...flags, '-'], { cwd, input: script }).toString());
}
