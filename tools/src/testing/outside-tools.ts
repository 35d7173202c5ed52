import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../workspace/commands.js';
import { checkout } from '../workspace/packages.js';

/** The node_modules of the programs in tools/outside/package.json. They are installed at first use, and kept. */
export function outsideModules(): string {
  const folder = join(checkout, 'node_modules/.cache/outside');
  const manifest = readFileSync(join(checkout, 'tools/outside/package.json'), 'utf8');
  const receipt = join(folder, 'installed.json');
  if (!existsSync(receipt) || readFileSync(receipt, 'utf8') !== manifest) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), manifest);
    execute('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline'], folder);
    writeFileSync(receipt, manifest);
  }
  return join(folder, 'node_modules');
}

/** The path of one of their commands. */
export function outsideCommand(name: string): string {
  return join(outsideModules(), '.bin', name);
}
